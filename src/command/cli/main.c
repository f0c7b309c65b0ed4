/* The command: file, problem, answer, audit or trace, report. */
#include "../explain/spectrum.h"
#include "../formats/writer.h"
#include "../matrix/sizes.h"
#include "../problem/attempts.h"
#include "../report/report.h"
#include "../solve/advice.h"
#include "options.h"
#include "output.h"

#include <errno.h>
#include <flint/flint.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

struct job {
    struct options options;
    struct result result;
    struct audit audit;
    struct trace trace;
};

static bool check_rescaling(struct grid *x, const struct problem *p, int direction)
{
    const int row = answer_rescale(x, p, direction);
    return row == 0 ||
           refuse(NULL, 0, "row %d of X overflows when the scaling of its column is applied", row);
}

static bool check_solution(const struct problem *p)
{
    struct grid scaled = grid_copy(&p->solution, p->solution.rows, p->solution.columns);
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

static bool write_page(struct job *job)
{
    struct grid spectrum =
        job->options.command == AUDIT
            ? grid_copy(&job->audit.singular_values, job->audit.singular_values.rows, 1)
            : spectrum_of(&job->result);
    trace_complete(&job->trace, &job->result.problem, &job->result.answer);
    struct output output;
    struct document d = {output_begin(&output), .html = true};
    document_begin(&d, job->options.command == AUDIT ? "codls audit" : "codls explain",
                   basename(job->options.problem.files[0]));
    const struct audit *audit = job->options.command == AUDIT ? &job->audit : NULL;
    if (audit) {
        report_verdict(&d, &job->result.problem, audit);
    } else {
        report_outcome(&d, &job->result);
    }
    report_spectrum(&d, &job->result, &job->trace, &spectrum, audit);
    write_report(&d, job);
    report_pictures(&d, &job->result, &job->trace);
    document_end(&d);
    grid_free(&spectrum);
    return output_commit(&output, job->options.piped ? NULL : job->options.html);
}

static bool write_x(const struct job *job)
{
    const struct options *o = &job->options;
    const enum matrix_form form = matrix_form_of(o->output);
    /* An exact X is written as the nearest doubles, like any other, if they can hold it. */
    struct grid x = job->result.answer.x;
    const bool finite = isfinite(grid_norm(&x));
    x.precise = o->method.exact && finite ? NULL : x.precise;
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
        struct document d = {.out = stdout};
        if (job->options.command == AUDIT) {
            report_verdict(&d, &job->result.problem, &job->audit);
        }
        write_report(&d, job);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           refuse("standard output", 0, "%s", strerror(errno));
}

/* The report has the notes too, so once is enough where the two streams are one. */
static void show_notes(const struct result *r, const struct options *o)
{
    const bool reported = !o->json && !o->piped;
    if (r->note && (r->note_warns ? !(reported && output_joins_errors()) : o->piped)) {
        complain(NULL, 0, "%s%s", r->note_warns ? "warning: " : "", r->note);
    }
    if (r->uniqueness && o->piped) {
        complain(NULL, 0, "%s", r->uniqueness);
    }
}

/* An audit takes the refined solution as it would one from a file. */
static enum outcome refine_for_audit(struct problem *p)
{
    struct answer refined;
    const enum outcome outcome = solver_for(p, true)(&refined, p);
    p->solution = grid_copy(&refined.x, p->a.columns, p->b.columns);
    answer_free(&refined);
    return outcome == SOLVED && !check_rescaling(&p->solution, p, 1) ? OVERFLOWED : outcome;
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
        !check_solution(p) ||
        (o->command == AUDIT && !size_fits(p->a.rows, (long)p->a.columns + p->b.columns,
                                           AUDIT_ROOM_BITS, o->problem.files[0], 0))) {
        return EXIT_BAD_INPUT;
    }
    r->method = o->method;
    r->method.refine = o->method.refine && o->command == SOLVE;
    enum outcome outcome = o->method.refine && o->command == AUDIT ? refine_for_audit(p) : SOLVED;
    outcome = outcome == SOLVED ? result_solve(r) : outcome;
    if (outcome != SOLVED) {
        return outcome == OVERFLOWED ? EXIT_FAIL : EXIT_BAD_INPUT;
    }
    if (o->command == AUDIT) {
        reference_announce(p, &r->answer, true);
    }
    if (o->command == SOLVE) {
        grid_free(&r->answer.factors); /* refinement needs as much room again */
    }
    result_measure(r);
    advise(r);
    show_notes(r, o);
    if (o->command == AUDIT) {
        audit_run(&job->audit, p, &r->answer, &r->exact, p->solution.values ? &p->solution : NULL,
                  o->any_solution);
    }
    if (o->command == EXPLAIN) {
        spectrum_check_rank(r);
    }
    if (o->command == EXPLAIN || o->html) {
        trace_run(&job->trace, p, &r->answer);
    }
    answer_rescale(&r->spread.errors, p, 1);
    if (!check_rescaling(&r->answer.x, p, 1)) {
        return EXIT_FAIL;
    }
    if ((o->output && !write_x(job)) || (o->html && !write_page(job)) || !print(job)) {
        return EXIT_BAD_INPUT;
    }
    return o->command == AUDIT ? statuses[job->audit.ruling.verdict] : EXIT_PASS;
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

    struct job job = {.options = options_parse(argc, argv)};
    const enum exit_status status = run(&job);
    result_free(&job.result);
    audit_free(&job.audit);
    trace_free(&job.trace);
    strings_free(warnings());
    flint_cleanup_master();
    mpfr_free_cache();
    return (int)status;
}
