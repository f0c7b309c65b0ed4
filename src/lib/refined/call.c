/* The refined solve, from its arguments to its results. */

struct outcome {
    int info;
    int rank;
    bool basic;
    bool has_helper;
    struct singular_values sigma; /* from the checker */
};

/* All but x may be null. */
struct outputs {
    double *x;
    double *error;
    int *columns;
    double *helper; /* n x 2 n, for the checker's S */
};

/*@ predicate Results(struct outputs out, integer n, integer nrhs) =
      Writable(out.x, Size(n, nrhs)) && (out.error == \null || Writable(out.error, Size(n, nrhs))) &&
      (out.columns == \null || \valid(out.columns + (0 .. n - 1))) && (out.helper == \null || Writable(out.helper, Size(n, 2 * n)));

    predicate Call(struct task t, struct outputs out) = Legal(t) && Inputs(t) && Results(out, t.n, t.nrhs);

    // The doubles are the layout's, then the spare ones, and then the weighted copies. An empty task has none of them.
    predicate Planned(struct task t, struct layout at, integer count) =
      0 <= at.end < MOST_DOUBLES && CopiesSize(t) <= count &&
      (at.end > 0 ==> Refinable(t) && Laid(at, t) && at.end + SpareSize(t.m, t.n, t.nrhs) + WeightedSize(t) <= count);
*/
#define RESULTS(out, n, nrhs)                                                                      \
    (out).x[0..Size(n, nrhs) - 1], (out).error[0..Size(n, nrhs) - 1], (out).columns[0..(n)-1],     \
        (out).helper[0..Size(n, 2 * (n)) - 1]
#define ARRAYS(t, count)                                                                           \
    doubles[0..(count)-1], ints[0..2 * (t).n - 1], shorts[0..3 * (t).n + 2 * (t).nrhs - 1]

/* Puts the error of each entry, with its rounding, into `errors`; or infinity throughout, if one is not finite. */
/*@ requires answer: System(s) && Answer(a, s.data) && Writable(errors, Size(a.n, a.nrhs));
    assigns errors[0 .. Size(a.n, a.nrhs) - 1];
*/
static void find_errors(struct system s, struct answer a, double *errors)
{
    double zero = 0; /* unless an error is not finite */
    /*@ COUNTS(j, a.nrhs, zero, errors[0 .. Size(a.n, a.nrhs) - 1]); */
    for (int j = 0; j < a.nrhs; j++) {
        const long long start = size_of(a.n, j);
        /*@ COUNTS(k, a.n, zero, errors[0 .. Size(a.n, a.nrhs) - 1]); */
        for (int k = 0; k < a.n; k++) {
            const long long place = start + column_in(s.data, k);
            errors[place] = entry_error(s, a, k, j) + (1 + 0x1p-20) * UNIT * fabs(a.x[place]);
            zero += 0 * (errors[place] + a.errors[j]);
        }
    }
    if (!is_zero(zero)) {
        fill(errors, size_of(a.n, a.nrhs), INFINITE);
    }
}

/* Writes the results, unless X has overflowed. */
/*@ requires answer: System(s) && Answer(a, s.data) && Results(out, a.n, a.nrhs);
    assigns RESULTS(out, a.n, a.nrhs);
*/
static struct outcome give_results(struct system s, struct answer a, struct outputs out)
{
    const long long count = size_of(a.n, a.nrhs);
    /*@ COUNTS(k, count); */
    for (long long k = 0; k < count; k++) {
        if (!(fabs(a.x[k]) <= DBL_MAX)) {
            return (struct outcome){.info = 1};
        }
    }
    copy(out.x, a.x, count);
    if (out.error != NULL) {
        find_errors(s, a, out.error);
    }
    const bool has_helper = out.helper != NULL && r_serves(s, a);
    if (has_helper) {
        give_helper(s, out.helper);
    }
    give_columns(out.columns, s.data.order, a.n);
    return (struct outcome){.rank = s.rank, .basic = s.basic, .has_helper = has_helper};
}

/* Completes what find_answer has begun: with X unrefined if need be, and at the rank of the data with the basic
 * solution if that fits better. A refined X for independent rows leaves no residual to lose. */
/*@ requires workspace: Workspace(w, s) && Spare(spare, w.data, w.scratch) && Apart(w.best, spare, w.data);
    assigns WAYS(w), SPARE(spare, w.data);
    ensures workspace: Workspace(w, \result);
*/
static struct system complete_answer(struct workspace w, struct spare spare, struct system s,
                                     bool of_data, bool can_refine)
{
    const struct data d = w.data;
    const bool refined = can_refine && has_converged(w.best) /*@ ghost (d) */;
    if (s.rank == 0 || d.nrhs == 0) {
        answer_reset(w.best, refined ? 0 : INFINITE) /*@ ghost (d) */;
        return s;
    }
    if (refined) {
        answer_reset(w.trial, INFINITE) /*@ ghost (d) */;
    } else {
        solve_unrefined(w, spare, s);
    }
    const bool may_lose = s.rank < (refined ? smaller(d.m, d.n) : d.n) && !are_of_one_size(d);
    return of_data && may_lose ? keep_best_fit(w, s, can_refine) : s;
}

/* What cannot be solved here: an entry of A or B is not finite. */
enum { NOT_FINITE = CODLS_NO_MEMORY + 1 };

/*@ requires room: Room(w) && Spare(spare, w.data, w.scratch) && Apart(w.best, spare, w.data);
    requires results: Results(out, w.data.n, w.data.nrhs);
    assigns WAYS(w), SCALES(w.data), NUMBERS(w.data), SPARE(spare, w.data), RESULTS(out, w.data.n, w.data.nrhs);
*/
static struct outcome solve_refined(struct workspace w, struct spare spare, double rcond,
                                    bool can_refine, struct outputs out)
{
    /*@ assert sizes: w.best.n == w.data.n && w.best.nrhs == w.data.nrhs; */
    const struct system measured = system_measure(w.data, w.scratch);
    if (!(measured.largest <= DBL_MAX)) {
        return (struct outcome){.info = NOT_FINITE};
    }
    const struct system s = can_refine ? find_answer(w, spare, measured, rcond, out.columns != NULL)
                                       : find_rank(w, spare, measured, rcond);
    return give_results(complete_answer(w, spare, s, rcond < 0, can_refine), w.best, out);
}

/* For a task whose weights, if it has any, are from 1/4 to 1. */
/*@ requires task: Refinable(t) && Call(t, out) && Laid(at, t) && at.end < MOST_DOUBLES;
    requires arrays: at.end + SpareSize(t.m, t.n, t.nrhs) <= count && Arrays(t, doubles, count, ints, shorts);
    assigns ARRAYS(t, count), RESULTS(out, t.n, t.nrhs);
*/
static struct outcome solve_in(struct task t, bool is_exact, struct layout at, double *doubles,
                               int *ints, short *shorts,
                               struct outputs out) /*@ ghost (long long count) */
{
    double *rows = doubles + at.end;
    const struct spare spare = {rows, rows + t.m, rows + t.m + size_of(smaller(t.m, t.n), t.n)};
    const struct workspace w = workspace_in(t, at, doubles, ints, shorts) /*@ ghost (count) */;
    /*@ assert room: Room(w); */
    /*@ assert spare: Spare(spare, w.data, w.scratch); */
    /*@ assert apart: Apart(w.best, spare, w.data); */
    return solve_refined(w, spare, t.rcond, is_exact && arithmetic_is_standard(), out);
}

/*@ requires task: Legal(t);
    assigns \nothing;
    ensures size: \result == SpareSize(t.m, t.n, t.nrhs);
*/
static long long spare_size(struct task t)
{
    return size_of(smaller(t.m, t.n), t.n) + t.m + 4LL * t.n + t.nrhs + 1;
}

/*@ requires task: Call(t, out) && Planned(t, at, count) && 0 < at.end && count <= MOST_DOUBLES;
    requires arrays: Arrays(t, doubles, count, ints, shorts);
    assigns ARRAYS(t, count), RESULTS(out, t.n, t.nrhs);
*/
static struct outcome weigh_and_solve(struct task t, struct layout at, double *doubles, int *ints,
                                      short *shorts,
                                      struct outputs out) /*@ ghost (long long count) */
{
    if (t.weights == NULL) {
        return solve_in(t, true, at, doubles, ints, shorts, out) /*@ ghost (count) */;
    }
    double *room = doubles + at.end + spare_size(t);
    const bool is_exact = move_weights(t, room);
    struct task moved = t;
    moved.weights = room;
    moved.a = room + t.m;
    moved.b = room + t.m + size_of(t.m, t.n);
    /*@ assert inputs: Inputs(moved); */
    /*@ assert laid: Laid(at, moved); */
    return solve_in(moved, is_exact, at, doubles, ints, shorts, out) /*@ ghost (count) */;
}

/* A task that is empty or illegal goes to the core, which names the argument at fault. */
/*@ requires task: Call(t, out) && Planned(t, at, count) && count <= MOST_DOUBLES;
    requires arrays: Arrays(t, doubles, count, ints, shorts);
    assigns ARRAYS(t, count), RESULTS(out, t.n, t.nrhs);
*/
static struct outcome refine_in(struct task t, struct layout at, double *doubles, int *ints,
                                short *shorts, struct outputs out) /*@ ghost (long long count) */
{
    if (at.end > 0 && t.rcond <= 1) {
        const struct outcome found =
            weigh_and_solve(t, at, doubles, ints, shorts, out) /*@ ghost (count) */;
        if (found.info != NOT_FINITE) {
            return found;
        }
    }
    struct task plain = t;
    plain.rcond = threshold_for(t.n, t.rcond);
    const int info = solve_copies(plain, doubles, ints, out.x, NULL);
    if (info == 0) {
        give_columns(out.columns, ints, t.n);
    }
    if (info == 0 && out.error != NULL) {
        clear(out.error, size_of(t.n, t.nrhs));
    }
    return (struct outcome){.info = info};
}

/* Not proved: that this block holds the three arrays. The doubles start on a cache line, which makes the
 * products half again as fast. */
/*@ requires task: Call(t, out) && Planned(t, at, count) && count <= MOST_DOUBLES;
    terminates \true;
    assigns RESULTS(out, t.n, t.nrhs);
*/
static struct outcome refine_on_heap(struct task t, struct layout at, long long count,
                                     struct outputs out)
{
    double *block = calloc((size_t)(count + 2LL * t.n + t.nrhs + 8), sizeof(double));
    if (block == NULL) {
        return (struct outcome){.info = CODLS_NO_MEMORY};
    }
    double *doubles = block + (64 - (uintptr_t)block % 64) / sizeof(double);
    int *ints = (int *)(doubles + count);
    short *shorts = (short *)(ints + 2LL * t.n);
    const struct outcome found = refine_in(t, at, doubles, ints, shorts, out) /*@ ghost (count) */;
    free(block);
    return found;
}

/* The doubles that a task needs in this layout. */
/*@ requires task: Legal(t) && CopiesSize(t) <= MOST_DOUBLES && 0 <= at.end <= MOST_DOUBLES;
    requires laid: 0 < at.end < MOST_DOUBLES ==> Refinable(t) && Laid(at, t);
    assigns \nothing;
    ensures planned: \result < MOST_DOUBLES ==> Planned(t, at, \result);
*/
static long long doubles_for(struct task t, struct layout at)
{
    const long long of_copies = copies_size(t);
    const long long weighted =
        t.weights != NULL ? limited(size_of(t.m, t.n)) + limited(size_of(t.m, t.nrhs)) + t.m : 0;
    return longer(of_copies, at.end + limited(spare_size(t)) + weighted);
}

/*@ requires arrays: 0 <= t.m && 0 <= t.n && 0 <= t.nrhs ==> Inputs(t) && Results(out, t.n, t.nrhs);
    assigns RESULTS(out, t.n, t.nrhs);
    ensures sizes: \result.info == 0 ==> 0 <= t.m && 0 <= t.n && 0 <= t.nrhs;
*/
static struct outcome refine(struct task t, struct outputs out)
{
    const int info = check_sizes(t);
    if (info != 0 || t.nrhs > INT_MAX - TILE - t.n) {
        return (struct outcome){.info = info != 0 ? info : CODLS_NO_MEMORY};
    }
    const struct layout at = t.m > 0 && t.n > 0 ? layout_of(t) : (struct layout){0};
    const long long count = doubles_for(t, at);
    if (count >= MOST_DOUBLES) {
        return (struct outcome){.info = CODLS_NO_MEMORY};
    }
    if (t.weights != NULL && !are_legal_weights(t.weights, t.m)) {
        return (struct outcome){.info = CODLS_ILLEGAL_WEIGHT};
    }
    return refine_on_heap(t, at, count, out);
}
