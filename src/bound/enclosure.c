/* One check of x0, against column j of B. With d in COORDINATES, the error e of x0 has [I W] e = S (d + w), for the
 * true W and some small w. At full rank that is e itself. */

struct enclosure {
    double loose; /* >= |w|; if it is infinite, nothing is known */
    double size;  /* >= |d| + loose */
    double whole; /* >= |e|, below full rank */
};

/* clang-format off */
#define X0(p) PAIR(p, X_HIGH)
#define IS_ENCLOSED(p, q, j, e) (IS_BASIS(p, q) && IsFit(Posed(p), j, X0(p), Named(p, COORDINATES), (e).loose) && \
    Covers((e).size, Norm(Named(p, COORDINATES), 0, (p).rank) + (e).loose) && \
    ((p).rank < (p).n && IsNumber((e).whole) ==> IsWhole(Posed(p), j, X0(p), (e).whole)))
/* clang-format on */

/* How far x0 is from the row space. y is within `gap` of A1 z, so A'y is nearly in that space, and
 * f = A'y - x0 is left in PRODUCTS. */
/*@ requires problem: Problem(p) && p.rank < p.n;
    requires basis: VALUE(IS_BASIS(p, q));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, SPARE));
    ensures offset: VALUE(IsNumber(\result) ==> IsOffset(Posed(p), X0(p), \result));
*/
static double find_offset(struct problem p, struct basis q)
{
    const double gap = multiply(p, Z_HIGH, NO_SIDE);
    const double size = image_norm(p);
    double offset = INFINITE;
    if (is_tame(gap) && is_tame(size) && are_tame(named_pairs(p, X_HIGH))) {
        const double rounding = root(cross(p, p.n, true).square);
        const double uncertain = times(vector_norm(p, SPREADS, p.n), size);
        const double error = plus(rounding, uncertain);
        /*@ assert f: VALUE(IsNumber(error) ==> IsCrossed(Posed(p), PAIR(p, IMAGE_HIGH), X0(p), Named(p, PRODUCTS), error)); */
        offset = plus(plus(error, drift(p, q)), times(q.rho, gap));
    }
    return offset;
}

/* With r in IMAGE, puts d = S'A1'r into COORDINATES. Returns the norm of its error, for every true A. */
/*@ requires problem: Problem(p);
    requires measured: VALUE(A_IS_TAME(p) && IS_MEASURED(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, SPARE));
    ensures projected: VALUE(IsNumber(\result) ==> IsProjected(Posed(p), \old(PAIR(p, IMAGE_HIGH)), Named(p, COORDINATES), \result));
*/
static double project(struct problem p)
{
    const double size = image_norm(p);
    double error = INFINITE;
    if (is_tame(size)) {
        const double uncertain = times(weighted(p, SPREADS, ROW_NORMS, p.rank), size);
        const double of_products = plus(cross(p, p.rank, false).weighted, uncertain);
        /*@ assert products: VALUE(IsNumber(of_products) ==>
              IsProjected(Posed(p), \at(PAIR(p, IMAGE_HIGH), Pre), Across(Posed(p), Named(p, PRODUCTS)), of_products)); */
        error = plus(of_products, find_coordinates(p));
    }
    return error;
}

/* The norm of the uncertainty of column j of B. */
/*@ requires side: Problem(p) && 0 <= j < p.b.high.columns;
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, SideSpread(Posed(p), j)));
*/
static double side_spread(struct problem p, int j)
{
    /*@ UNPACK(p); */
    const double relative = times(fabs(p.uncertainty), column_norm(p.b.high, j, p.m));
    return plus(relative, column_norm(p.b.tolerance, j, p.m));
}

/* Q'Q (d + w) is the true Q'r, and Q'Q is within 4 alpha of I. An error of r itself is magnified only once. */
/*@ requires side: Problem(p) && 0 <= j < p.b.high.columns;
    requires basis: VALUE(IS_BASIS(p, q));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, SPARE));
    ensures fit: VALUE(IsNumber(\result.loose) ==> IsFit(Posed(p), j, X0(p), Named(p, COORDINATES), \result.loose) &&
      Covers(\result.size, Norm(Named(p, COORDINATES), 0, p.rank) + \result.loose));
    ensures whole: VALUE(IsInfinity(\result.whole));
*/
static struct enclosure find_fit(struct problem p, struct basis q, int j)
{
    const double of_b = side_spread(p, j);
    const double of_r = multiply(p, X_HIGH, j);
    const double of_d = project(p);
    const double size = vector_norm(p, COORDINATES, p.rank);
    const double twice = plus(q.alpha, q.alpha);
    const double left = plus(of_d, times(plus(twice, twice), size));
    const double loose = times(q.gain, plus(times(q.gain, left), plus(of_r, of_b)));
    return (struct enclosure){loose, plus(size, loose), INFINITE};
}

/*@ requires side: Problem(p) && 0 <= j < p.b.high.columns;
    requires basis: VALUE(IS_BASIS(p, q));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, Z_HIGH, SPARE));
    ensures enclosed: VALUE(IsNumber(\result.loose) ==> IS_ENCLOSED(p, q, j, \result));
*/
static struct enclosure check_x0(struct problem p, struct basis q, int j)
{
    double offset = INFINITE;
    if (p.rank < p.n) {
        offset = find_offset(p, q);
        use_offset(p);
    }
    struct enclosure e = find_fit(p, q, j);
    e.whole = plus(times(vector_norm(p, ROW_NORMS, p.rank), e.size), offset);
    return e;
}

/* The error of x0 in a kept place. The dropped columns reach it only through its row of W. */
/*@ requires entry: Problem(p) && 0 <= k < p.rank;
    assigns \nothing;
    ensures error: VALUE(IS_ENCLOSED(p, q, j, e) && IsNumber(\result.rad) ==> IsError(Posed(p), j, X0(p), k, \result.mid, \result.rad));
*/
static struct ball kept_error(struct problem p, struct basis q, struct enclosure e,
                              int k) /*@ ghost (int j) */
{
    const struct ball step = lifted(p, k);
    const double norm = get(p, ROW_NORMS, k);
    /*@ assert norm: VALUE(IS_MEASURED(p) ==> Covers(norm, Entry(RowNorms(Posed(p)), k))); */
    double rad = plus(step.rad, times(norm, e.loose));
    if (p.rank < p.n) {
        const double reach = plus(row_norm(p, k, p.rank, p.n), times(times(q.gain, q.rho), norm));
        /*@ assert reach: VALUE(IS_BASIS(p, q) ==> Covers(reach, Reach(Posed(p), q.alpha, q.rho, k))); */
        rad = plus(rad, times(reach, e.whole));
    }
    return (struct ball){step.mid, rad};
}

/* The error of x0 in place k. */
/*@ requires entry: Problem(p) && 0 <= k < p.n;
    assigns \nothing;
    ensures error: VALUE(IS_ENCLOSED(p, q, j, e) && IsNumber(\result.rad) ==> IsError(Posed(p), j, X0(p), k, \result.mid, \result.rad));
*/
static struct ball error_of_x0(struct problem p, struct basis q, struct enclosure e,
                               int k) /*@ ghost (int j) */
{
    const struct ball own = (k < p.rank) ? kept_error(p, q, e, k) /*@ ghost (j) */ : UNKNOWN;
    return ((p.rank == p.n) || (own.rad <= e.whole)) ? own : (struct ball){0.0, e.whole};
}
