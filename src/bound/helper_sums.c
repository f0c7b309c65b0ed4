/* Products of the helper with a vector of the workspace. They are short, so they are plain sums with a radius. */

/* clang-format off */
/* The radius is infinite, or the ball encloses t. */
#define BALL_OF(x, t) (IsNumber((x).rad) ==> SMALL(x, 0x1p33 * TERM) && ENCLOSES(x, t))
/* clang-format on */

/* Adds the product of two points, or gives up if one is too large. */
/*@ requires sum: VALUE(IsNumber(sum.rad) ==> SMALL(sum, 0x1p33 * TERM));
    assigns \nothing;
    ensures adds: VALUE(IsNumber(\result.rad) ==> IsNumber(sum.rad) && SMALL(\result, SIZE(sum) + TERM / 2) && ADDS(sum, \result, Product(x, y)));
*/
STEP static struct ball add_points(struct ball sum, double x, double y)
{
    const bool tame = is_tame(x) && is_tame(y) && (fabs(sum.rad) <= MOST_TERM);
    return tame ? ball_add_product(sum, (struct ball){x, 0.0}, (struct ball){y, 0.0}) : UNKNOWN;
}

/* The first `height` entries of column k of the helper, times a vector. */
/*@ requires column: Problem(p) && 0 <= k < 2 * p.n && 0 <= height <= p.rank && height <= k + 1 && (name == PRODUCTS || name == SPARE);
    assigns \nothing;
    ensures encloses: VALUE(BALL_OF(\result, DOT(Column(Upper(Posed(p)), k), Named(p, name), 0, height)));
*/
static struct ball sum_down(struct problem p, int k, int height, int name)
{
    struct ball sum = {0.0, 0.0};
    /*@ loop invariant 0 <= l <= height;
        loop invariant encloses: VALUE(IsNumber(sum.rad) ==> SMALL(sum, l * TERM) && ENCLOSES(sum, DOT(Column(Upper(Posed(p)), k), Named(p, name), 0, l)));
        loop assigns l, sum;
        loop variant height - l;
    */
    for (int l = 0; l < height; l++) {
        sum = add_points(sum, helper_entry(p, l, k), get(p, name, l));
    }
    return sum;
}

/* Row i of the helper, from column `first` on, times a vector: the terms lo to hi - 1 of that. */
/*@ requires row: Problem(p) && 0 <= i < p.rank && 0 <= first <= p.n && i <= lo <= hi <= Length(p, name) && hi <= p.n && 0 <= name < VECTORS;
    assigns \nothing;
    ensures encloses: VALUE(first == 0 ==> BALL_OF(\result, DOT(HELPER_ROW(p, i), Named(p, name), lo, hi)));
*/
static struct ball sum_along(struct problem p, int i, int first, int lo, int hi, int name)
{
    struct ball sum = {0.0, 0.0};
    /*@ loop invariant lo <= k <= hi;
        loop invariant range: VALUE(IsNumber(sum.rad) ==> SMALL(sum, k * TERM));
        loop invariant encloses: VALUE(IsNumber(sum.rad) && first == 0 ==> ENCLOSES(sum, DOT(HELPER_ROW(p, i), Named(p, name), lo, k)));
        loop assigns k, sum;
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        sum = add_points(sum, helper_entry(p, i, first + k), get(p, name, k));
    }
    return sum;
}

/* Entry i of S times COORDINATES. */
/*@ requires row: Problem(p) && 0 <= i < p.rank;
    assigns \nothing;
    ensures encloses: VALUE(BALL_OF(\result, Entry(Lifted(Posed(p), Named(p, COORDINATES)), i)));
*/
STEP static struct ball lifted(struct problem p, int i)
{
    return sum_along(p, i, 0, i, p.rank, COORDINATES);
}

/* With f for PRODUCTS, entry k of S'f1, followed by W'f1 - f2. */
/*@ requires entry: Problem(p) && 0 <= k < p.n;
    assigns \nothing;
    ensures encloses: VALUE(IsNumber(\result.rad) ==> ENCLOSES(\result, Entry(Across(Posed(p), Named(p, PRODUCTS)), k)));
*/
static struct ball across(struct problem p, int k)
{
    struct ball sum = sum_down(p, k, height_of(k, p.rank), PRODUCTS);
    if (k >= p.rank) {
        sum = add_points(sum, get(p, PRODUCTS, k), -1.0);
    }
    return sum;
}

/* The norm of entries lo to hi - 1 of that. */
/*@ requires entries: Problem(p) && 0 <= lo <= hi <= p.n;
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Norm(Across(Posed(p), Named(p, PRODUCTS)), lo, hi)));
*/
static double across_norm(struct problem p, int lo, int hi)
{
    double sum = 0.0;
    /*@ loop invariant lo <= k <= hi;
        loop invariant covers: VALUE(Covers(sum, SQUARE(Across(Posed(p), Named(p, PRODUCTS)), lo, k)));
        loop assigns k, sum;
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        const double size = ball_size(across(p, k));
        /*@ assert entry: VALUE(Covers(size, Entry(Across(Posed(p), Named(p, PRODUCTS)), k))); */
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* Puts S'f1 into COORDINATES, and returns the norm of its error. */
/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, COORDINATES, COORDINATES));
    ensures covers: VALUE(Covers(\result, SquareRoot(Misses(Named(p, COORDINATES), \old(Across(Posed(p), Named(p, PRODUCTS))), p.rank))));
*/
static double find_coordinates(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= k <= p.rank;
        loop invariant kept: VALUE(KEPT(p, COORDINATES, COORDINATES));
        loop invariant covers: VALUE(Covers(sum, Misses(Named(p, COORDINATES), \at(Across(Posed(p), Named(p, PRODUCTS)), Pre), k)));
        loop assigns k, sum, WORK(p);
        loop variant p.rank - k;
    */
    for (int k = 0; k < p.rank; k++) {
        const struct ball d = across(p, k);
        /*@ assert entry: VALUE(Covers(d.rad, d.mid - Entry(\at(Across(Posed(p), Named(p, PRODUCTS)), Pre), k))); */
        set(p, COORDINATES, k, d.mid);
        sum = plus(sum, times(d.rad, d.rad));
    }
    return root(sum);
}

/* How much of f, which is in PRODUCTS, can lie in the null space. The true W differs from the helper's by S times
 * something of norm gain rho. */
/*@ requires problem: Problem(p);
    requires basis: VALUE(IS_BASIS(p, q));
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, Drift(Posed(p), q.alpha, q.rho, Named(p, PRODUCTS))));
*/
static double drift(struct problem p, struct basis q)
{
    const double through_w = times(times(q.gain, q.rho), across_norm(p, 0, p.rank));
    return plus(across_norm(p, p.rank, p.n), through_w);
}
