/* The command: file, problem, answer, assessment, audit or trace, report. */
#include "../formats/writer.h"
#include "../matrix/sizes.h"
#include "../problem/load.h"
#include "../report/report.h"
#include "options.h"
#include "output.h"

#include <codls.h>
#include <errno.h>
#include <flint/flint.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

struct job {
    struct result result;
    struct audit audit;
    struct trace trace;
};

/* Refuses an X that was finite, and is not in other units. */
static bool check_rescaling(const struct grid *before, const struct grid *after)
{
    for (size_t k = 0; before->values && !after->precise && k < grid_size(after); k++) {
        if (isfinite(before->values[k]) && !isfinite(after->values[k])) {
            return refuse(NULL, 0,
                          "row %zu of X overflows when the scaling of its column is applied",
                          k % (size_t)after->rows + 1);
        }
    }
    return true;
}

static void write_report(struct document *d, const struct job *job)
{
    const struct result *r = &job->result;
    if (r->request.command == EXPLAIN) {
        report_explanation(d, r, &job->trace);
    } else if (r->request.command == AUDIT) {
        report_audit(d, r, &job->audit);
    } else {
        report_answer(d, r);
        report_bounds(d, r);
        report_covariance(d, r);
        report_trust(d, r);
        report_problem(d, r);
        report_rank(d, r);
    }
}

static bool write_page(struct job *job)
{
    struct grid spectrum =
        job->result.request.command == AUDIT
            ? grid_copy(&job->audit.singular_values, job->audit.singular_values.rows, 1)
            : singular_values_for_page(&job->result.problem, &job->result.answer);
    trace_complete(&job->trace, &job->result.problem, plain_answer(&job->result));
    struct output output;
    struct document d = {output_begin(&output), .html = true};
    document_begin(&d, job->result.request.command == AUDIT ? "codls audit" : "codls explain",
                   basename(job->result.request.problem.files[0]));
    const struct audit *audit = job->result.request.command == AUDIT ? &job->audit : NULL;
    if (audit) {
        report_verdict(&d, &job->result, audit);
    } else {
        report_outcome(&d, &job->result);
    }
    report_spectrum(&d, &job->result, &job->trace, &spectrum, audit);
    if (audit) { /* whose long list of measures comes last */
        report_pictures(&d, &job->result, &job->trace);
        document_heading(&d, "The entries and the measures");
    }
    write_report(&d, job);
    if (!audit) {
        report_pictures(&d, &job->result, &job->trace);
    }
    document_end(&d);
    grid_free(&spectrum);
    return output_commit(&output, job->result.request.piped ? NULL : job->result.request.html);
}

static bool write_x(struct job *job)
{
    const struct request *o = &job->result.request;
    const enum matrix_form form = matrix_form_of(o->output);
    /* An exact X is written as the nearest doubles, like any other, if they can hold it. */
    struct grid x = job->result.x;
    const bool finite = isfinite(grid_norm(&x));
    x.precise = o->exact && finite ? NULL : x.precise;
    if (form == AS_NPY && x.precise && !finite) {
        return refuse(o->output, 0,
                      "not written: a .npy file holds doubles, and they cannot hold this X. Write "
                      "it as .csv");
    }
    if (form == AS_NPY && x.precise && x.precise->bits > DBL_MANT_DIG) {
        complain(o->output, 0, "warning: a .npy file holds doubles, so X is rounded to them");
        strings_take(
            &job->result.warnings,
            formatted("%s: a .npy file holds doubles, so X is rounded to them", o->output));
    }
    struct output output;
    matrix_write(output_begin(&output), &x, form);
    return output_commit(&output, o->piped ? NULL : o->output);
}

static bool print(const struct job *job)
{
    if (job->result.request.json) {
        json_t *object = json_of_result(&job->result);
        if (job->result.request.command == AUDIT) {
            json_add_audit(object, &job->result, &job->audit);
        } else if (job->result.request.command == EXPLAIN) {
            json_add_trace(object, &job->result, &job->trace);
        }
        json_dumpf(object, stdout, 0);
        putchar('\n');
        json_decref(object);
    } else if (!job->result.request.piped) {
        struct document d = {.out = stdout};
        if (job->result.request.command == AUDIT) {
            report_verdict(&d, &job->result, &job->audit);
        }
        write_report(&d, job);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           refuse("standard output", 0, "%s", strerror(errno));
}

/* The report has the assessment too, so once is enough where the two streams are one. */
static void show_assessment(const struct assessment *a, const struct request *o)
{
    const bool reported = !o->json && !o->piped && output_joins_errors();
    for (size_t k = 0; k < a->warnings.count && !reported; k++) {
        complain(NULL, 0, "warning: %s", a->warnings.items[k]);
    }
    for (size_t k = 0; k < a->notes.count && o->piped; k++) {
        complain(NULL, 0, "%s", a->notes.items[k]);
    }
    if (a->uniqueness && o->piped) {
        complain(NULL, 0, "%s", a->uniqueness);
    }
}

static bool load(struct result *r)
{
    const struct request *o = &r->request;
    const struct problem *p = &r->problem;
    const char *destination = o->output ? o->output : o->html;
    for (size_t k = 0; k < o->warnings.count; k++) {
        complain(NULL, 0, "warning: %s", o->warnings.items[k]);
        strings_take(&r->warnings, formatted("%s", o->warnings.items[k]));
    }
    const bool ok = (!destination || o->piped || output_check(destination)) &&
                    problem_load(&r->problem, &o->problem) &&
                    (o->command != AUDIT || size_fits(p->a.rows, (long)p->a.columns + p->b.columns,
                                                      AUDIT_ROOM_BITS, o->problem.files[0], 0));
    for (size_t k = 0; k < p->warnings.count; k++) {
        strings_take(&r->warnings, formatted("%s", p->warnings.items[k]));
    }
    return ok;
}

static void find_bounds(struct result *r, const struct grid *x)
{
    if (r->request.bounds) {
        r->bounds = bounds_find(&r->problem, &r->answer, &r->assessment, x, r->request.uncertainty);
    }
}

static enum outcome solve(struct result *r)
{
    const struct request *o = &r->request;
    const struct problem *p = &r->problem;
    enum outcome outcome = answer_find(&r->answer, p, o);
    if (outcome == SOLVED && o->command == AUDIT && o->refine) {
        outcome = answer_compute(&r->unrefined, p, false);
    }
    if (outcome != SOLVED) {
        if (outcome == OVERFLOWED) {
            complain(NULL, 0, "INFO = 1: %s; rescale the data, raise --rcond or use --bits",
                     codls_info_text(1));
        }
        return outcome;
    }
    if (o->command == AUDIT) {
        runs_announce(p, plain_answer(r), true);
    }
    r->assessment = assess(o, p, &r->answer);
    show_assessment(&r->assessment, o);
    r->x = in_user_units(&r->answer.x, p);
    if (o->command == SOLVE) {
        find_bounds(r, &r->answer.x);
    }
    if (o->standard_errors) {
        outcome = spread_find(&r->spread, p, &r->answer, r->assessment.open, o);
    }
    return outcome == SOLVED && !check_rescaling(&r->answer.x, &r->x) ? OVERFLOWED : outcome;
}

static bool run_audit(struct job *job)
{
    const struct result *r = &job->result;
    const struct problem *p = &r->problem;
    struct grid given = in_solver_units(&p->solution, p);
    const bool ok = check_rescaling(&p->solution, &given);
    if (ok) {
        find_bounds(&job->result, p->solution.values ? &given : &r->answer.x);
        job->audit = audit_run(&r->request, p, plain_answer(r), &r->assessment,
                               p->solution.values  ? &given
                               : r->answer.refined ? &r->answer.x
                                                   : NULL);
    }
    grid_free(&given);
    return ok;
}

static enum exit_status run(struct job *job)
{
    static const enum exit_status statuses[] = {
        [PASS] = EXIT_PASS, [FAIL] = EXIT_FAIL, [AMBIGUOUS] = EXIT_AMBIGUOUS};
    struct result *r = &job->result;
    const struct request *o = &r->request;
    const struct problem *p = &r->problem;
    const enum outcome outcome = load(r) ? solve(r) : REFUSED;
    if (outcome != SOLVED || (o->command == AUDIT && !run_audit(job))) {
        return outcome == OVERFLOWED ? EXIT_FAIL : EXIT_BAD_INPUT;
    }
    r->rank_checked = o->command == EXPLAIN && problem_svd_work(p) <= 1e7;
    r->rank_doubt = r->rank_checked ? audit_rank_doubt(p, &r->answer, &r->assessment) : NULL;
    if (o->command == EXPLAIN || o->html) {
        trace_run(&job->trace, p, plain_answer(r));
    }
    if ((o->output && !write_x(job)) || (o->html && !write_page(job)) || !print(job)) {
        return EXIT_BAD_INPUT;
    }
    return o->command == AUDIT ? statuses[job->audit.ruling.verdict] : EXIT_PASS;
}

static void result_free(struct result *r)
{
    strings_free(&r->request.words);
    strings_free(&r->request.warnings);
    problem_free(&r->problem);
    answer_free(&r->answer);
    answer_free(&r->unrefined);
    assessment_free(&r->assessment);
    bounds_free(&r->bounds);
    grid_free(&r->x);
    spread_free(&r->spread);
    strings_free(&r->warnings);
    free(r->rank_doubt);
}

static void *allocate_bytes(size_t size)
{
    return allocate(size, 1);
}

static void *reallocate_bytes(void *memory, size_t size)
{
    return checked(realloc(memory, size ? size : 1));
}

static void *resize_bytes(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return reallocate_bytes(memory, size);
}

int main(int argc, char **argv)
{
    /* Running out of memory or of file size must end in a message, not in a signal. */
    json_set_alloc_funcs(allocate_bytes, free);
    mp_set_memory_functions(allocate_bytes, resize_bytes, NULL);
    __flint_set_memory_functions(allocate_bytes, allocate, reallocate_bytes, free);
    signal(SIGXFSZ, SIG_IGN);
    mallopt(M_MMAP_THRESHOLD,
            4 << 20); /* so that a large matrix that is freed leaves the process */

    struct job job = {.result.request = options_parse(argc, argv)};
    const enum exit_status status = run(&job);
    result_free(&job.result);
    audit_free(&job.audit);
    trace_free(&job.trace);
    flint_cleanup_master();
    mpfr_free_cache();
    return (int)status;
}
