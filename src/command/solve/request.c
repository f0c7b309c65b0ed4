#include "request.h"

bool request_names_mb02qd(const struct request *o)
{
    const struct problem_options *p = &o->problem;
    return o->mb02qd || p->rcond >= 0 || p->svlmax >= 0 || p->free_file || p->initial_columns ||
           p->scale_columns || p->bits;
}

bool request_refines(const struct request *o, const struct problem *p)
{
    const bool is_default = o->command == SOLVE || o->problem.solution_file;
    return o->refine || (is_default && !o->exact && !request_names_mb02qd(o) && p->data.from_table);
}

const char *request_clash(const struct request *o)
{
    const struct problem_options *p = &o->problem;
    const struct {
        bool found;
        const char *fault;
    } clashes[] = {
        {!p->files[0], "a command and a problem are needed"},
        {p->files[1] && p->response,
         "--response picks B from one table; it does not go with two files"},
        {o->command != SOLVE && p->bits,
         "--bits goes with solve; an audit chooses its own precision"},
        {o->command != SOLVE && o->exact,
         "--exact goes with solve; an audit finds the exact solution by itself"},
        {o->command != SOLVE && o->basic,
         "--basic goes with solve; to audit such an X, give --any-solution"},
        {o->command == EXPLAIN && o->refine, "--refine goes with solve and audit"},
        {o->refine && (o->exact || p->bits || p->solution_file),
         "--refine, --exact, --bits and --solution each say where X comes from: give one"},
        {o->mb02qd && (o->refine || o->exact),
         "--mb02qd, --refine and --exact each say where X comes from: give one"},
        {o->refine && (p->svlmax >= 0 || p->free_file || p->initial_columns),
         "--svlmax, --free and --initial-columns are for MB02QD: they do not go with --refine"},
        {(o->command != SOLVE || p->pseudo_inverse) && (o->covariance || o->absolute_weights),
         "--covariance and --absolute-weights go with solve, and not with --pseudo-inverse"},
        {o->absolute_weights && !p->weights, "--absolute-weights needs --weights"},
        {o->command != SOLVE && (o->standard_errors || p->pseudo_inverse),
         "--standard-errors and --pseudo-inverse go with solve"},
        {p->pseudo_inverse && (p->files[1] || p->response || o->standard_errors),
         "--pseudo-inverse takes A alone: no B, --response or --standard-errors"},
        {p->points_file && (o->command != SOLVE || p->free_file || p->pseudo_inverse),
         "--predict goes with solve, and not with --free or --pseudo-inverse"},
        {o->bounds && o->command == EXPLAIN,
         "--bounds, --uncertainty and --tolerance go with solve and audit"},
        {o->bounds && (o->any_solution || p->free_file || p->pseudo_inverse),
         "--bounds, --uncertainty and --tolerance do not go with --any-solution, --free or "
         "--pseudo-inverse"},
        {o->command != SOLVE && o->output, "-o goes with solve"},
        {o->command != AUDIT && p->solution_file, "--solution goes with audit"},
        {o->command != AUDIT && o->any_solution, "--any-solution goes with audit"},
        {o->command != AUDIT && o->digits >= 0, "--digits goes with audit"},
        {o->command == SOLVE && o->html, "--html goes with audit and explain"},
        {o->exact &&
             (p->bits || p->rcond >= 0 || p->svlmax >= 0 || p->free_file || p->initial_columns),
         "--exact has no precision, threshold or pivots: it does not go with --bits, --rcond, "
         "--svlmax, --free or --initial-columns"},
        {!p->bits && underflows(p->rcond_text),
         "this --rcond is too small for a double: give 0, or solve with --bits"},
        {o->basic && p->free_file, "--basic and --free each choose the solution: give one"},
        {o->piped && o->json, "--json and an output file cannot share standard output"},
        {p->read.decimal == ',' && p->read.delimiter == ',',
         "the comma cannot be both the decimal mark and the delimiter"}};
    for (size_t i = 0; i < sizeof clashes / sizeof *clashes; i++) {
        if (clashes[i].found) {
            return clashes[i].fault;
        }
    }
    return NULL;
}
