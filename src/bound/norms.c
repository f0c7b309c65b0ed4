/* Upper bounds on norms. */

/* A long sum is dealt into so many. That lets a compiler use vector registers without changing a bit. */
#define LANES 8

/* clang-format off */
/* The sum of the lanes from l on. */
#define FROM(lane, l, k) ((l) <= (k) ? (real)(lane)[k] : 0.0)
#define TAIL(lane, l) (FROM(lane, l, 0) + FROM(lane, l, 1) + FROM(lane, l, 2) + FROM(lane, l, 3) + \
                       FROM(lane, l, 4) + FROM(lane, l, 5) + FROM(lane, l, 6) + FROM(lane, l, 7))
/* clang-format on */

/* Whether the first `used` entries are tame. Counting them is quicker than stopping at the first that is not. */
/*@ requires vector: 0 <= used <= n && Readable(x, n);
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> AllTame(Vec(x, n), used));
*/
VECTORISED KERNEL static bool all_tame(const double *x, int used) /*@ ghost (int n) */
{
    long long count = 0;
    /*@ loop invariant 0 <= count <= i <= used;
        loop invariant tame: VALUE(count == i ==> AllTame(Vec(x, n), i));
        loop assigns i, count;
        loop variant used - i;
    */
    for (int i = 0; i < used; i++) {
        count += is_tame(x[i]) ? 1 : 0;
    }
    return count == used;
}

/* Whether the first `count` columns of a matrix are tame. */
/*@ requires matrix: Shaped(a, a.rows, a.columns) && 0 <= count <= a.columns;
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> IsTameMatrix(MAT(a), a.rows, count));
*/
static bool matrix_is_tame(struct matrix a, int count)
{
    int j = 0;
    /*@ loop invariant 0 <= j <= count;
        loop invariant tame: VALUE(\forall integer k; 0 <= k < j ==> AllTame(COLUMN(a, k), a.rows));
        loop assigns j;
        loop variant count - j;
    */
    while ((j < count) && all_tame(column(a, j), a.rows) /*@ ghost (a.rows) */) {
        j++;
    }
    return j == count;
}

/*@ requires vector: Problem(p) && 0 <= name < VECTORS;
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> AllTame(Named(p, name), Length(p, name)));
*/
STEP static bool vector_is_tame(struct problem p, int name)
{
    const struct vector v = named(p, name);
    return all_tame(v.at, v.length) /*@ ghost (v.length) */;
}

/* sum + x(i)^2. */
/*@ requires entry: 0 <= i < used <= n && Readable(x, n);
    requires operands: VALUE(0 <= sum <= 0x1p34 * TERM && AllTame(Vec(x, n), used));
    assigns \nothing;
    ensures range: VALUE(0 <= \result <= sum + TERM / 2);
    ensures adds: VALUE(SQUARE(Vec(x, n), 0, i + 1) - SQUARE(Vec(x, n), 0, i) <= \result - sum);
*/
STEP static double add_square(double sum, const double *x, int i) /*@ ghost (int used, int n) */
{
    /*@ assert entry: VALUE(x[i] == Entry(Vec(x, n), i)); */
    const double size = fabs(x[i]);
    return above(sum + product(size, size));
}

/* The sum of the first `count` squares, which fill the lanes evenly. */
/*@ requires vector: 0 <= count <= used <= n && count % LANES == 0 && Readable(x, n);
    requires tame: VALUE(AllTame(Vec(x, n), used));
    assigns \nothing;
    ensures covers: VALUE(0 <= \result <= 0x1p33 * TERM && SQUARE(Vec(x, n), 0, count) <= \result);
*/
VECTORISED KERNEL static double square_in_lanes(const double *x,
                                                int count) /*@ ghost (int used, int n) */
{
    double lane[LANES];
    /*@ loop invariant 0 <= l <= LANES;
        loop invariant clear: VALUE(\forall integer k; 0 <= k < l ==> WITHIN(lane[k], 0));
        loop assigns l, lane[0 .. LANES - 1];
        loop variant LANES - l;
    */
    for (int l = 0; l < LANES; l++) {
        lane[l] = 0.0;
    }
    /*@ loop invariant 0 <= i <= count && i % LANES == 0;
        loop invariant range: VALUE(\forall integer k; 0 <= k < LANES ==> 0 <= lane[k] <= i * (TERM / 16));
        loop invariant covers: VALUE(SQUARE(Vec(x, n), 0, i) <= TAIL(lane, 0));
        loop assigns i, lane[0 .. LANES - 1];
        loop variant count - i;
    */
    for (int i = 0; i < count; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant range: VALUE(\forall integer k; 0 <= k < LANES ==> 0 <= lane[k] <= (k < l ? i + LANES : i) * (TERM / 16));
            loop invariant covers: VALUE(SQUARE(Vec(x, n), 0, i + l) <= TAIL(lane, 0));
            loop assigns l, lane[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[l] = add_square(lane[l], x, i + l) /*@ ghost (used, n) */;
        }
    }
    double sum = 0.0;
    /*@ loop invariant 0 <= l <= LANES;
        loop invariant range: VALUE(0 <= sum <= l * (0x1p30 * TERM));
        loop invariant covers: VALUE(SQUARE(Vec(x, n), 0, count) <= sum + TAIL(lane, l));
        loop assigns l, sum;
        loop variant LANES - l;
    */
    for (int l = 0; l < LANES; l++) {
        sum = above(sum + lane[l]);
    }
    return sum;
}

/* The norm of the first `used` entries. It is infinite unless they are tame. */
/*@ requires vector: 0 <= used <= n && Readable(x, n);
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Norm(Vec(x, n), 0, used)));
    ensures tame: VALUE(IsNumber(\result) ==> AllTame(Vec(x, n), used));
*/
static double norm_of(const double *x, int used) /*@ ghost (int n) */
{
    double norm = INFINITE;
    if (all_tame(x, used) /*@ ghost (n) */) {
        /* A short sum gains nothing from lanes. */
        const int even = (used < (2 * LANES)) ? 0 : (used - (used % LANES));
        double sum = (even > 0) ? square_in_lanes(x, even) /*@ ghost (used, n) */ : 0.0;
        /*@ loop invariant even <= i <= used;
            loop invariant covers: VALUE(0 <= sum <= (0x1p33 + i) * TERM && SQUARE(Vec(x, n), 0, i) <= sum);
            loop assigns i, sum;
            loop variant used - i;
        */
        for (int i = even; i < used; i++) {
            sum = add_square(sum, x, i) /*@ ghost (used, n) */;
        }
        norm = root(sum);
    }
    return norm;
}

/*@ requires vector: Problem(p) && 0 <= name < VECTORS && 0 <= used <= Length(p, name);
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Norm(Named(p, name), 0, used)));
    ensures tame: VALUE(IsNumber(\result) ==> AllTame(Named(p, name), used));
*/
STEP static double vector_norm(struct problem p, int name, int used)
{
    const struct vector v = named(p, name);
    return norm_of(v.at, used) /*@ ghost (v.length) */;
}

/* The norm of column j of a matrix that has m rows, or stands for them with fewer. */
/*@ requires column: Shaped(a, a.rows, a.columns) && 0 <= j < a.columns && a.rows <= m;
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Norm(Column(Repeated(MAT(a), a.rows, m), j), 0, m)));
*/
static double column_norm(struct matrix a, int j, int m)
{
    double norm = 0.0;
    if (a.rows == m) {
        norm = norm_of(column(a, j), m) /*@ ghost (m) */;
    } else if (a.rows > 0) {
        const double size = fabs(entry(a, 0, j));
        double sum = 0.0;
        /*@ loop invariant 0 <= i <= m;
            loop invariant covers: VALUE(Covers(sum, SQUARE(Column(Repeated(MAT(a), a.rows, m), j), 0, i)));
            loop assigns i, sum;
            loop variant m - i;
        */
        for (int i = 0; i < m; i++) {
            sum = plus(sum, times(size, size));
        }
        norm = root(sum);
    } else {
        /* It is a column of zeros. */
    }
    return norm;
}

/* The sum of |x(i) y(i)| over the first `used` entries of two vectors. */
/*@ requires vectors: Problem(p) && 0 <= x < VECTORS && 0 <= y < VECTORS && 0 <= used <= Length(p, x) && used <= Length(p, y);
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Weighted(Named(p, x), Named(p, y), used)));
*/
STEP static double weighted(struct problem p, int x, int y, int used)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= i <= used;
        loop invariant covers: VALUE(Covers(sum, DOT(SizesOf(Named(p, x)), SizesOf(Named(p, y)), 0, i)));
        loop assigns i, sum;
        loop variant used - i;
    */
    for (int i = 0; i < used; i++) {
        sum = plus(sum, times(fabs(get(p, x, i)), fabs(get(p, y, i))));
    }
    return sum;
}

/* The norm of entries lo to hi - 1 of row i of the helper. */
/*@ requires row: Problem(p) && 0 <= i < p.rank && i <= lo <= hi <= p.n;
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Norm(HELPER_ROW(p, i), lo, hi)));
*/
static double row_norm(struct problem p, int i, int lo, int hi)
{
    double sum = 0.0;
    /*@ loop invariant lo <= k <= hi;
        loop invariant covers: VALUE(Covers(sum, SQUARE(HELPER_ROW(p, i), lo, k)));
        loop assigns k, sum;
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        const double size = fabs(helper_entry(p, i, k));
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}
