/* The command: file, problem, answer, assessment, audit or trace, report. */
#include "../formats/formats.h"
#include "../problem/load.h"
#include "../report/report.h"
#include "cli.h"

#include <codls.h>
#include <errno.h>
#include <flint/flint.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

static void write_report(struct document *d, const struct result *r)
{
    if (r->request.command == EXPLAIN) {
        report_explanation(d, r);
    } else if (r->request.command == AUDIT) {
        report_audit(d, r);
    } else {
        report_answer(d, r);
        report_predictions(d, r);
        report_bounds(d, r);
        report_covariance(d, r);
        report_trust(d, r);
        report_problem(d, r);
        report_rank(d, r);
    }
}

static bool write_page(struct result *r)
{
    const struct request *o = &r->request;
    const bool audit = o->command == AUDIT;
    const struct grid spectrum = r->audit.runs ? singular_values_of(r->audit.runs->svd)
                                               : singular_values_for_page(&r->problem, &r->answer);
    trace_complete(&r->trace, &r->problem, &r->plain);
    struct output output;
    struct document d = {output_begin(&output), .html = true};
    document_begin_page(&d, audit ? "codls audit" : "codls explain", basename(o->problem.files[0]));
    if (audit) {
        report_verdict(&d, r);
        report_audit(&d, r);
        document_heading(&d, "How MB02QD finds the rank of this A");
        report_spectrum(&d, r, &spectrum);
    } else {
        report_outcome(&d, r);
        report_spectrum(&d, r, &spectrum);
        report_explanation(&d, r);
    }
    report_pictures(&d, r);
    fputs("</html>\n", d.out);
    return output_commit(&output, o->piped ? NULL : o->html);
}

static bool write_x(struct result *r)
{
    const struct request *o = &r->request;
    const enum matrix_form form = matrix_form_of(o->output);
    /* An exact X is written as the nearest doubles, like any other, if they can hold it. */
    struct grid x = r->x;
    const bool finite = isfinite(grid_norm(&x));
    x.precise = o->exact && finite ? NULL : x.precise;
    if (form == AS_NPY && x.precise && !finite) {
        return refuse(o->output, 0,
                      "not written: a .npy file holds doubles, and they cannot hold this X. Write "
                      "it as .csv");
    }
    if (form == AS_NPY && x.precise && x.precise->bits > DBL_MANT_DIG) {
        notify(o->output, 0, "a .npy file holds doubles, so X is rounded to them");
    }
    struct output output;
    matrix_write(output_begin(&output), &x, form);
    return output_commit(&output, o->piped ? NULL : o->output);
}

static bool print(const struct result *r)
{
    if (r->request.json) {
        json_t *object = json_of_result(r);
        json_dumpf(object, stdout, 0);
        putchar('\n');
        json_decref(object);
    } else if (!r->request.piped) {
        struct document d = {.out = stdout};
        if (r->request.command == AUDIT) {
            report_verdict(&d, r);
        }
        write_report(&d, r);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           refuse("standard output", 0, "%s", strerror(errno));
}

/* A terminal shows each warning once. Where the two streams are one, the report has it. A pipe may well end at
 * the terminal too, so then standard error has it. */
static void show_assessment(struct result *r)
{
    const struct assessment *a = &r->assessment;
    const struct request *o = &r->request;
    const bool terminal = isatty(STDERR_FILENO);
    const bool reported = !o->piped && output_joins_errors() && (!o->json || terminal);
    r->warned_apart = terminal && output_is_pipe();
    for (size_t k = 0; k < a->warnings.count && !reported; k++) {
        complain(NULL, 0, "warning: %s", a->warnings.items[k]);
    }
    for (size_t k = 0; k < a->notes.count && o->piped; k++) {
        complain(NULL, 0, "%s", a->notes.items[k]);
    }
}

static bool load(struct result *r)
{
    const struct request *o = &r->request;
    const struct problem *p = &r->problem;
    const char *destination = o->output ? o->output : o->html;
    return (!destination || o->piped || output_check(destination)) &&
           problem_load(&r->problem, &o->problem) &&
           (o->command != AUDIT || size_fits(p->a.rows, (long)p->a.columns + p->b.columns,
                                             AUDIT_ROOM_BITS, o->problem.files[0], 0));
}

static enum outcome solve(struct result *r)
{
    const struct request *o = &r->request;
    const struct problem *p = &r->problem;
    enum outcome outcome = answer_find(&r->answer, p, o);
    r->plain = r->answer;
    if (outcome == SOLVED && o->html && is_right_answer(&r->answer)) {
        outcome = answer_compute(&r->plain, p);
    }
    if (outcome == OVERFLOWED) {
        complain(NULL, 0, "INFO = 1: %s; rescale the data, raise --rcond or use --bits",
                 codls_info_text(1));
    }
    if (outcome != SOLVED) {
        return outcome;
    }
    r->assessment = assess(o, p, &r->answer);
    const char *lack = o->command == SOLVE ? lack_of_answer(&r->assessment) : NULL;
    if (lack) {
        complain(NULL, 0, "there is no answer with two correct digits: %s", lack);
        return NO_ANSWER;
    }
    show_assessment(r);
    r->x = in_user_units(&r->answer.x, p);
    if (o->command == SOLVE && o->bounds) {
        r->bounds = bounds_find(&r->assessment, &r->answer.x);
    }
    if (o->standard_errors) {
        outcome = statistics_find(&r->statistics, p, &r->answer, r->assessment.open, o);
    }
    return outcome == SOLVED && !check_rescaling(&r->answer.x, &r->x) ? OVERFLOWED : outcome;
}

static bool run_audit(struct result *r)
{
    const struct grid *written = &r->problem.solution;
    const struct grid x = written->values ? in_solver_units(written, &r->problem) : r->answer.x;
    if (!check_rescaling(written, &x)) {
        return false;
    }
    r->audit = audit_run(&r->assessment, written->values ? &x : NULL);
    r->bounds = r->request.bounds ? bounds_find(&r->assessment, &x) : r->bounds;
    return true;
}

static enum exit_status run(struct result *r)
{
    static const enum exit_status statuses[] = {
        [PASS] = EXIT_PASS, [FAIL] = EXIT_FAIL, [AMBIGUOUS] = EXIT_AMBIGUOUS};
    const struct request *o = &r->request;
    const struct problem *p = &r->problem;
    const enum outcome outcome = load(r) ? solve(r) : REFUSED;
    if (outcome != SOLVED || (o->command == AUDIT && !run_audit(r))) {
        return outcome == OVERFLOWED || outcome == NO_ANSWER ? EXIT_FAIL : EXIT_BAD_INPUT;
    }
    r->rank_checked = o->command == EXPLAIN && problem_svd_work(p) <= 1e7;
    r->rank_doubt = r->rank_checked ? audit_rank_doubt(&r->assessment) : NULL;
    if (o->command == EXPLAIN || o->html) {
        trace_run(&r->trace, p, &r->plain);
    }
    if ((o->output && !write_x(r)) || (o->html && !write_page(r)) || !print(r)) {
        return EXIT_BAD_INPUT;
    }
    return o->command == AUDIT ? statuses[r->audit.ruling.verdict] : EXIT_PASS;
}

/* The libraries free their own memory. */
static void *allocate_zeros(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

static void *allocate_bytes(size_t size)
{
    return checked(malloc(size ? size : 1));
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

/* GLib ends the process when memory runs out, and has no other fatal error for us. */
static void end_for_glib(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    (void)domain, (void)level, (void)message, (void)data;
    checked(NULL);
}

int main(int argc, char **argv)
{
    /* Running out of memory or of file size must end in a message, not in a signal. */
    json_set_alloc_funcs(allocate_bytes, free);
    mp_set_memory_functions(allocate_bytes, resize_bytes, NULL);
    __flint_set_memory_functions(allocate_bytes, allocate_zeros, reallocate_bytes, free);
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL | G_LOG_FLAG_RECURSION,
                      end_for_glib, NULL);
    signal(SIGXFSZ, SIG_IGN);
    mallopt(M_MMAP_THRESHOLD, 4 << 20); /* so that a large matrix, once freed, leaves the process */

    const enum exit_status status = run(&(struct result){.request = options_parse(argc, argv)});
    flint_cleanup_master();
    mpfr_free_cache();
    return (int)status;
}
