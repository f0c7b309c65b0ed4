/* The corrections of x0 and z. Any values give a true bound, so all that is proved of these is what they leave alone. */

/* clang-format off */
#define CORRECTS(i, end) loop invariant kept: VALUE(KEPT(p, X_HIGH, SPARE)); COUNTS(i, end, WORK(p))
/* clang-format on */

/* x + y, or infinity if either is out of range. */
/*@ assigns \nothing; */
static double guess_sum(double x, double y)
{
    return ((fabs(x) <= MOST_TERM) && (fabs(y) <= MOST_TERM)) ? (x + y) : INFINITE;
}

/* Takes `step` from entry i of a pair, unless something is out of range. */
/*@ requires entry: Problem(p) && (name == X_HIGH || name == Z_HIGH) && 0 <= i < Length(p, name);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, name, name + 1));
*/
static void move(struct problem p, int name, int i, double step)
{
    const double high = get(p, name, i);
    const double low = get(p, name + 1, i);
    if (is_tame(high) && is_tame(low) && is_tame(step)) {
        const struct carried next = carry(high, low - step);
        set_pair(p, name, i, next.sum, next.rest);
    }
}

/* PRODUCTS has by how much A1'A1 z exceeds the first entries of x0, and S S' is near the inverse of that matrix. */
/*@ requires problem: Problem(p) && p.rank < p.n;
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, Z_HIGH, SPARE));
*/
static void correct_z(struct problem p)
{
    (void)find_coordinates(p);
    /*@ loop invariant kept: VALUE(KEPT(p, Z_HIGH, SPARE));
        COUNTS(i, p.rank, WORK(p)); */
    for (int i = 0; i < p.rank; i++) {
        move(p, Z_HIGH, i, lifted(p, i).mid);
    }
}

/* Starts from x0 = x, which is in the order of A's own columns. */
/*@ requires start: Problem(p) && Readable(x, p.n);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, X_HIGH, SPARE));
*/
static void start_from(struct problem p, const double *x)
{
    /*@ CORRECTS(k, p.n); */
    for (int k = 0; k < p.n; k++) {
        const double value = x[pivot(p.jpvt, k) /*@ ghost (p.n) */];
        set_pair(p, X_HIGH, k, value, 0.0);
        set(p, PRODUCTS, k, -value);
    }
    if (p.rank < p.n) {
        /*@ CORRECTS(i, p.rank); */
        for (int i = 0; i < p.rank; i++) {
            set_pair(p, Z_HIGH, i, 0.0, 0.0);
        }
        correct_z(p);
    }
}

/* PRODUCTS has f = A'A1 z - x0. This corrects z, and leaves W'f1 - f2 in the place of f2, for correct_x. With
 * N = [-W; I], that is near N' times the error of x0. */
/*@ requires problem: Problem(p) && p.rank < p.n;
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, Z_HIGH, SPARE));
*/
static void use_offset(struct problem p)
{
    /*@ loop invariant p.rank <= k;
        loop invariant kept: VALUE(KEPT(p, Z_HIGH, SPARE));
        COUNTS(k, p.n, WORK(p)); */
    for (int k = p.rank; k < p.n; k++) {
        set(p, PRODUCTS, k, across(p, k).mid);
    }
    correct_z(p);
}

/* The error e has [I W] e = S d, and N'e = v, which follows the first entries of PRODUCTS. So e is [w; W'w + v],
 * where (I + W W') w = S d - W v. The helper's U'U is near the inverse of that matrix. */
/*@ requires problem: Problem(p) && p.rank < p.n;
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, X_HIGH, SPARE));
*/
static void find_shortest_step(struct problem p)
{
    /*@ CORRECTS(i, p.rank); */
    for (int i = 0; i < p.rank; i++) {
        const double of_fit = get(p, PRODUCTS, i);
        const double of_v = sum_along(p, i, 0, p.rank, p.n, PRODUCTS).mid;
        set(p, PRODUCTS, i, guess_sum(of_fit, -of_v));
    }
    /*@ CORRECTS(i, p.rank); */
    for (int i = 0; i < p.rank; i++) {
        set(p, SPARE, i, sum_along(p, i, p.n, i, p.rank, PRODUCTS).mid);
    }
    /*@ CORRECTS(i, p.rank); */
    for (int i = 0; i < p.rank; i++) {
        set(p, PRODUCTS, i, sum_down(p, p.n + i, i + 1, SPARE).mid);
    }
    /*@ loop invariant p.rank <= k;
        CORRECTS(k, p.n); */
    for (int k = p.rank; k < p.n; k++) {
        const double of_w = sum_down(p, k, p.rank, PRODUCTS).mid;
        set(p, PRODUCTS, k, guess_sum(of_w, get(p, PRODUCTS, k)));
    }
}

/* Takes from x0 the error that the last check has found. */
/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, X_HIGH, SPARE));
*/
static void correct_x(struct problem p)
{
    /*@ CORRECTS(i, p.rank); */
    for (int i = 0; i < p.rank; i++) {
        set(p, PRODUCTS, i, lifted(p, i).mid);
    }
    if (p.rank < p.n) {
        find_shortest_step(p);
    }
    /*@ CORRECTS(k, p.n); */
    for (int k = 0; k < p.n; k++) {
        move(p, X_HIGH, k, get(p, PRODUCTS, k));
    }
    if (p.rank < p.n) {
        correct_z(p);
    }
}
