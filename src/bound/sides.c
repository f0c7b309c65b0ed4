/* All the columns of X in turn. */

/* `error` is laid out as x, and `predicted` has a row for each point. */
struct results {
    struct matrix x;
    double *improved; /* x itself if that is to be improved, and otherwise null */
    double *error;
    double *predicted;
};

struct sigma {
    double least; /* <= sigma(rank) */
    double most;  /* >= sigma(rank + 1) */
};

/*@ logic integer Predictions(struct problem p) = Extent(p.points.rows, p.b.high.columns, p.points.rows);

    predicate Results(struct problem p, struct results r) = \let size = Span(r.x);
      Problem(p) && Permutation(p.jpvt, p.n) && Shaped(r.x, p.n, p.b.high.columns) && Apart(r.x.at, size, p.work, Room(p)) &&
      (r.improved == \null || (r.improved == r.x.at && Output(p, r.x.at, size))) &&
      Result(p, r.error, size) && Result(p, r.predicted, Predictions(p)) &&
      Apart(r.x.at, size, r.error, size) && Apart(r.x.at, size, r.predicted, Predictions(p)) && Apart(r.error, size, r.predicted, Predictions(p));
*/

/* clang-format off */
#define ERRORS(r) Mat((r).error, (r).x.rows, (r).x.columns, (r).x.ld)
#define PREDICTED(p, r) Mat((r).predicted, (p).points.rows, (r).x.columns, (p).points.rows)
#define RESULTS(p, r) (r).improved[0 .. Span((r).x) - 1], (r).error[0 .. Span((r).x) - 1], (r).predicted[0 .. Predictions(p) - 1]
#define SIDE_IS_BOUNDED(p, r, j) (BoundsEntries(Posed(p), j, COLUMN((r).x, j), Column(ERRORS(r), j)) && \
    BoundsPredictions(Posed(p), j, COLUMN((r).x, j), Column(PREDICTED(p, r), j), (p).points.rows))
#define EARLIER_KEPT(a, j) (\forall integer other; other < (j) ==> Equal(Column(a, other), Column(\at(a, Pre), other)))
/* clang-format on */

/*@ requires side: Side(p, s) && 0 <= j < p.b.high.columns;
    requires basis: VALUE(IsNumber(q.gain) ==> IS_BASIS(p, q));
    assigns WORK(p), s.improved[0 .. p.n - 1], s.error[0 .. p.n - 1], s.predicted[0 .. p.points.rows - 1];
    ensures kept: VALUE(KEPT(p, X_HIGH, SPARE));
    ensures entries: VALUE(BoundsEntries(Posed(p), j, X_OF(p, s), Vec(s.error, p.n)));
    ensures predictions: VALUE(BoundsPredictions(Posed(p), j, X_OF(p, s), Vec(s.predicted, p.points.rows), p.points.rows));
*/
static void bound_side(struct problem p, struct basis q, struct side s, int j)
{
    struct enclosure e = {INFINITE, INFINITE, INFINITE};
    if (is_tame(q.gain)) {
        e = enclose(p, q, j, s.x, s.improved != NULL);
    }
    if ((s.improved != NULL) && is_tame(e.loose)) {
        improve(p, q, e, s) /*@ ghost (j) */;
    }
    bound_predictions(p, q, e, s) /*@ ghost (j) */;
    /*@ ghost Predicted: ; */
    bound_entries(p, q, e, s) /*@ ghost (j) */;
    /*@ assert predicted: VALUE(Equal(Vec(s.predicted, p.points.rows), \at(Vec(s.predicted, p.points.rows), Predicted))); */
}

/* Where column j of a matrix starts. One without rows may be null. */
/*@ requires column: 0 <= rows <= ld && 0 <= j < columns && Writable(a, Extent(rows, columns, ld));
    assigns \result \from a, rows, ld, j;
    ensures start: \result == a + (0 < rows ? Size(ld, j) : 0) && (0 < rows ==> 0 <= Size(ld, j) <= Extent(rows, columns, ld) - rows);
*/
static double *result_column(double *a, int rows, int ld, int j) /*@ ghost (int columns) */
{
    return (rows > 0) ? &a[size_of(ld, j)] : a;
}

/*@ requires side: Results(p, r) && 0 <= j < r.x.columns;
    assigns \result \from p, r, j;
    ensures side: Side(p, \result);
    ensures x: \let start = 0 < p.n ? Size(r.x.ld, j) : 0; \result.error == r.error + start &&
      (0 < p.n ==> \result.x == r.x.at + start && 0 <= start <= Span(r.x) - p.n) && 
      (r.improved == \null ? \result.improved == \null : \result.improved == \result.x);
    ensures predicted: \let start = 0 < p.points.rows ? Size(p.points.rows, j) : 0;
      \result.predicted == r.predicted + start && 0 <= start <= Predictions(p) - p.points.rows;
*/
static struct side side_of(struct problem p, struct results r, int j)
{
    struct side s = {.x = column(r.x, j), .improved = NULL, .error = NULL, .predicted = NULL};
    if (r.improved != NULL) {
        s.improved = result_column(r.improved, p.n, r.x.ld, j) /*@ ghost (r.x.columns) */;
        s.x = s.improved;
    }
    s.error = result_column(r.error, p.n, r.x.ld, j) /*@ ghost (r.x.columns) */;
    s.predicted =
        result_column(r.predicted, p.points.rows, p.points.rows, j) /*@ ghost (r.x.columns) */;
    /*@ assert x: Readable(s.x, p.n) && Apart(s.x, p.n, p.work, Room(p)) && (s.improved == \null || Output(p, s.x, p.n)); */
    /*@ assert error: Result(p, s.error, p.n); */
    /*@ assert predicted: Result(p, s.predicted, p.points.rows); */
    return s;
}

/*@ requires side: Results(p, r) && 0 <= j < r.x.columns;
    requires basis: VALUE(IsNumber(q.gain) ==> IS_BASIS(p, q));
    assigns WORK(p), RESULTS(p, r);
    ensures kept: VALUE(KEPT(p, X_HIGH, SPARE));
    ensures x: VALUE(EARLIER_KEPT(MAT(r.x), j));
    ensures errors: VALUE(EARLIER_KEPT(ERRORS(r), j));
    ensures predicted: VALUE(EARLIER_KEPT(PREDICTED(p, r), j));
    ensures bounded: VALUE(SIDE_IS_BOUNDED(p, r, j));
*/
static void bound_column(struct problem p, struct basis q, struct results r, int j)
{
    const struct side s = side_of(p, r, j);
    bound_side(p, q, s, j);
    /*@ assert x: VALUE(Equal(X_OF(p, s), COLUMN(r.x, j))); */
    /*@ assert errors: VALUE(Equal(Vec(s.error, p.n), Column(ERRORS(r), j))); */
    /*@ assert predicted: VALUE(Equal(Vec(s.predicted, p.points.rows), Column(PREDICTED(p, r), j))); */
}

/*@ requires results: Results(p, r);
    assigns WORK(p), RESULTS(p, r);
    ensures errors: VALUE(ErrorsHold(CallIn(\old(Posed(p))), MAT(r.x), ERRORS(r)));
    ensures predictions: VALUE(PredictionsHold(CallIn(\old(Posed(p))), MAT(r.x), \old(MAT(p.points)), p.points.rows, PREDICTED(p, r)));
    ensures sigma: VALUE(SigmaHolds(CallIn(\old(Posed(p))), \result.least, \result.most));
*/
static struct sigma bound_all(struct problem p, struct results r)
{
    const struct basis q = check_basis(p);
    const bool drops = p.rank < smaller(p.m, p.n);
    const struct sigma sigma = {least_singular_value(p, q), drops ? q.rho : 0.0};
    /*@ assert sigma: VALUE(BoundsSigma(Posed(p), sigma.least, sigma.most)); */
    /*@ loop invariant 0 <= j <= r.x.columns;
        loop invariant kept: VALUE(POSED_KEPT(p));
        loop invariant basis: VALUE(IsNumber(q.gain) ==> IS_BASIS(p, q));
        loop invariant bounded: VALUE(\forall integer side; 0 <= side < j ==> SIDE_IS_BOUNDED(p, r, side));
        loop assigns j, WORK(p), RESULTS(p, r);
        loop variant r.x.columns - j;
    */
    for (int j = 0; j < r.x.columns; j++) {
        bound_column(p, q, r, j);
    }
    /*@ assert sides: VALUE(BoundsSides(Posed(p), MAT(r.x), ERRORS(r), p.points.rows, PREDICTED(p, r))); */
    return sigma;
}
