/* The command: file, problem, answer, audit or trace, report. */
#include "../report/report.h"
#include "options.h"
#include "output.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* An explanation's page has the true singular values if M N min(M, N) is at most this: a minute. */
#define MOST_SVD_WORK 5e8

struct job {
    struct options options;
    struct problem problem;
    struct answer answer;
    struct grid foreign;
    struct audit audit;
    struct trace trace;
};

static bool load_solution(struct job *job)
{
    const struct problem *p = &job->problem;
    struct read_options read = {.encoding = job->options.problem.read.encoding,
                                .decimal = job->options.problem.read.decimal};
    struct grid *x = &job->foreign;
    return matrix_load(job->options.solution, &read, x) &&
           ((x->rows == p->a.columns && x->columns == p->b.columns) ||
            refuse(job->options.solution, 0,
                   "X is %d x %d, but this problem's is N x NRHS = %d x %d", x->rows, x->columns,
                   p->a.columns, p->b.columns)) &&
           answer_rescale(x, p, -1);
}

static void write_report(struct document *d, const struct job *job)
{
    if (job->options.command == EXPLAIN) {
        report_explanation(d, &job->problem, &job->answer, &job->trace);
        return;
    }
    report_problem(d, &job->problem, &job->answer);
    if (job->options.command == AUDIT) {
        report_audit(d, &job->audit);
    } else {
        report_answer(d, &job->problem, &job->answer);
    }
}

static struct grid spectrum_for_page(const struct job *job)
{
    const struct grid *a = &job->problem.a;
    if (job->options.command == AUDIT) {
        return grid_copy(&job->audit.singular_values, job->audit.singular_values.rows, 1);
    }
    if ((double)grid_size(a) * (min_int(a->rows, a->columns) + 20) > MOST_SVD_WORK) {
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
    trace_complete(&job->trace, &job->problem, &job->answer);
    struct grid spectrum = spectrum_for_page(job);
    struct output output;
    struct document d = {output_begin(&output), .html = true};
    document_begin(&d, job->options.command == AUDIT ? "codls audit" : "codls explain",
                   basename(job->options.problem.files[0]));
    write_report(&d, job);
    report_pictures(&d, &job->problem, &job->answer, &job->trace, &spectrum);
    document_end(&d);
    grid_free(&spectrum);
    return output_commit(&output, job->options.piped ? NULL : job->options.html);
}

static bool write_x(const struct job *job)
{
    const char *extension = strrchr(job->options.output, '.');
    struct output output;
    write_matrix(output_begin(&output), &job->answer.x,
                 extension && strcasecmp(extension, ".mtx") == 0);
    return output_commit(&output, job->options.piped ? NULL : job->options.output);
}

static bool print(const struct job *job)
{
    if (job->options.json) {
        json_t *object = json_of_answer(&job->problem, &job->answer);
        if (job->options.command == AUDIT) {
            json_add_audit(object, &job->audit);
        } else if (job->options.command == EXPLAIN) {
            json_add_trace(object, &job->trace);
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

static enum exit_status run(struct job *job)
{
    const struct options *o = &job->options;
    struct problem *p = &job->problem;
    if (!problem_load(p, &o->problem) || (o->solution && !load_solution(job)) ||
        (o->command == AUDIT && !grid_fits(p->a.rows, (long)p->a.columns + p->b.columns,
                                           AUDIT_BITS + 64, o->problem.files[0], 0))) {
        return EXIT_BAD_INPUT;
    }
    enum exit_status status =
        (p->a.precise ? answer_compute_precisely : answer_compute)(&job->answer, p);
    if (status != EXIT_PASS) {
        return status;
    }
    if (o->command == AUDIT) {
        audit_run(&job->audit, p, &job->answer, o->solution ? &job->foreign : NULL);
        status = job->audit.verdict;
    } else {
        advise_on_gap(&job->answer, p);
    }
    advise_on_columns(&job->answer, p);
    if (o->command == EXPLAIN || o->html) {
        trace_run(&job->trace, p, &job->answer);
    }
    if (!answer_rescale(&job->answer.x, p, 1)) {
        return EXIT_FAIL;
    }
    return (!o->output || write_x(job)) && (!o->html || write_page(job)) && print(job)
               ? status
               : EXIT_BAD_INPUT;
}

static void *allocate_bytes(size_t size)
{
    return allocate(size, 1);
}

int main(int argc, char **argv)
{
    /* Running out of memory or of file size must end in a message, not in a signal. */
    json_set_alloc_funcs(allocate_bytes, free);
    mp_set_memory_functions(allocate_bytes, NULL, NULL);
    signal(SIGXFSZ, SIG_IGN);

    struct job job = {.options = options_parse(argc, argv)};
    const enum exit_status status = run(&job);
    problem_free(&job.problem);
    answer_free(&job.answer);
    grid_free(&job.foreign);
    audit_free(&job.audit);
    trace_free(&job.trace);
    mpfr_free_cache();
    return (int)status;
}
