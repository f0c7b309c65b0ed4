/* The bound on a prediction c'x. It is far below the sum of |c(k)| times the bounds of the entries, since their errors cancel. */

/*@ requires entry: Problem(p) && 0 <= i < p.points.rows && 0 <= k < p.n;
    assigns \nothing;
    ensures value: VALUE(\result == Entry(Point(Posed(p), i), k));
*/
static double point_entry(struct problem p, int i, int k)
{
    /*@ UNPACK(p); */
    return entry(p.points, i, pivot(p.jpvt, k) /*@ ghost (p.n) */);
}

/* |c'(x - x0)| for point i. */
/*@ requires point: Side(p, s) && 0 <= i < p.points.rows;
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, DOT(Point(Posed(p), i), Difference(ANSWER_OF(p, s), X0(p)), 0, p.n)));
*/
static double distance_along(struct problem p, struct side s, int i)
{
    struct ball sum = {0.0, 0.0};
    bool tame = true;
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant encloses: VALUE(tame != 0 ==> SMALL(sum, k * TERM) &&
          ENCLOSES(sum, DOT(Point(Posed(p), i), Difference(ANSWER_OF(p, s), X0(p)), 0, k)));
        loop assigns k, sum, tame;
        loop variant p.n - k;
    */
    for (int k = 0; tame && (k < p.n); k++) {
        const double c = point_entry(p, i, k);
        const struct ball moved = distance_from_x0(p, s, k);
        tame = is_tame(c) && is_tame(moved.mid) && is_tame(moved.rad);
        if (tame) {
            sum = ball_add_product(sum, (struct ball){c, 0.0}, moved);
        }
    }
    return tame ? ball_size(sum) : INFINITE;
}

/* Puts point i into PRODUCTS. */
/*@ requires point: Problem(p) && 0 <= i < p.points.rows;
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
    ensures point: VALUE(Equal(Named(p, PRODUCTS), Point(Posed(p), i)));
*/
static void load_point(struct problem p, int i)
{
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
        loop invariant point: VALUE(\forall integer l; 0 <= l < k ==> Entry(Named(p, PRODUCTS), l) == Entry(Point(Posed(p), i), l));
        loop assigns k, WORK(p);
        loop variant p.n - k;
    */
    for (int k = 0; k < p.n; k++) {
        set(p, PRODUCTS, k, point_entry(p, i, k));
    }
}

/* The error of c'x0 is (S'c1)'(d + w), and below full rank also what c sees of the null space. */
/*@ requires point: Side(p, s) && 0 <= i < p.points.rows;
    requires enclosed: VALUE(IS_ENCLOSED(p, q, j, e));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
    ensures bound: VALUE(BoundsPrediction(Posed(p), j, \old(ANSWER_OF(p, s)), i, \result));
*/
static double prediction_error(struct problem p, struct basis q, struct enclosure e, struct side s,
                               int i) /*@ ghost (int j) */
{
    const double moved = distance_along(p, s, i);
    load_point(p, i);
    double error = times(across_norm(p, 0, p.rank), e.size);
    if (p.rank < p.n) {
        error = plus(error, times(drift(p, q), e.whole));
    }
    /*@ assert error: VALUE(IsNumber(error) ==> IsErrorAlong(Posed(p), j, X0(p), Point(Posed(p), i), error)); */
    return plus(moved, error);
}

/* The same, with all that it leaves alone. */
/*@ requires point: Side(p, s) && 0 <= i < p.points.rows;
    requires enclosed: VALUE(IS_KNOWN(p, q, j, e));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
    ensures x: VALUE(X_KEPT(p, s));
    ensures others: VALUE(Equal(Vec(s.predicted, p.points.rows), \old(Vec(s.predicted, p.points.rows))));
    ensures bound: VALUE(BoundsPrediction(Posed(p), j, \old(ANSWER_OF(p, s)), i, \result));
*/
static double prediction_bound(struct problem p, struct basis q, struct enclosure e, struct side s,
                               int i) /*@ ghost (int j) */
{
    return is_tame(e.loose) ? prediction_error(p, q, e, s, i) /*@ ghost (j) */ : INFINITE;
}

/*@ requires side: Side(p, s);
    requires enclosed: VALUE(IS_KNOWN(p, q, j, e));
    assigns WORK(p), s.predicted[0 .. p.points.rows - 1];
    ensures kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS) && X_KEPT(p, s));
    ensures bounds: VALUE(BoundsPredictions(Posed(p), j, X_OF(p, s), Vec(s.predicted, p.points.rows), p.points.rows));
*/
static void bound_predictions(struct problem p, struct basis q, struct enclosure e,
                              struct side s) /*@ ghost (int j) */
{
    /*@ loop invariant 0 <= i <= p.points.rows;
        loop invariant kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS) && X_KEPT(p, s));
        loop invariant bounds: VALUE(\forall integer l; 0 <= l < i ==>
          BoundsPrediction(Posed(p), j, ANSWER_OF(p, s), l, Entry(Vec(s.predicted, p.points.rows), l)));
        loop assigns i, WORK(p), s.predicted[0 .. p.points.rows - 1];
        loop variant p.points.rows - i;
    */
    for (int i = 0; i < p.points.rows; i++) {
        const double bound = prediction_bound(p, q, e, s, i) /*@ ghost (j) */;
        set_result(s.predicted, i, bound) /*@ ghost (p, s, p.points.rows) */;
    }
}
