/* The loops of quad.h with two reflectors in each pass, which halves the stores and the traffic
 * between the caches. The second reflector must see x after the first has subtracted w v0, so
 * its product with the old x is corrected: v1' (x - w v0) = v1' x - w (v1' v0).
 *
 * That rounds differently from one reflector at a time, so these loops serve B alone. In A, equal
 * columns have to stay equal however their updates were deferred. */
#ifndef CODLS_CORE_PAIR_H
#define CODLS_CORE_PAIR_H

#include "quad.h"

struct pair {
    struct quad first;
    struct quad second;
};

/* Reflectors with the vectors (1; lead; v0) and (0; 1; v1). */
struct two_reflectors {
    double first_tau;
    double second_tau;
    double lead;
    double cross; /* v1' v0 */
};

/* The products of v0 and of v1 with the four vectors. */
/*@ requires sources: Readable(v0, n) && Readable(v1, n);
    requires readable: Readable(a, n) && Readable(b, n) && Readable(c, n) && Readable(d, n);
    terminates \true;
    assigns \nothing;
*/
static struct pair pair_dot(int n, const double *v0, const double *v1, const double *a,
                            const double *b, const double *c, const double *d);

/* Each vector loses its multiples of u0 and u1. */
/*@ requires targets: FourWritable(a, b, c, d, n);
    requires sources: ReadableBeside(u0, a, b, c, d, n) && ReadableBeside(u1, a, b, c, d, n);
    terminates \true;
    assigns a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
*/
static void pair_subtract(int n, struct pair w, const double *restrict u0,
                          const double *restrict u1, double *restrict a, double *restrict b,
                          double *restrict c, double *restrict d);

/* pair_subtract and then pair_dot, in one pass. */
/*@ requires targets: FourWritable(a, b, c, d, n);
    requires updates: ReadableBeside(u0, a, b, c, d, n) && ReadableBeside(u1, a, b, c, d, n);
    requires products: ReadableBeside(v0, a, b, c, d, n) && ReadableBeside(v1, a, b, c, d, n);
    terminates \true;
    assigns a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
*/
static struct pair pair_subtract_dot(int n, struct pair w, const double *restrict u0,
                                     const double *restrict u1, const double *restrict v0,
                                     const double *restrict v1, double *restrict a,
                                     double *restrict b, double *restrict c, double *restrict d);

/* Given the products with v0 and v1, updates entries k and k + 1, which meet the two leading
 * ones, and returns the multiples of v0 and v1 that the vectors must lose. */
/*@ requires index: 0 <= k < INT_MAX;
    requires writable: Writable(a, k + 2) && Writable(b, k + 2) && Writable(c, k + 2) &&
                       Writable(d, k + 2);
    terminates \true;
    assigns a[k .. k + 1], b[k .. k + 1], c[k .. k + 1], d[k .. k + 1];
*/
static struct pair pair_reflect_entries(int k, struct two_reflectors h, struct pair dot, double *a,
                                        double *b, double *c, double *d);

#endif
