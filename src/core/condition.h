/* Bischof's incremental condition estimation, and the rank test built on it.
 *
 * For a triangle R, keep a unit vector x with |x' R| = sigma. When R gains the column (w; gamma),
 * the vector (s x; c) with s^2 + c^2 = 1 gives the norm of
 *
 *     (s c) [sigma  x' w ]
 *           [  0    gamma],
 *
 * so the extremes are the singular values of this 2 x 2 matrix, with (s, c) its left singular
 * vectors. One x follows the largest singular value from below, another the smallest from above. */
#ifndef CODLS_CORE_CONDITION_H
#define CODLS_CORE_CONDITION_H

#include "scaling.h"

/* The larger singular value belongs to (s, c), the smaller to (-c, s). */
struct two_by_two {
    double larger;
    double smaller;
    double s;
    double c;
};

/* The state of the rank decision. */
struct condition {
    double rcond;
    double least;    /* SVLMAX * RCOND */
    double smax;     /* of the accepted triangle */
    double smin;     /* of the accepted triangle */
    double smax_try; /* with the column that was tried last */
    double smin_try;
    int rank;
};

/* The singular values and left singular vectors of [f g; 0 h], for f > 0. */
/*@ terminates \true;
    assigns \nothing;
*/
static struct two_by_two two_by_two_svd(double f, double g, double h);

/* Tries the next column (w; gamma). If it passes the rank test, the rank grows by one and the
 * two vectors grow with it. */
/*@ requires column: Readable(w, before.rank) && before.rank < INT_MAX;
    requires vectors: Writable(x_max, before.rank + 1) && Writable(x_min, before.rank + 1);
    terminates \true;
    assigns x_max[0 .. before.rank], x_min[0 .. before.rank];
    ensures grows: before.rank <= \result.rank <= before.rank + 1;
*/
static struct condition condition_extend(struct condition before, const double *w, double gamma,
                                         double *x_max, double *x_min);

#endif
