/* The command: file, problem, answer, audit or trace, report. */
#include "../report/report.h"
#include "options.h"
#include "output.h"

#include <errno.h>
#include <flint/flint.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* An explanation's page has the true singular values if M N min(M, N) is at most this: a minute. */
#define MOST_SVD_WORK 5e8
/* An explanation checks the rank against them up to this: a few seconds. */
#define MOST_CHECK_WORK 1e7

struct job {
    struct options options;
    struct result result;
    struct grid foreign;
    struct audit audit;
    struct trace trace;
};

static bool check_rescaling(struct grid *x, const struct problem *p, int direction)
{
    const int row = answer_rescale(x, p, direction);
    return row == 0 ||
           refuse(NULL, 0, "row %d of X overflows when the scaling of its column is applied", row);
}

static bool load_solution(struct job *job)
{
    const struct problem *p = &job->result.problem;
    struct read_options read = {.encoding = job->options.problem.read.encoding,
                                .decimal = job->options.problem.read.decimal};
    const struct grid *x = &job->foreign;
    if (!matrix_load(job->options.solution, &read, &job->foreign)) {
        return false;
    }
    if (x->rows != p->a.columns || x->columns != p->b.columns) {
        return refuse(job->options.solution, 0,
                      "X is %d x %d, but this problem's is N x NRHS = %d x %d", x->rows, x->columns,
                      p->a.columns, p->b.columns);
    }
    struct grid scaled = grid_copy(x, x->rows, x->columns);
    const bool finite = check_rescaling(&scaled, p, -1);
    grid_free(&scaled);
    return finite;
}

static void write_report(struct document *d, const struct job *job)
{
    const struct result *r = &job->result;
    if (job->options.command == EXPLAIN) {
        report_explanation(d, r, &job->trace);
    } else if (job->options.command == AUDIT) {
        report_audit(d, r, &job->audit);
    } else {
        report_problem(d, r);
        report_answer(d, r);
        report_rank_note(d, r);
    }
}

static double svd_work(const struct grid *a)
{
    return (double)grid_size(a) * (min_int(a->rows, a->columns) + 20);
}

static struct grid spectrum_for_page(const struct job *job)
{
    const struct grid *a = &job->result.problem.a;
    if (job->options.command == AUDIT) {
        return grid_copy(&job->audit.singular_values, job->audit.singular_values.rows, 1);
    }
    if (svd_work(a) > MOST_SVD_WORK) {
        return (struct grid){0};
    }
    codls_mp_matrix *wide = grid_widen(a, AUDIT_BITS);
    codls_mp_svd *svd = codls_mp_svd_new(wide, NULL, show_progress);
    show_progress(NULL, 0, 0);
    const struct grid values = singular_values_of(svd);
    codls_mp_svd_free(svd);
    codls_mp_free(wide);
    return values;
}

static bool write_page(struct job *job)
{
    trace_complete(&job->trace, &job->result.problem, &job->result.answer);
    struct grid spectrum = spectrum_for_page(job);
    struct output output;
    struct document d = {output_begin(&output), .html = true};
    document_begin(&d, job->options.command == AUDIT ? "codls audit" : "codls explain",
                   basename(job->options.problem.files[0]));
    write_report(&d, job);
    report_pictures(&d, &job->result, &job->trace, &spectrum,
                    job->options.command == AUDIT ? &job->audit : NULL);
    document_end(&d);
    grid_free(&spectrum);
    return output_commit(&output, job->options.piped ? NULL : job->options.html);
}

static bool write_x(const struct job *job)
{
    const char *extension = strrchr(job->options.output, '.');
    /* An exact X is written as the nearest doubles, like any other, if they can hold it. */
    struct grid x = job->result.answer.x;
    x.precise = job->options.exact && isfinite(grid_norm(&x)) ? NULL : x.precise;
    struct output output;
    write_matrix(output_begin(&output), &x, extension && strcasecmp(extension, ".mtx") == 0);
    return output_commit(&output, job->options.piped ? NULL : job->options.output);
}

static bool print(const struct job *job)
{
    if (job->options.json) {
        json_t *object = json_of_result(&job->result);
        if (job->options.command == AUDIT) {
            json_add_audit(object, &job->audit);
        } else if (job->options.command == EXPLAIN) {
            json_add_trace(object, &job->result, &job->trace);
        }
        json_dumpf(object, stdout, 0);
        putchar('\n');
        json_decref(object);
    } else if (!job->options.piped) {
        write_report(&(struct document){.out = stdout}, job);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           refuse("standard output", 0, "%s", strerror(errno));
}

static enum outcome solve(struct result *r, const struct options *o)
{
    const struct problem *p = &r->problem;
    if (o->exact) {
        return answer_compute_exactly(&r->answer, &r->exact, p, o->basic);
    }
    const enum outcome outcome =
        (p->a.precise ? answer_compute_precisely : answer_compute)(&r->answer, p);
    return outcome == SOLVED && o->basic ? answer_make_basic(&r->answer, p) : outcome;
}

static void announce_audit(const struct result *r)
{
    const double seconds = reference_seconds(&r->problem, &r->answer);
    if (seconds > 0) {
        const bool brief = seconds < 100;
        complain(NULL, 0, "this audit is expected to take about %.0f %s",
                 brief ? 5 * ceil(seconds / 5) : seconds / 60, brief ? "seconds" : "minutes");
    }
}

/* Sets the rank against that of the data as written, and gives the warnings. */
static void advise(struct result *r, const struct options *o)
{
    const struct problem *p = &r->problem;
    const struct answer *answer = &r->answer;
    r->exact_sought =
        o->exact || o->command == AUDIT || answer->rank < min_int(p->a.rows, p->a.columns);
    if (o->command == AUDIT) {
        announce_audit(r);
        audit_find_exact(&r->exact, p);
    } else if (r->exact_sought && !o->exact) {
        exact_answer_find(&r->exact, p,
                          (struct exact_request){.budget = QUICK_WORK, .above_rank = answer->rank});
    }
    if (!o->exact) {
        if (o->command != AUDIT) {
            advise_on_gap(answer, p);
        }
        advise_on_initial_columns(answer, p);
        advise_on_digits(answer, p);
    }
    if (r->exact_sought) {
        r->note = advise_on_cut(answer, p, &r->exact);
    }
    /* The report has the note too, so once is enough where the two streams are one. */
    const bool reported = !o->json && !o->piped;
    if (r->note.text && (r->note.warning ? !(reported && output_joins_errors()) : o->piped)) {
        complain(NULL, 0, "%s%s", r->note.warning ? "warning: " : "", r->note.text);
    }
}

static enum exit_status run(struct job *job)
{
    static const enum exit_status statuses[] = {
        [PASS] = EXIT_PASS, [FAIL] = EXIT_FAIL, [AMBIGUOUS] = EXIT_AMBIGUOUS};
    const struct options *o = &job->options;
    struct result *r = &job->result;
    struct problem *p = &r->problem;
    const char *destination = o->output ? o->output : o->html;
    if ((destination && !o->piped && !output_check(destination)) || !problem_load(p, &o->problem) ||
        (o->solution && !load_solution(job)) ||
        (o->command == AUDIT && !grid_fits(p->a.rows, (long)p->a.columns + p->b.columns,
                                           AUDIT_BITS + 64, o->problem.files[0], 0))) {
        return EXIT_BAD_INPUT;
    }
    const enum outcome outcome = solve(r, o);
    if (outcome != SOLVED) {
        return outcome == OVERFLOWED ? EXIT_FAIL : EXIT_BAD_INPUT;
    }
    advise(r, o);
    if (o->command == AUDIT) {
        audit_run(&job->audit, p, &r->answer, &r->exact, o->solution ? &job->foreign : NULL,
                  o->any_solution);
    }
    r->rank_checked = o->command == EXPLAIN && svd_work(&p->a) <= MOST_CHECK_WORK;
    if (r->rank_checked) {
        r->rank_doubt = audit_rank_doubt(p, &r->answer);
    }
    if (o->command == EXPLAIN || o->html) {
        trace_run(&job->trace, p, &r->answer);
    }
    if (!check_rescaling(&r->answer.x, p, 1)) {
        return EXIT_FAIL;
    }
    if ((o->output && !write_x(job)) || (o->html && !write_page(job)) || !print(job)) {
        return EXIT_BAD_INPUT;
    }
    return o->command == AUDIT ? statuses[job->audit.verdict] : EXIT_PASS;
}

static void *allocate_bytes(size_t size)
{
    return allocate(size, 1);
}

static void *reallocate_bytes(void *memory, size_t size)
{
    return checked(realloc(memory, size ? size : 1));
}

int main(int argc, char **argv)
{
    /* Running out of memory or of file size must end in a message, not in a signal. */
    json_set_alloc_funcs(allocate_bytes, free);
    mp_set_memory_functions(allocate_bytes, NULL, NULL);
    __flint_set_memory_functions(allocate_bytes, allocate, reallocate_bytes, free);
    signal(SIGXFSZ, SIG_IGN);

    struct job job = {.options = options_parse(argc, argv)};
    const enum exit_status status = run(&job);
    problem_free(&job.result.problem);
    answer_free(&job.result.answer);
    exact_answer_free(&job.result.exact);
    free(job.result.note.text);
    strings_free(warnings());
    grid_free(&job.foreign);
    audit_free(&job.audit);
    trace_free(&job.trace);
    free(job.result.rank_doubt);
    flint_cleanup_master();
    mpfr_free_cache();
    return (int)status;
}
