/* What the checker proves of A alone. For every true A, Q = A1 S is nearly orthonormal, and A1 W is nearly A2. */

/* The true Q is within alpha of orthonormal columns, so gain = 1 / (1 - alpha) bounds the norm of its pseudo-inverse.
 * Nothing is known unless `gain` is finite. */
struct basis {
    double alpha;
    double gain;
    double rho; /* >= |A1 W - A2| >= sigma(rank + 1) */
};

/* clang-format off */
#define IS_BASIS(p, q) (A_IS_TAME(p) && IS_MEASURED(p) && IsBasis(Posed(p), (q).alpha, (q).rho) && Covers((q).gain, Amplified((q).alpha)))
/* clang-format on */

struct attempt {
    bool measured;
    double alpha;
};

/* Also measures the columns and the rows. */
/*@ requires problem: Problem(p) && (care == PLAINLY || care == CAREFULLY);
    requires usable: VALUE(IS_USABLE(p));
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures measured: VALUE(\result.measured != 0 ==> IS_MEASURED(p) && Dominates(Named(p, PRODUCTS), Deviations(Posed(p), PLAINLY), p.n));
    ensures alpha: VALUE(\abs(\result.alpha) < 1 ==> \result.measured != 0 && IsSound(Posed(p), \result.alpha));
*/
static struct attempt find_alpha(struct problem p, int care)
{
    const double defect = find_defect(p, care);
    const bool measured = measure(p);
    const double error =
        measured ? error_of_q(p, care, (care == PLAINLY) ? PRODUCTS : SPREADS) : INFINITE;
    return (struct attempt){measured, plus(defect, error)};
}

/* clang-format off */
#define COVERS_MISFITS(sum, k, rows) Covers(sum, SQUARE(Misfits(Posed(p), k), 0, rows))
/* clang-format on */

/* Adds the squares of column c of a tile of A1 W - A2. */
/*@ requires tile: Problem(p) && 0 < rows <= LANES && 0 <= top <= p.m - rows && 0 <= c < WIDTH && 0 <= k < p.n;
    requires combined: VALUE(\forall integer l; 0 <= l < rows ==>
      WITHIN(combined.at[c][l], 0x1p31 * TERM) && IsCombined(Posed(p), PLAINLY, top + l, k, combined.at[c][l]));
    requires sum: VALUE(A_IS_TAME(p) && COVERS_MISFITS(before, k, top));
    assigns \nothing;
    ensures covers: VALUE(COVERS_MISFITS(\result, k, top + rows));
*/
STEP static double add_misfits(struct problem p, double before, struct tile combined, int c,
                               int top, int rows, int k)
{
    double sum = before;
    /*@ loop invariant 0 <= l <= rows;
        loop invariant covers: VALUE(COVERS_MISFITS(sum, k, top + l));
        loop assigns l, sum;
        loop variant rows - l;
    */
    for (int l = 0; l < rows; l++) {
        const double size = distance(combined.at[c][l], a_entry(p, top + l, k));
        /*@ assert entry: VALUE(Covers(size, Entry(Misfits(Posed(p), k), top + l))); */
        sum = plus(sum, times(size, size));
    }
    return sum;
}

/* The squared norms of so many columns of A1 W - A2, for the data as given and but for rounding. */
/*@ requires columns: Problem(p) && 0 < columns <= WIDTH && 0 <= first <= p.n - columns;
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    assigns \nothing;
    ensures covers: VALUE(\forall integer c; 0 <= c < columns ==> COVERS_MISFITS(\result.at[c], first + c, p.m));
*/
VECTORISED KERNEL static struct tile_row misfit_squares(struct problem p, int first, int columns)
{
    struct tile_row sums = {{0.0, 0.0, 0.0, 0.0}};
    int top = 0;
    /*@ loop invariant 0 <= top <= p.m;
        loop invariant covers: VALUE(\forall integer k; 0 <= k < columns ==> COVERS_MISFITS(sums.at[k], first + k, top));
        loop assigns top, sums;
        loop variant p.m - top;
    */
    while (top < p.m) {
        const int rows = smaller(LANES, p.m - top);
        const struct tile combined = combined_tile(p, top, rows, first, columns);
        /*@ loop invariant 0 <= c <= columns;
            loop invariant done: VALUE(\forall integer k; 0 <= k < c ==> COVERS_MISFITS(sums.at[k], first + k, top + rows));
            loop invariant to_do: VALUE(\forall integer k; c <= k < columns ==> COVERS_MISFITS(sums.at[k], first + k, top));
            loop assigns c, sums;
            loop variant columns - c;
        */
        for (int c = 0; c < columns; c++) {
            sums.at[c] = add_misfits(p, sums.at[c], combined, c, top, rows, first + c);
        }
        top += rows;
    }
    return sums;
}

/*@ requires problem: Problem(p);
    requires tame: VALUE(A_IS_TAME(p) && HELPER_IS_TAME(p));
    requires deviations: VALUE(Dominates(Named(p, PRODUCTS), Deviations(Posed(p), PLAINLY), p.n));
    assigns \nothing;
    ensures rho: VALUE(IsProper(\result) && (IsNumber(\result) ==> IsRho(Posed(p), \result)));
*/
static double find_rho(struct problem p)
{
    double sum = 0.0;
    int k = p.rank;
    /*@ loop invariant p.rank <= k <= p.n;
        loop invariant covers: VALUE(Covers(sum, SQUARE(RestSizes(Posed(p), Named(p, PRODUCTS)), p.rank, k)));
        loop assigns k, sum;
        loop variant p.n - k;
    */
    while (k < p.n) {
        const int first = k;
        const int columns = smaller(WIDTH, p.n - first);
        const struct tile_row squares = misfit_squares(p, first, columns);
        /*@ loop invariant first <= k <= first + columns;
            loop invariant covers: VALUE(Covers(sum, SQUARE(RestSizes(Posed(p), Named(p, PRODUCTS)), p.rank, k)));
            loop assigns k, sum;
            loop variant first + columns - k;
        */
        for (; k < (first + columns); k++) {
            /*@ assert square: VALUE(COVERS_MISFITS(squares.at[k - first], k, p.m)); */
            const double misfit = root(squares.at[k - first]);
            const double error = column_error(p, PLAINLY, PRODUCTS, k);
            const double size = plus(plus(misfit, error), get(p, PRODUCTS, k));
            /*@ assert column: VALUE(Covers(size, Entry(RestSizes(Posed(p), Named(p, PRODUCTS)), k))); */
            sum = plus(sum, times(size, size));
        }
    }
    return root(sum);
}

/* The plain sums serve unless their rounding may be a large part of alpha, as from a condition near 1e13. */
/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures rho: VALUE(IsProper(\result.rho) && (IsNumber(\result.rho) ==> IsRho(Posed(p), \result.rho)));
    ensures basis: VALUE(IsNumber(\result.gain) ==> IS_BASIS(p, \result));
*/
static struct basis check_basis(struct problem p)
{
    struct attempt found = {false, INFINITE};
    if (is_usable(p)) {
        found = find_alpha(p, PLAINLY);
        if (found.measured && !(found.alpha <= 0x1p-4)) {
            found = find_alpha(p, CAREFULLY);
        }
    }
    const double rho = found.measured ? find_rho(p) : INFINITE;
    return (struct basis){found.alpha, is_tame(rho) ? amplified(found.alpha) : INFINITE, rho};
}

/* A lower bound on the least singular value of A1. */
/*@ requires problem: Problem(p);
    requires basis: VALUE(IsNumber(q.gain) ==> IS_BASIS(p, q));
    assigns \nothing;
    ensures least: VALUE(IsLeast(Posed(p), \result));
*/
static double least_singular_value(struct problem p, struct basis q)
{
    const bool known = is_tame(q.gain) && (p.rank > 0);
    return known ? inverse_below(times(q.gain, vector_norm(p, ROW_NORMS, p.rank))) : 0.0;
}
