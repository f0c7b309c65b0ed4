/* Where everything lies in the one workspace. Its size depends only on M, N and NRHS, and so allows for the
 * costliest way to X; the others never touch most of it. */

/* Where each array of doubles starts. The first two are a whole number of cache lines long. */
struct layout {
    long long vectors, triangle, scales, errors, best, trial, matrix, sides, given, exchanged;
    long long end; /* MOST_DOUBLES, if the workspace is beyond any memory */
};

/*@ predicate Refinable(struct task t) = Legal(t) && 0 < t.m && 0 < t.n && t.n + t.nrhs <= INT_MAX - TILE;

    logic integer Order(struct task t) = \min(t.m, t.n);
    logic integer Panels(struct task t) = \max(t.m / TILE + 1, t.n / (TILE / 2) + 3);

    predicate Laid(struct layout at, struct task t) =
      \let k = Order(t); \let width = t.n + t.nrhs;
      TILE * (Size(k, Panels(t)) + TILE) <= at.vectors && Size(t.m, t.n) <= at.vectors && Size(t.m, width) <= at.vectors && Size(t.n, k) <= at.vectors &&
      at.triangle == at.vectors + 3 * ENTRY * (k + TILE) + 2 * ENTRY * (t.n + TILE) &&
      at.scales == at.triangle + Size(k, k) && at.errors == at.scales + 2 * width + 2 * k &&
      at.best == at.errors + 2 * width && at.trial == at.best + Size(t.n, t.nrhs) + t.nrhs &&
      at.matrix == at.trial + Size(t.n, t.nrhs) + t.nrhs && at.sides == at.matrix + Size(2 * t.n, k) &&
      at.given == at.sides + Size(2 * k, t.nrhs) && at.exchanged == at.given + Size(2 * k, width) &&
      at.end == at.exchanged + Size(2 * k, width) &&
      0 <= at.vectors && at.triangle <= at.scales && at.best + t.nrhs <= at.trial <= at.matrix - t.nrhs &&
      at.matrix <= at.sides <= at.given <= at.exchanged <= at.end;

    // The three arrays of a workspace.
    predicate Arrays(struct task t, double *doubles, integer count, int *ints, short *shorts) =
      Writable(doubles, count) && \valid(ints + (0 .. 2 * t.n - 1)) && \valid(shorts + (0 .. 3 * t.n + 2 * t.nrhs - 1));
*/

/*@ requires task: Refinable(t);
    assigns \nothing;
    ensures panels: \result == Panels(t);
    ensures enough: t.m <= TILE * \result && 2 * t.n + 2 * TILE <= TILE * \result;
*/
static int panels_of(struct task t)
{
    return larger(t.m / TILE + 1, t.n / (TILE / 2) + 3);
}

/*@ assigns \nothing;
    ensures longer: \result == \max(size, other);
*/
static long long longer(long long size, long long other)
{
    return size > other ? size : other;
}

/*@ requires task: Refinable(t);
    assigns \nothing;
    ensures laid: 0 <= \result.end <= MOST_DOUBLES && (\result.end < MOST_DOUBLES ==> Laid(\result, t));
*/
static struct layout layout_of(struct task t)
{
    const int k = smaller(t.m, t.n);
    const long long width = (long long)t.n + t.nrhs;
    const long long panels = TILE * (limited(size_of(k, panels_of(t))) + TILE);
    const long long answer = limited(size_of(t.n, t.nrhs)) + t.nrhs;
    const long long tableau = limited(size_of(2 * k, t.n + t.nrhs));
    /* The matrix holds the panels, or A, or A and B, or the equations. */
    const long long columns = longer(size_of(t.m, t.n), size_of(t.m, t.n + t.nrhs));
    const long long vectors = longer(panels, limited(longer(columns, size_of(t.n, k))));
    const long long triangle =
        vectors + 3LL * ENTRY * (k + TILE) + 2LL * ENTRY * ((long long)t.n + TILE);
    const long long scales = triangle + limited(size_of(k, k));
    const long long errors = scales + 2 * width + 2LL * k;
    const long long best = errors + 2 * width;
    const long long matrix = best + 2 * answer;
    const long long sides = matrix + limited(size_of(2 * t.n, k));
    const long long given = sides + limited(size_of(2 * k, t.nrhs));
    return (struct layout){.vectors = vectors,
                           .triangle = triangle,
                           .scales = scales,
                           .errors = errors,
                           .best = best,
                           .trial = best + answer,
                           .matrix = matrix,
                           .sides = sides,
                           .given = given,
                           .exchanged = given + tableau,
                           .end = limited(given + 2 * tableau)};
}

/*@ requires task: Refinable(t) && Laid(at, t) && Writable(doubles, at.end);
    assigns \result \from t, at, doubles;
    ensures scratch: Scratch(\result) && \result.rank == Order(t) && \result.columns == t.n;
    ensures holds: Holds(\result, t.m, t.n, 0) && Holds(\result, t.n, Order(t), 1);
    ensures places: \result.matrix == doubles && \result.size == at.vectors && \result.x == doubles + at.vectors &&
      \result.triangle == doubles + at.triangle;
*/
static struct scratch scratch_in(struct task t, struct layout at, double *doubles)
{
    const int k = smaller(t.m, t.n);
    const long long length = ENTRY * ((long long)k + TILE);
    double *x = doubles + at.vectors;
    double *r = x + 3 * length;
    double *before = r + ENTRY * ((long long)t.n + TILE);
    return (struct scratch){.rank = k,
                            .columns = t.n,
                            .panels = panels_of(t),
                            .size = at.vectors,
                            .matrix = doubles,
                            .x = x,
                            .c = x + length,
                            .g = x + 2 * length,
                            .r = r,
                            .before = before,
                            .triangle = doubles + at.triangle};
}

/* clang-format off */
#define OF_DOUBLES(start, count) \subset((start) + (0 .. (count) - 1), doubles + (0 .. size - 1))
#define OF_INTS(start, count) \subset((start) + (0 .. (count) - 1), ints + (0 .. 2 * t.n - 1))
#define OF_SHORTS(start, count) \subset((start) + (0 .. (count) - 1), shorts + (0 .. 3 * t.n + 2 * t.nrhs - 1))
/* clang-format on */

/*@ requires task: Refinable(t) && Inputs(t);
    requires arrays: Laid(at, t) && at.end <= size && at.end < MOST_DOUBLES && Arrays(t, doubles, size, ints, shorts);
    assigns \result \from t, at, doubles, ints, shorts;
    ensures fits: Fits(\result.data, \result.scratch);
    ensures for_equations: Equations(\result.equations, \result.data, \result.scratch);
    ensures for_tableau: TableauRoom(\result.tableau, \result.data) && \result.tableau.places == \result.equations.order;
    ensures for_answers: Answer(\result.best, \result.data) && Answer(\result.trial, \result.data);
    ensures sizes: \result.data.m == t.m && \result.data.n == t.n && \result.data.nrhs == t.nrhs;
    ensures places: \result.scratch.matrix == doubles && Size(t.m, t.n + t.nrhs) <= \result.scratch.size <= at.end &&
      \result.best.x == doubles + at.best + t.nrhs;
    ensures scratch: \let w = \result.scratch;
      OF_DOUBLES(w.matrix, w.size) && OF_DOUBLES(w.x, VectorsSize(w)) && OF_DOUBLES(w.triangle, Size(w.rank, w.rank));
    ensures data: \let d = \result.data;
      OF_DOUBLES(d.scales, 2 * Width(d)) && OF_SHORTS(d.exponents, Width(d)) && OF_INTS(d.order, d.n);
    ensures matrix: \let a = \result.equations.matrix; OF_DOUBLES(a.at, PairsSize(a));
    ensures sides: \let a = \result.equations.sides; OF_DOUBLES(a.at, PairsSize(a));
    ensures scales: \let e = \result.equations; OF_DOUBLES(e.scales, 2 * e.sides.rows);
    ensures their_numbers: \let e = \result.equations;
      OF_SHORTS(e.shifts, e.sides.rows + e.sides.columns) && OF_SHORTS(e.exponents, e.sides.rows) && OF_INTS(e.order, e.matrix.rows);
    ensures given: \let a = \result.tableau.given; OF_DOUBLES(a.at, PairsSize(a));
    ensures exchanged: \let a = \result.tableau.exchanged; OF_DOUBLES(a.at, PairsSize(a));
    ensures errors: \let b = \result.tableau; OF_DOUBLES(b.errors, b.given.columns) && OF_DOUBLES(b.doubts, b.given.columns);
    ensures best: \let a = \result.best; OF_DOUBLES(a.x, Size(a.n, a.nrhs)) && OF_DOUBLES(a.errors, a.nrhs);
    ensures trial: \let a = \result.trial; OF_DOUBLES(a.x, Size(a.n, a.nrhs)) && OF_DOUBLES(a.errors, a.nrhs);
*/
static struct workspace workspace_in(struct task t, struct layout at, double *doubles, int *ints,
                                     short *shorts) /*@ ghost (long long size) */
{
    const int k = smaller(t.m, t.n);
    const int width = t.n + t.nrhs;
    const struct data data = {.m = t.m,
                              .n = t.n,
                              .nrhs = t.nrhs,
                              .a = t.a,
                              .ld = t.m,
                              .b = t.b,
                              .weights = t.weights,
                              .exponents = shorts,
                              .scales = doubles + at.scales,
                              .order = ints};
    const struct equations equations = {{doubles + at.matrix, t.n, k},
                                        {doubles + at.sides, k, t.nrhs},
                                        shorts + width + k,
                                        shorts + width,
                                        doubles + at.scales + 2LL * width,
                                        ints + t.n};
    /*@ assert arrays: Pairs(equations.matrix, t.n, k) && Pairs(equations.sides, k, t.nrhs); */
    const struct tableau tableau = {{doubles + at.given, k, width},
                                    {doubles + at.exchanged, k, width},
                                    ints + t.n,
                                    doubles + at.errors,
                                    doubles + at.errors + width};
    /*@ assert tableaux: Pairs(tableau.given, 0, 0) && Pairs(tableau.exchanged, 0, 0); */
    const struct answer best = {t.n, t.nrhs, doubles + at.best + t.nrhs, doubles + at.best};
    const struct answer trial = {t.n, t.nrhs, doubles + at.trial + t.nrhs, doubles + at.trial};
    return (struct workspace){data, scratch_in(t, at, doubles), equations, tableau, best, trial};
}
