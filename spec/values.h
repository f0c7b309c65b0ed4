/* The vocabulary of the clauses about values. A name in camel case that is not defined here stands for the
 * definition that is spelt alike in theorem.mlw or proofs/math, as IsRoot for is_root. In the proof of the rounding
 * error it stands for fl_is_root, where there is such a counterpart. `make prove` writes
 * their declarations to vocabulary.h. Indices start at 0, and a range is lo to hi - 1. */
#ifndef CODLS_SPEC_VALUES_H
#define CODLS_SPEC_VALUES_H

#include <vocabulary.h>

/*@ // The contents of an array, as a value. These four axioms only define Vec, Mat and Order.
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
#define SOLVABLE(d)                                                                                \
    (Regular(MAT((d).a), (d).tau_z.length) && (d).scale > 0 && Sound(DECISION((d).qr.condition)))
#define FREE(y, d, j) Free(y, (d).a.columns - (d).tau_z.length, j)

/* A bound on a rounding error needs to know the length of a sum, and a stage may round in its own order. */
#ifdef PROVE_ROUNDING
#define IS_SQUARE IsSquare
#define IS_NORM IsNorm
#define IN_UNITS(head, tail, unit, alpha, x, k, lo, hi) InUnits(head, tail, unit, x, k, lo, hi)
#define PLANS(h, x, k, lo, hi) Plans((h).beta, (h).tau, (h).unit, (h).ratio, x, k, lo, hi)
#define IS_REFLECTED IsReflected
#else
#define IS_SQUARE(sum, unit, x, lo, hi) IsScaledSquare(sum, unit, Dot(x, x, lo, hi))
#define IS_NORM(r, x, lo, hi) IsRoot(r, Dot(x, x, lo, hi))
#define IN_UNITS(head, tail, unit, alpha, x, k, lo, hi)                                            \
    InUnits(head, tail, unit, alpha, Dot(x, x, lo, hi))
#define PLANS(h, x, k, lo, hi)                                                                     \
    Plans((h).beta, (h).tau, (h).unit, (h).ratio, Entry(x, k), Dot(x, x, lo, hi))
#define IS_REFLECTED(y, ...) Equal(y, Reflected(__VA_ARGS__))
#endif

/* What has not changed since a label, or since the function began. OTHERS_KEPT is all columns but lo to hi - 1. */
#define VEC_SINCE(x, label) Equal(VEC(x), \at(VEC(x), label))
#define MAT_SINCE(a, label) EqualMatrices(MAT(a), \at(MAT(a), label))
#define VEC_KEPT(x) VEC_SINCE(x, Pre)
#define MAT_KEPT(a) MAT_SINCE(a, Pre)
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
