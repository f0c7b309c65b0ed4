/* The refined solve, from its arguments to its results. docs/method.md describes it. Each file of this
 * folder includes the one that is to be read before it, so that they make one translation unit. */
#include "workspace.c"

/* Not a value of INFO: the iteration has not converged, or could not begin. */
enum { NOT_REFINED = CODLS_NO_MEMORY + 1 };

struct results {
    double *x;
    int *rank;     /* or null */
    double *error; /* or null */
};

/*@ predicate Call(struct task t, double *weights, struct results out) =
      Inputs(t) && (weights == \null || Readable(weights, t.m)) && Result(t, out.x) &&
      (out.rank == \null || \valid(out.rank)) && (out.error == \null || Result(t, out.error));

    // The task can be refined in this layout, or else it is empty.
    predicate Planned(struct task t, struct layout at) =
      Legal(t) && 0 <= at.end < MOST_DOUBLES &&
      (at.end > 0 ==> Refinable(t) && Laid(at, t));
*/
#define RESULTS(out, n, nrhs)                                                                      \
    (out).x[0..Size(n, nrhs) - 1], *(out).rank, (out).error[0..Size(n, nrhs) - 1]
#define ARRAYS(t, count)                                                                           \
    doubles[0..(count)-1], ints[0..2 * (t).n - 1], shorts[0..3 * (t).n + 2 * (t).nrhs - 1]

/* Puts the error of each entry, with its rounding, into `errors`. Returns 0; or 1 if X overflows; or
 * NOT_REFINED if an error is infinite. */
/*@ requires answer: System(s) && Answer(a, s.data) && Writable(errors, Size(a.n, a.nrhs));
    assigns errors[0 .. Size(a.n, a.nrhs) - 1];
*/
static int find_errors(struct system s, struct answer a, double *errors)
{
    bool converged = true;
    bool overflows = false;
    bool bounded = true;
    /*@ COUNTS(j, a.nrhs, converged, overflows, bounded, errors[0 .. Size(a.n, a.nrhs) - 1]); */
    for (int j = 0; j < a.nrhs; j++) {
        const long long start = size_of(a.n, j);
        converged = converged && a.errors[j] <= DBL_MAX;
        /*@ COUNTS(i, a.n, overflows, bounded, errors[0 .. Size(a.n, a.nrhs) - 1]); */
        for (int i = 0; i < a.n; i++) {
            const double size = fabs(a.x[start + i]);
            const double error = entry_error(s, a, i, j) + (1 + 0x1p-20) * UNIT * size;
            errors[start + i] = error;
            overflows = overflows || size > DBL_MAX;
            bounded = bounded && error <= DBL_MAX;
        }
    }
    return !converged ? NOT_REFINED : overflows ? 1 : bounded ? 0 : NOT_REFINED;
}

/* Returns as find_errors, and writes the results only with 0. */
/*@ requires room: Room(w);
    requires results: \let size = Size(w.data.n, w.data.nrhs);
      Writable(out.x, size) && (out.rank == \null || \valid(out.rank)) && (out.error == \null || Writable(out.error, size));
    assigns WAYS(w), SCALES(w.data), NUMBERS(w.data), RESULTS(out, w.data.n, w.data.nrhs);
*/
static int solve_refined(struct workspace w, double rcond, struct results out)
{
    const struct system measured = system_measure(w.data, w.scratch);
    if (!(measured.largest <= DBL_MAX)) {
        return NOT_REFINED;
    }
    const struct system s = find_answer(w, measured, rcond);
    const int info = find_errors(s, w.best, w.trial.x);
    const long long count = size_of(w.data.n, w.data.nrhs);
    if (info == 0) {
        copy(out.x, w.best.x, count);
        if (out.error != NULL) {
            copy(out.error, w.trial.x, count);
        }
        if (out.rank != NULL) {
            *out.rank = s.rank;
        }
    }
    return info;
}

/* What cannot be refined goes to the plain solve, which also names any illegal argument. That knows
 * nothing of weights, so with those the result is NOT_REFINED instead. */
/*@ requires task: Planned(t, at) && Call(t, weights, out);
    requires arrays: at.end <= count && CopiesSize(t) <= count && Arrays(t, doubles, count, ints, shorts);
    assigns ARRAYS(t, count), RESULTS(out, t.n, t.nrhs);
*/
static int refine_in(struct task t, const double *weights, struct layout at, double *doubles,
                     int *ints, short *shorts, struct results out) /*@ ghost (long long count) */
{
    int info = NOT_REFINED;
    if (at.end > 0 && t.rcond <= 1 && arithmetic_is_standard()) {
        info =
            solve_refined(workspace_in(t, weights, at, doubles, ints, shorts) /*@ ghost (count) */,
                          threshold_of(t), out);
    }
    if (info == NOT_REFINED && weights == NULL) {
        info = solve_copies(t, doubles, ints, out.x, out.rank);
        if (info == 0 && out.error != NULL) {
            fill(out.error, size_of(t.n, t.nrhs), at.end > 0 ? INFINITE : 0);
        }
    }
    return info;
}

/* Not proved: that this block holds the three arrays. The doubles start on a cache line, which makes the
 * products half again as fast. */
/*@ requires task: Planned(t, at) && Call(t, weights, out);
    requires size: at.end <= count && CopiesSize(t) <= count <= MOST_DOUBLES;
    terminates \true;
    assigns RESULTS(out, t.n, t.nrhs);
*/
static int refine_on_heap(struct task t, const double *weights, struct layout at, long long count,
                          struct results out)
{
    double *block = calloc((size_t)(count + 2LL * t.n + t.nrhs + 8), sizeof(double));
    if (block == NULL) {
        return CODLS_NO_MEMORY;
    }
    double *doubles = block + (64 - (uintptr_t)block % 64) / sizeof(double);
    int *ints = (int *)(doubles + count);
    short *shorts = (short *)(ints + 2LL * t.n);
    const int info = refine_in(t, weights, at, doubles, ints, shorts, out) /*@ ghost (count) */;
    free(block);
    return info;
}

/* codls_solve_refined. If there are weights, each from 1/4 to 1, it minimises the sum of the weights times
 * the squares of the residuals, and never takes their roots but to factor. */
/*@ requires arrays: 0 <= t.m && 0 <= t.n && 0 <= t.nrhs ==> Call(t, weights, out);
    assigns RESULTS(out, t.n, t.nrhs);
*/
static int refine(struct task t, const double *weights, struct results out)
{
    const int info = check_sizes(t);
    if (info != 0 || t.nrhs > INT_MAX - TILE - t.n) {
        return info != 0 ? info : CODLS_NO_MEMORY;
    }
    const struct layout none = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    const struct layout at = t.m > 0 && t.n > 0 ? layout_of(t) : none;
    return at.end < MOST_DOUBLES
               ? refine_on_heap(t, weights, at, longer(at.end, copies_size(t)), out)
               : CODLS_NO_MEMORY;
}
