// Eigen's CompleteOrthogonalDecomposition behind a C interface.
#include <Eigen/QR>

extern "C" int eigen_solve(int m, int n, int nrhs, double rcond, double *a, double *b, int ldb)
{
    using Matrix = Eigen::MatrixXd;
    Eigen::Map<Matrix> given(a, m, n);
    Eigen::Map<Matrix> sides(b, ldb, nrhs);
    // The threshold must be set before the factorization, which rules out the in-place
    // constructor: the copy of A is part of Eigen's time.
    Eigen::CompleteOrthogonalDecomposition<Matrix> factors(m, n);
    factors.setThreshold(rcond);
    factors.compute(given);
    const Matrix x = factors.solve(sides.topRows(m));
    sides.topRows(n) = x;
    return static_cast<int>(factors.rank());
}
