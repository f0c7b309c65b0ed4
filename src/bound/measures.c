/* The norms of the columns of A and of the rows of S. They carry the uncertainty, and the rounding of the plain sums. */

/* clang-format off */
#define IS_USABLE(p) (A_IS_TAME(p) && HELPER_IS_TAME(p) && IsRegular(Posed(p)))
/* clang-format on */

/*@ requires column: Problem(p) && 0 <= k < p.n;
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> AllTame(Column(Upper(Posed(p)), k), p.rank));
    ensures regular: VALUE(\result != 0 && k < p.rank ==> 0 < \abs(CELL(Upper(Posed(p)), k, k)));
*/
static bool helper_is_usable(struct problem p, int k)
{
    /*@ UNPACK(p); */
    return all_tame(column(p.helper, k), height_of(k, p.rank)) /*@ ghost (p.rank) */ &&
           ((k >= p.rank) || (FLOOR <= fabs(helper_entry(p, k, k))));
}

/*@ requires problem: Problem(p);
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> A_IS_TAME(p));
*/
static bool a_is_tame(struct problem p)
{
    /*@ UNPACK(p); */
    return matrix_is_tame(p.a.high, p.n) && matrix_is_tame(p.a.low, p.n);
}

/* Whether every entry of A and of [S W] may be a factor, and S has no 0 on its diagonal. */
/*@ requires problem: Problem(p);
    assigns \nothing;
    ensures usable: VALUE(\result != 0 ==> IS_USABLE(p));
*/
static bool is_usable(struct problem p)
{
    int k = 0;
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant tame: VALUE(\forall integer c; 0 <= c < k ==> AllTame(Column(Upper(Posed(p)), c), p.rank));
        loop invariant regular: VALUE(\forall integer c; 0 <= c < k && c < p.rank ==> 0 < \abs(CELL(Upper(Posed(p)), c, c)));
        loop assigns k;
        loop variant p.n - k;
    */
    while ((k < p.n) && helper_is_usable(p, k)) {
        k++;
    }
    return (k == p.n) && a_is_tame(p);
}

/* How far a true column may be from high + low, in norm; and from `high` alone, with the rounding of a plain sum. */
struct deviation {
    double spread;
    double plain;
};

/*@ requires column: Problem(p) && 0 <= k < p.n;
    requires rounding: VALUE(Covers(rounding, Rounding(p.rank)));
    assigns \nothing;
    ensures spread: VALUE(Covers(\result.spread, Entry(Deviations(Posed(p), CAREFULLY), k)));
    ensures plain: VALUE(Covers(\result.plain, Entry(Deviations(Posed(p), PLAINLY), k)));
*/
static struct deviation deviation_of(struct problem p, int k, double rounding)
{
    /*@ UNPACK(p); */
    const int j = pivot(p.jpvt, k) /*@ ghost (p.n) */;
    const double norm = column_norm(p.a.high, j, p.m);
    const double tolerance = column_norm(p.a.tolerance, j, p.m);
    const double low = column_norm(p.a.low, j, p.m);
    const double spread = plus(times(fabs(p.uncertainty), norm), tolerance);
    return (struct deviation){spread, plus(plus(spread, low), times(rounding, norm))};
}

/* Fills SPREADS, and puts the plain deviations into PRODUCTS. */
/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures spreads: VALUE(AllCover(Named(p, SPREADS), Deviations(Posed(p), CAREFULLY), p.n));
    ensures plain: VALUE(AllCover(Named(p, PRODUCTS), Deviations(Posed(p), PLAINLY), p.n));
*/
static void measure_columns(struct problem p)
{
    const double rounding = rounding_of(p.rank);
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant kept: VALUE(POSED_KEPT(p));
        loop invariant spreads: VALUE(AllCover(Named(p, SPREADS), Deviations(Posed(p), CAREFULLY), k));
        loop invariant plain: VALUE(AllCover(Named(p, PRODUCTS), Deviations(Posed(p), PLAINLY), k));
        loop assigns k, WORK(p);
        loop variant p.n - k;
    */
    for (int k = 0; k < p.n; k++) {
        const struct deviation d = deviation_of(p, k, rounding);
        set(p, SPREADS, k, d.spread);
        set(p, PRODUCTS, k, d.plain);
    }
}

/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, ROW_NORMS, ROW_NORMS));
    ensures norms: VALUE(AllCover(Named(p, ROW_NORMS), RowNorms(Posed(p)), p.rank));
*/
static void measure_rows(struct problem p)
{
    /*@ loop invariant 0 <= i <= p.rank;
        loop invariant kept: VALUE(KEPT(p, ROW_NORMS, ROW_NORMS));
        loop invariant norms: VALUE(AllCover(Named(p, ROW_NORMS), RowNorms(Posed(p)), i));
        loop assigns i, WORK(p);
        loop variant p.rank - i;
    */
    for (int i = 0; i < p.rank; i++) {
        const double norm = row_norm(p, i, i, p.rank);
        /*@ assert norm: VALUE(Covers(norm, Entry(RowNorms(Posed(p)), i))); */
        set(p, ROW_NORMS, i, norm);
    }
}

/* Both. It fails if a result is too large. */
/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(POSED_KEPT(p));
    ensures measured: VALUE(\result != 0 ==> IS_MEASURED(p) && Dominates(Named(p, PRODUCTS), Deviations(Posed(p), PLAINLY), p.n));
*/
static bool measure(struct problem p)
{
    measure_columns(p);
    measure_rows(p);
    return vector_is_tame(p, SPREADS) && vector_is_tame(p, ROW_NORMS) &&
           vector_is_tame(p, PRODUCTS);
}

/* How far column k of the true A1 [S W] may be from the computed one. `name` holds the deviations. */
/*@ requires column: Problem(p) && 0 <= k < p.n && (care == PLAINLY || care == CAREFULLY) && name == (care == PLAINLY ? PRODUCTS : SPREADS);
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Entry(ColumnErrors(Posed(p), care, Named(p, name)), k)));
*/
STEP static double column_error(struct problem p, int care, int name, int k)
{
    const int height = height_of(k, p.rank);
    double sum = 0.0;
    /*@ loop invariant 0 <= l <= height;
        loop invariant covers: VALUE(Covers(sum, DOT(SizesOf(Column(Upper(Posed(p)), k)), SizesOf(Named(p, name)), 0, l)));
        loop assigns l, sum;
        loop variant height - l;
    */
    for (int l = 0; l < height; l++) {
        sum = plus(sum, times(fabs(helper_entry(p, l, k)), fabs(get(p, name, l))));
    }
    /* Each of up to 2^31 entries may also have underflowed; or, from the long sums, be off by 2^-32. */
    return plus(sum, (care == PLAINLY) ? 0x1p-400 : 0x1p-16);
}

/* The same for all of Q. */
/*@ requires problem: Problem(p) && (care == PLAINLY || care == CAREFULLY) && name == (care == PLAINLY ? PRODUCTS : SPREADS);
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Norm(ColumnErrors(Posed(p), care, Named(p, name)), 0, p.rank)));
*/
static double error_of_q(struct problem p, int care, int name)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= k <= p.rank;
        loop invariant covers: VALUE(Covers(sum, SQUARE(ColumnErrors(Posed(p), care, Named(p, name)), 0, k)));
        loop assigns k, sum;
        loop variant p.rank - k;
    */
    for (int k = 0; k < p.rank; k++) {
        const double size = column_error(p, care, name, k);
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}
