#include "driver.h"

static struct qr triangularise(struct matrix a, int *jpvt, bool flagged, double largest,
                               double rcond, double least, double *work)
{
    const int initial = permutation_start(a, jpvt, flagged);
    const struct factors f = qr_lay_out(a, work);
    const struct qr qr = qr_factor(f, jpvt, qr_start(f, largest, rcond, least, initial, !flagged));
    /*@ assert flagged != 0 ==> \forall integer column;
          Flagged{Pre}(jpvt, column) ==> NotInTail(jpvt, initial, a.columns, column);
    */
    return qr;
}

static struct condition least_squares(struct matrix a, struct matrix b, const double *y, int *jpvt,
                                      bool flagged, double rcond, double svlmax, double *work)
{
    const double largest = matrix_largest(a);
    const double scale = scaling_for_data(largest);
    scaling_apply(a, scale);

    const struct qr qr =
        triangularise(a, jpvt, flagged, largest * scale, rcond, svlmax * (rcond * scale), work);
    /*@ split qr.steps; */
    /*@ split qr.condition.rank; */
    struct condition decision = qr.condition;

    /* Behind Q's scalar factors, the three arrays of the pivoting are free again. */
    double *tau_z = &work[smaller(a.rows, a.columns)];
    double *scratch = &tau_z[a.columns];
    rz_factor(a, decision.rank, tau_z, scratch);

    if ((b.rows > 0) && (b.columns > 0)) {
        const struct decomposition d = {a, work, tau_z, jpvt, scale, qr.steps, decision.rank};
        solution_compute(d, b, y, scratch);
    }

    scaling_undo(a, decision.rank, qr.steps, scale);
    decision.smax /= scale;
    decision.smin /= scale;
    decision.smax_try /= scale;
    decision.smin_try /= scale;
    return decision;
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
        const struct condition decision =
            least_squares(matrix_a, matrix_b, is_letter(job, 'F', 'f') ? y : NULL, jpvt,
                          is_letter(iniper, 'P', 'p'), rcond, svlmax, &dwork[1]);
        *rank = decision.rank;
        /* At rank 0, |R(1,1)| is the only estimate of the largest singular value. */
        sval[0] = (decision.rank > 0) ? decision.smax : decision.smax_try;
        sval[1] = decision.smin;
        sval[2] = decision.smin_try;
        dwork[0] = (double)codls_workspace_size(m, n, nrhs);
        info = 1;
        if (vector_is_finite(3, sval) && matrix_is_finite(matrix_b, n) &&
            matrix_triangle_is_finite(matrix_a, decision.rank)) {
            info = 0;
        }
    }
    return info;
}
