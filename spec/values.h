/* The vocabulary of the clauses within EXACTLY. Each name stands for the one in proofs/facts.mlw
 * that is spelt alike, as is_root for IsRoot; proofs/values.driver binds them. The theorem itself is
 * in theorem.mlw. Indices start at 0, and a range is lo to hi - 1. */
#ifndef CODLS_SPEC_VALUES_H
#define CODLS_SPEC_VALUES_H

/*@ axiomatic Mathematics {
      type vec;
      type mat;
      type order;
      type decision;
      type stored;
      type outputs;

      // Numbers.
      predicate IsRoot(real r, real square);
      predicate IsHypotenuse(real r, real x, real y);
      predicate IsHalf(real half, real whole);
      predicate IsUnknown(real x, real c, real unit, real factor, real dot, real diagonal);
      predicate IsScaledSquare(real result, real unit, real square);
      predicate IsThreshold(real least, real svlmax, real rcond, real scale);
      predicate Mirrors(real beta, real tau, real unit, real ratio, real head, real tail);
      predicate Plans(real beta, real tau, real unit, real ratio, real alpha, real square);
      predicate Opposes(real beta, real head, real tail);
      predicate InUnits(real head, real tail, real unit, real alpha, real square);
      predicate Halves(real s, real c, real p, real q);
      predicate Turns(real sigma, real s, real c, real f, real g, real h);
      predicate IsSingular(real s, real c, real f, real g, real h);
      predicate Bisects(real cosine, real sine, real radius, real p, real q);
      predicate Divided(real f1, real g1, real h1, real top, real f, real g, real h);
      predicate Aims(real s, real c, real f, real g, real h);
      predicate IsCofactor(real low, real high, real f, real h);

      // Vectors and matrices.
      logic real Entry(vec x, integer i);
      logic vec Column(mat a, integer j);
      logic integer Place(order p, integer j);
      logic mat Transposed(mat a);
      logic vec Zeros(integer n);
      predicate Equal(vec x, vec y);
      predicate EqualMatrices(mat a, mat b);
      logic vec With(vec x, integer k, real value);
      logic vec Scaled(vec x, real factor, integer lo, integer hi);
      logic vec Minus(vec x, real w, vec u, integer lo, integer hi);
      logic vec Spliced(vec x, vec y, integer lo, integer hi);
      logic real Dot(vec x, vec y, integer lo, integer hi);
      predicate Multiple(mat a, mat b, real factor, integer m, integer n);
      predicate Unscaled(mat f, mat g, real factor, integer rank, integer steps, integer m, integer n);

      // Permutations.
      predicate EqualOrders(order p, order q);
      predicate Bijective(order p, integer n);
      predicate Permuted(mat a, order p, mat f, integer n);
      predicate Swapped(mat f, order p, mat g, order q, integer k, integer j, integer n);
      predicate Scattered(vec x, order p, vec y, integer n);

      // Reflectors.
      logic real Weight(vec v, real tau, integer k, integer lo, integer hi, vec x);
      logic vec Shifted(vec v, real w, integer k, integer lo, integer hi, vec x);
      logic vec Reflect(vec v, real tau, integer k, integer lo, integer hi, vec x);
      logic vec Reflected(mat vs, vec tau, integer base, integer count, integer hi, vec x);
      predicate Annihilates(vec v, real beta, real tau, integer k, integer lo, integer hi, vec x);

      // The rank decision.
      logic decision Decision(real rcond, real least, real smax, real smin, real smax_try, real smin_try, integer rank);
      predicate Sound(decision d);
      logic decision Tested(decision d, real smax, real smin);
      logic vec Grown(vec x, real s, real c, integer k);
      predicate Extended(decision d, vec u, vec v, vec w, real gamma, decision d2, vec u2, vec v2);
      predicate Judged(decision d, vec u, vec v, vec w, real gamma, integer k, decision d2, vec u2, vec v2);
      predicate Reported(decision d, real scale, real sval1, real sval2, real sval3);

      // Pivoted QR.
      logic stored Stored(mat f, vec tau, order p, integer initial, integer m, integer n);
      predicate IsLength(real length, mat f, integer j, integer k, integer m);
      predicate Longest(mat f, integer j, integer k, integer m, integer n);
      predicate Picked(stored s, stored s2, integer k);
      predicate Eliminated(mat f, mat g, real beta, real tau, integer k, integer m, integer n);
      predicate Progress(mat a, stored s, decision d, vec u, vec v, integer k, integer steps, real rcond, real least);
      predicate Ready(mat a, stored s, decision d, vec u, vec v, integer k, real rcond, real least);
      predicate Triangularised(mat a, stored s, decision d, integer steps, real rcond, real least);

      // Clearing R12.
      predicate RowCleared(mat f, mat g, real tau, integer k, integer rank, integer n);
      predicate Cleared(mat f, mat g, vec tau, integer from, integer rank, integer n);

      // The solution, from one stage to the next.
      logic outputs Outputs(integer m, integer n, mat f, order p, vec tau_q, vec tau_z, integer steps, integer rank);
      predicate Decomposed(mat a, outputs o, decision d, integer initial, real scale, real rcond, real svlmax);
      predicate Regular(mat t, integer rank);
      logic vec SubstitutionStep(mat t, integer k, vec x);
      predicate Substituted(mat t, integer from, integer rank, vec c, vec x);
      predicate Projected(outputs o, vec b, real scale, vec c);
      predicate RowsSolved(mat t, integer from, integer rank, vec c, real factor, vec x);
      predicate Assembled(outputs o, vec c, real unscale, vec y, real scale, vec x);
      predicate Finished(vec x, order p, real scale, integer n, vec y);
      predicate ScaledSolution(outputs o, real scale, vec b, vec y, vec x);
      predicate Outcome(mat a, outputs o, decision d, integer initial, real scale, real rcond, real svlmax);

      // The theorem.
      predicate HasFactors(mat a, outputs o);
      predicate IsSolution(mat a, outputs o, vec b, vec y, vec x);
      predicate IsPivot(mat a, outputs o, integer k);
      predicate NothingDropped(mat a, outputs o);
      predicate HasEstimates(mat a, outputs o, real rcond, real svlmax, real sval1, real sval2, real sval3);
    }

    // The contents of an array, as a value. These four axioms only define Vec, Mat and Order.
    axiomatic Contents {
      logic vec Vec{L}(double *x, integer n) reads x[0 .. n - 1];
      axiom vec_entry{L}: \forall double *x, integer n, i;
        Entry(Vec(x, n), i) == (0 <= i < n ? x[i] : 0.0);

      logic mat Mat{L}(double *a, integer m, integer n, integer ld) reads a[..];
      axiom mat_column{L}: \forall double *a, integer m, n, ld, j;
        Column(Mat(a, m, n, ld), j) == (0 <= j < n && 0 < m ? Vec(a + ColumnStart(j, ld), m) : Zeros(0));

      logic order Order{L}(int *jpvt, integer n) reads jpvt[0 .. n - 1];
      axiom order_place{L}: \forall int *jpvt, integer n, j; 0 <= j < n ==> Place(Order(jpvt, n), j) == jpvt[j] - 1;
      axiom order_beyond{L}: \forall int *jpvt, integer n, j; j < 0 || n <= j ==> Place(Order(jpvt, n), j) == 0;
    }

    // Columns do not overlap. These are proved from the definition of ColumnStart; see layout.h.
    lemma column_ahead: \forall integer j, ld; 0 <= j && 0 <= ld ==> 0 <= ColumnStart(j, ld);
    lemma column_before: \forall integer j, k, ld, wide;
      0 <= j < k && 0 <= ld <= wide ==> ColumnStart(j, ld) + ld <= ColumnStart(k, wide);

    // The first `count` columns of f are those of a that jpvt names, and the others are in their places.
    predicate Arranged{L}(mat a, mat f, int *jpvt, integer count, integer n) =
      \forall integer j; 0 <= j < n ==> Column(f, j) == Column(a, j < count ? jpvt[j] - 1 : j);

    // The free elements of right-hand side j. A null pointer stands for zeros.
    logic vec Given{L}(double *y, integer count) = y == \null ? Zeros(0) : Vec(y, count);
    logic vec Free{L}(double *y, integer count, integer j) =
      y == \null || count == 0 ? Zeros(0) : Vec(y + ColumnStart(j, count), count);
*/

/* The core's structures as values. */
#define VEC(x) Vec((x).at, (x).length)
#define MAT(a) Mat((a).at, (a).rows, (a).columns, (a).ld)
#define COLUMN(a, j) Column(MAT(a), j)
#define ROW(a, i) Column(Transposed(MAT(a)), i)
#define ORDER(f) Order((f).jpvt, (f).a.columns)
#define PLANS(h, x, k, lo, hi)                                                                     \
    Plans((h).beta, (h).tau, (h).unit, (h).ratio, Entry(x, k), Dot(x, x, lo, hi))
#define TURNS(t, f, g, h) Turns((t).sigma, (t).s, (t).c, f, g, h)
#define DECISION(c)                                                                                \
    Decision((c).rcond, (c).least, (c).smax, (c).smin, (c).smax_try, (c).smin_try, (c).rank)
#define STORED(f) Stored(MAT((f).a), VEC((f).tau), ORDER(f), (f).initial, (f).a.rows, (f).a.columns)
#define TRIANGLE(d)                                                                                \
    Stored(MAT((d).a), VEC((d).tau_q), ORDER(d), (d).initial, (d).a.rows, (d).a.columns)
#define FACTORS(d)                                                                                 \
    Outputs((d).a.rows, (d).a.columns, MAT((d).a), ORDER(d), VEC((d).tau_q), VEC((d).tau_z),       \
            (d).qr.steps, (d).tau_z.length)
#define DECOMPOSED(a, d, rcond, svlmax)                                                            \
    Decomposed(a, FACTORS(d), DECISION((d).qr.condition), (d).initial, (d).scale, rcond, svlmax)
#define FREE(y, d, j) Free(y, (d).a.columns - (d).tau_z.length, j)

/* What has not changed since the function began. OTHERS_KEPT is all columns but lo to hi - 1. */
#define VEC_KEPT(x) Equal(VEC(x), \at(VEC(x), Pre))
#define MAT_KEPT(a) EqualMatrices(MAT(a), \at(MAT(a), Pre))
#define FACTORS_KEPT(d) (MAT_KEPT((d).a) && VEC_KEPT((d).tau_q) && VEC_KEPT((d).tau_z))
/* The formatter would split the arrow of ACSL. */
/* clang-format off */
#define OTHERS_KEPT(a, lo, hi) (\forall integer other; other < (lo) || (hi) <= other ==> \
    Equal(COLUMN(a, other), Column(\at(MAT(a), Pre), other)))
#define FREE_KEPT(y, d, b) (\forall integer side; 0 <= side < (b).columns ==> \
    Equal(FREE(y, d, side), Free{Pre}(y, (d).a.columns - (d).tau_z.length, side)))
/* This pass of the loop has changed no column but j. */
#define ONLY_CHANGED(a, j) (\forall integer other; other != (j) ==> \
    Equal(COLUMN(a, other), Column(\at(MAT(a), LoopCurrent), other)))
/* clang-format on */

#endif
