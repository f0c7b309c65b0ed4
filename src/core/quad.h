/* The hot loops of vector.h on four vectors a, b, c, d at once. Each entry of u and v is loaded
 * once for the four, and their sums hide each other's latency. Every vector gets the very
 * operations that it would get alone, so grouping never changes a result. */
#ifndef CODLS_CORE_QUAD_H
#define CODLS_CORE_QUAD_H

#include "vector.h"

/* One number for each of the four vectors. */
struct quad {
    double a;
    double b;
    double c;
    double d;
};

/*@ predicate FourWritable(double *a, double *b, double *c, double *d, integer n) =
      Writable(a, n) && Writable(b, n) && Writable(c, n) && Writable(d, n) &&
      Apart(a, b, n) && Apart(a, c, n) && Apart(a, d, n) &&
      Apart(b, c, n) && Apart(b, d, n) && Apart(c, d, n);

    predicate ReadableBeside(double *u, double *a, double *b, double *c, double *d, integer n) =
      Readable(u, n) && Apart(u, a, n) && Apart(u, b, n) && Apart(u, c, n) && Apart(u, d, n);
*/

/*@ requires readable: Readable(v, n) && Readable(a, n) && Readable(b, n) && Readable(c, n) &&
                       Readable(d, n);
    terminates \true;
    assigns \nothing;
*/
static struct quad quad_dot(int n, const double *v, const double *a, const double *b,
                            const double *c, const double *d);

/*@ requires targets: FourWritable(a, b, c, d, n);
    requires source: ReadableBeside(u, a, b, c, d, n);
    terminates \true;
    assigns a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
*/
static void quad_subtract(int n, struct quad w, const double *restrict u, double *restrict a,
                          double *restrict b, double *restrict c, double *restrict d);

/*@ requires targets: FourWritable(a, b, c, d, n);
    requires sources: ReadableBeside(u, a, b, c, d, n) && ReadableBeside(v, a, b, c, d, n);
    terminates \true;
    assigns a[0 .. n - 1], b[0 .. n - 1], c[0 .. n - 1], d[0 .. n - 1];
*/
static struct quad quad_subtract_dot(int n, struct quad w, const double *restrict u,
                                     const double *restrict v, double *restrict a,
                                     double *restrict b, double *restrict c, double *restrict d);

/* x += w.a a + w.b b + w.c c + w.d d. */
/*@ requires target: Writable(x, n);
    requires sources: Readable(a, n) && Readable(b, n) && Readable(c, n) && Readable(d, n);
    requires disjoint: Apart(a, x, n) && Apart(b, x, n) && Apart(c, x, n) && Apart(d, x, n);
    terminates \true;
    assigns x[0 .. n - 1];
*/
static void quad_combine(int n, struct quad w, const double *a, const double *b, const double *c,
                         const double *d, double *restrict x);

/* reflect_entry of reflector.h, four times. */
/*@ requires writable: \valid(a + k) && \valid(b + k) && \valid(c + k) && \valid(d + k);
    terminates \true;
    assigns a[k], b[k], c[k], d[k];
*/
static struct quad quad_reflect_entry(int k, double tau, struct quad dot, double *a, double *b,
                                      double *c, double *d);

#endif
