/* The bounds for one column x of X, from an enclosure of the error of x0. */

/* The arrays of that column. x is in the order of A's own columns. */
struct side {
    const double *x;
    double *improved; /* x itself if that is to be improved, and otherwise null */
    double *error;
    double *predicted; /* a bound for each point */
};

/*@ predicate Apart(double *x, integer n, double *y, integer count) = \separated(x + (0 .. n - 1), y + (0 .. count - 1));

    // An array that overlaps neither an input nor the workspace.
    predicate Result(struct problem p, double *x, integer n) = Output(p, x, n) && Apart(x, n, p.work, Room(p));

    predicate Side(struct problem p, struct side s) = Problem(p) && Permutation(p.jpvt, p.n) &&
      Readable(s.x, p.n) && Apart(s.x, p.n, p.work, Room(p)) && (s.improved == \null || (s.improved == s.x && Output(p, s.x, p.n))) &&
      Result(p, s.error, p.n) && Result(p, s.predicted, p.points.rows) &&
      Apart(s.x, p.n, s.error, p.n) && Apart(s.x, p.n, s.predicted, p.points.rows) && Apart(s.error, p.n, s.predicted, p.points.rows);
*/

/* clang-format off */
#define X_OF(p, s) Vec((s).x, (p).n)
#define ANSWER_OF(p, s) Gathered(X_OF(p, s), Order((p).jpvt, (p).n))
#define X_KEPT(p, s) Equal(X_OF(p, s), \at(X_OF(p, s), Pre))
#define ALL_KEPT(p) (POSED_KEPT(p) && \forall integer other; Equal(Named(p, other), Named{Pre}(p, other)))
#define IS_KNOWN(p, q, j, e) (IsNumber((e).loose) ==> IS_ENCLOSED(p, q, j, e))
/* clang-format on */

/* x - x0 in place k. */
/*@ requires entry: Side(p, s) && 0 <= k < p.n;
    assigns \nothing;
    ensures encloses: VALUE(IsNumber(\result.rad) ==> SMALL(\result, TERM) && ENCLOSES(\result, Entry(Difference(ANSWER_OF(p, s), X0(p)), k)));
*/
static struct ball distance_from_x0(struct problem p, struct side s, int k)
{
    const double x = s.x[pivot(p.jpvt, k) /*@ ghost (p.n) */];
    /*@ assert x: VALUE(x == Entry(ANSWER_OF(p, s), k)); */
    const double high = get(p, X_HIGH, k);
    const double low = get(p, X_LOW, k);
    struct ball sum = UNKNOWN;
    if (is_tame(x) && is_tame(high) && is_tame(low)) {
        sum = ball_add(ball_add((struct ball){x, 0.0}, (struct ball){-high, 0.0}),
                       (struct ball){-low, 0.0});
    }
    return sum;
}

/* The bound for the entry in place k. */
/*@ requires entry: Side(p, s) && 0 <= k < p.n;
    requires enclosed: VALUE(IS_KNOWN(p, q, j, e));
    assigns \nothing;
    ensures bound: VALUE(BoundsEntry(Posed(p), j, ANSWER_OF(p, s), k, \result));
*/
static double entry_error(struct problem p, struct basis q, struct enclosure e, struct side s,
                          int k) /*@ ghost (int j) */
{
    double own = INFINITE;
    if (is_tame(e.loose)) {
        const struct ball moved = distance_from_x0(p, s, k);
        const struct ball error = error_of_x0(p, q, e, k) /*@ ghost (j) */;
        if (is_tame(moved.rad) && is_tame(error.mid)) {
            own = plus(ball_size(ball_add(moved, (struct ball){error.mid, 0.0})), error.rad);
        }
    }
    return own;
}

/* Writes entry i of one of the results. */
/*@ requires entry: Side(p, s) && Result(p, results, count) && Apart(s.x, p.n, results, count) && 0 <= i < count;
    assigns results[i];
    ensures kept: VALUE(ALL_KEPT(p));
    ensures x: VALUE(X_KEPT(p, s));
    ensures value: VALUE(Equal(Vec(results, count), WithEntry(\old(Vec(results, count)), i, value)));
*/
static void set_result(double *results, int i,
                       double value) /*@ ghost (struct problem p, struct side s, int count) */
{
    store(&results[i], value) /*@ ghost (p) */;
}

/*@ requires side: Side(p, s);
    requires enclosed: VALUE(IS_KNOWN(p, q, j, e));
    assigns s.error[0 .. p.n - 1];
    ensures kept: VALUE(ALL_KEPT(p) && X_KEPT(p, s));
    ensures bounds: VALUE(BoundsEntries(Posed(p), j, X_OF(p, s), Vec(s.error, p.n)));
*/
static void bound_entries(struct problem p, struct basis q, struct enclosure e,
                          struct side s) /*@ ghost (int j) */
{
    /*@ loop invariant 0 <= k <= p.n;
        loop invariant kept: VALUE(ALL_KEPT(p) && X_KEPT(p, s));
        loop invariant bounds: VALUE(\forall integer l; 0 <= l < k ==>
          BoundsEntry(Posed(p), j, ANSWER_OF(p, s), l, Entry(Vec(s.error, p.n), Place(Order(p.jpvt, p.n), l))));
        loop assigns k, s.error[0 .. p.n - 1];
        loop variant p.n - k;
    */
    for (int k = 0; k < p.n; k++) {
        const double bound = entry_error(p, q, e, s, k) /*@ ghost (j) */;
        set_result(s.error, pivot(p.jpvt, k) /*@ ghost (p.n) */, bound) /*@ ghost (p, s, p.n) */;
    }
}

/* Moves x to the middle of the enclosure. A 0 stays, unless the enclosure excludes it. */
/*@ requires side: Side(p, s) && s.improved != \null;
    assigns s.improved[0 .. p.n - 1];
    ensures posed: VALUE(POSED_KEPT(p));
*/
static void move_x(struct problem p, struct basis q, struct enclosure e,
                   struct side s) /*@ ghost (int j) */
{
    /*@ loop invariant posed: VALUE(POSED_KEPT(p));
        COUNTS(k, p.n, s.improved[0 .. p.n - 1]); */
    for (int k = 0; k < p.n; k++) {
        const int i = pivot(p.jpvt, k) /*@ ghost (p.n) */;
        const struct ball error = error_of_x0(p, q, e, k) /*@ ghost (j) */;
        const double value = guess_sum(get(p, X_HIGH, k), guess_sum(get(p, X_LOW, k), -error.mid));
        if (is_tame(error.rad) && !((fabs(s.improved[i]) <= 0.0) && (fabs(value) <= error.rad))) {
            store(&s.improved[i], value) /*@ ghost (p) */;
        }
    }
}

/*@ requires side: Side(p, s) && s.improved != \null;
    assigns s.improved[0 .. p.n - 1];
    ensures kept: VALUE(ALL_KEPT(p));
*/
static void improve(struct problem p, struct basis q, struct enclosure e,
                    struct side s) /*@ ghost (int j) */
{
    move_x(p, q, e, s) /*@ ghost (j) */;
}
