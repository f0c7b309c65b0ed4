#include "driver.h"

/* Permutes and factors A, which is in scale: A P = Q [R11 R12; 0 R22]. Sets `qr` and `initial`. */
/*@ requires arrays: Factorable(a, jpvt, work);
    requires test: VALUE(rcond >= 0);
    assigns a.at[0 .. Span(a) - 1], jpvt[0 .. a.columns - 1], work[0 .. Room(a) - 1];
    ensures factored: Factored{Pre, Post}(\result, a, jpvt, work, flagged) && \result.scale == scale;
    ensures value: VALUE(Triangularised(\old(MAT(a)), TRIANGLE(\result), DECISION(\result.qr.condition),
                                          \result.qr.steps, rcond, least));
*/
static struct decomposition triangularise(struct matrix a, int *jpvt, bool flagged, double rcond,
                                          double least, double scale, double *work)
{
    const int n = a.columns;
    const struct vector tau = {work, smaller(a.rows, n)};
    double *rest = &work[tau.length];
    const int initial = permutation_start(a, jpvt, flagged);
    const struct vector x_max = {rest, n};
    const struct vector x_min = {&x_max.at[n], n};
    const struct vector spare = {&x_min.at[n], n};
    const struct factors f = {a, jpvt, tau, x_max, x_min, spare, initial, !flagged};
    /*@ assert layout: Factors(f); */
    const struct qr qr = qr_factor(f, rcond, least);
    /*@ assert flagged != 0 ==> \forall integer column;
          Flagged{Pre}(jpvt, column) ==> NotInTail(jpvt, initial, a.columns, column);
    */
    /*@ split qr.steps; */
    /*@ split qr.condition.rank; */
    /*@ ghost Decided: ; */
    /* Behind Q's scalar factors, the workspace is free again. */
    return (struct decomposition){a,  jpvt,  tau,    {rest, qr.condition.rank}, {&rest[n], 2 * n},
                                  qr, scale, initial};
}

/* scale * A P = Q [T11 0; 0 0] Z, but for R22. */
/*@ requires arrays: Factorable(a, jpvt, work);
    requires test: VALUE(rcond >= 0);
    assigns a.at[0 .. Span(a) - 1], jpvt[0 .. a.columns - 1], work[0 .. Room(a) - 1];
    ensures factored: Factored{Pre, Post}(\result, a, jpvt, work, flagged);
    ensures value: VALUE(DECOMPOSED(\old(MAT(a)), \result, rcond, svlmax));
*/
static struct decomposition decompose(struct matrix a, int *jpvt, bool flagged, double rcond,
                                      double svlmax, double *work)
{
    const double scale = scaling_apply(a);
    const double least = scaling_threshold(svlmax, rcond, scale);
    const struct decomposition d = triangularise(a, jpvt, flagged, rcond, least, scale, work);
    /*@ assert order: VALUE(Bijective(ORDER(d), a.columns)); */
    /*@ ghost Triangular: ; */
    rz_factor(a, d.tau_z, d.scratch);
    /*@ assert factors: VALUE(VEC_SINCE(d.tau_q, Triangular)); */
    return d;
}

/* The method, on arguments that have been checked. */
/*@ requires arrays: Factorable(a, jpvt, work) && Matrix(b) && b.rows == \max(a.rows, a.columns);
    requires disjoint: Outside(a, b.at, Span(b)) && Outside(b, work, Room(a));
    requires free: FreeElements(y, a.columns, b) && FreeBeside(y, a.columns, b, work, Room(a)) &&
                   FreeBeside(y, a.columns, b, a.at, Span(a));
    requires test: VALUE(rcond >= 0);
    assigns a.at[0 .. Span(a) - 1], b.at[0 .. Span(b) - 1], jpvt[0 .. a.columns - 1], work[0 .. Room(a) - 1];
    ensures factored: Factored{Pre, Post}(\result, a, jpvt, work, flagged);
    ensures padding: Kept{Pre, Post}(b);
    ensures factors: VALUE(Outcome(\old(MAT(a)), FACTORS(\result), DECISION(\result.qr.condition), \result.initial,
                                     \result.scale, rcond, svlmax));
    ensures solution: VALUE(\forall integer j; 0 <= j < b.columns ==>
      IsSolution(\old(MAT(a)), FACTORS(\result), \old(COLUMN(b, j)), Free{Pre}(y, a.columns - \result.tau_z.length, j), COLUMN(b, j)));
*/
static struct decomposition least_squares(struct matrix a, struct matrix b, const double *y,
                                          int *jpvt, bool flagged, double rcond, double svlmax,
                                          double *work)
{
    const struct decomposition d = decompose(a, jpvt, flagged, rcond, svlmax, work);
    /*@ assert sides: VALUE(MAT_KEPT(b) && FREE_KEPT(y, d, b)); */
    if (b.rows > 0) {
        solution_compute(d, b, y);
    }
    /*@ ghost Solved: ; */
    scaling_undo(a, d.tau_z.length, d.qr.steps, 1.0 / d.scale);
    /*@ assert kept: VALUE(MAT_SINCE(b, Solved) && VEC_SINCE(d.tau_q, Solved) && VEC_SINCE(d.tau_z, Solved)); */
    return d;
}

/* RANK, SVAL in A's own scale, and the workspace's size. At rank 0, |R(1,1)| is the only estimate of the largest singular value. */
/*@ requires state: Decomposition(d) && Matrix(b);
    requires writable: \valid(rank) && Writable(sval, 3) && Writable(size, 1);
    requires disjoint: \separated(rank, d.jpvt + (0 .. d.a.columns - 1)) && \separated(size, sval + (0 .. 2)) &&
      Elsewhere(d, b, sval, 3) && Elsewhere(d, b, size, 1);
    requires positive: VALUE(d.scale > 0);
    assigns *rank, sval[0 .. 2], *size;
    ensures numbers: PrefixKept{Pre, Post}(d.jpvt, d.a.columns);
    ensures written: *rank == d.qr.condition.rank && *size == (double)workspace;
    ensures value: EXACTLY(Reported(DECISION(d.qr.condition), d.scale, sval[0], sval[1], sval[2]));
    ensures matrices: VALUE(MAT_KEPT(d.a) && MAT_KEPT(b));
    ensures factors: VALUE(VEC_KEPT(d.tau_q) && VEC_KEPT(d.tau_z));
    ensures order: VALUE(EqualOrders(ORDER(d), \old(ORDER(d))));
*/
static void report(struct decomposition d, int *rank, double *sval, double *size,
                   int workspace) /*@ ghost (struct matrix b) */
{
    const struct condition c = d.qr.condition;
    *rank = c.rank;
    sval[0] = ((c.rank > 0) ? c.smax : c.smax_try) / d.scale;
    sval[1] = c.smin / d.scale;
    sval[2] = c.smin_try / d.scale;
    *size = (double)workspace;
}

int codls_mb02qd(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                 double *a, int lda, double *b, int ldb, const double *y, int *jpvt, int *rank,
                 double sval[3], double *dwork, int ldwork)
{
    const struct matrix matrix_a = {a, m, n, lda};
    const struct matrix matrix_b = {b, larger(m, n), nrhs, ldb};
    const int illegal =
        first_illegal_scalar(job, iniper, m, n, nrhs, rcond, svlmax, lda, ldb, ldwork);
    int info;
    if (illegal != 0) {
        info = -illegal;
    } else if (!matrix_is_finite(matrix_a, m)) {
        info = -8;
    } else if (!matrix_is_finite(matrix_b, m)) {
        info = -10;
    } else {
        const struct decomposition d =
            least_squares(matrix_a, matrix_b, is_letter(job, 'F', 'f') ? y : NULL, jpvt,
                          is_letter(iniper, 'P', 'p'), rcond, svlmax, &dwork[1]);
        /*@ assert y_kept: Same{Pre, Here}(y, FreeExtent(job, n, nrhs)); */
        report(d, rank, sval, dwork, codls_workspace_size(m, n, nrhs)) /*@ ghost (matrix_b) */;
        /*@ assert lead: UsesInitialColumns(iniper) ==> InitialColumnsLead{Pre, Here}(jpvt, n); */
        /*@ assert flagged: \forall integer k; 0 <= k < d.initial && k < n ==> UsesInitialColumns(iniper) && Flagged{Pre}(jpvt, jpvt[k]); */
        /*@ assert outputs: VALUE(FACTORS(d) == Outputs(m, n, Mat(a, m, n, lda), Order(jpvt, n), Vec(dwork + 1, \min(m, n)),
              Vec(dwork + 1 + \min(m, n), *rank), iniper == 'P' || iniper == 'p' ? \min(m, n) : *rank, *rank));
        */
        /*@ assert others: EXACTLY(\forall integer k; d.initial <= k < n && (d.qr.steps < k || m <= k) ==> IsExchanged(ORDER(d), k, n)); */
        info = 1;
        if (vector_is_finite((struct vector){sval, 3}, 3) && matrix_is_finite(matrix_b, n) &&
            matrix_triangle_is_finite(matrix_a, *rank)) {
            info = 0;
        }
    }
    return info;
}
