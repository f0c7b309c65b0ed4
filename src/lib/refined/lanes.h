/* Right-hand sides go through the refinement LANES at a time, so that each entry of A that is loaded
 * serves them all, and so that the compiler can make vector instructions that change no sum's order.
 *
 * An entry of a vector then takes ENTRY doubles: the high parts of a triple for each lane, then the
 * middle parts, then the low ones. */
#ifndef CODLS_REFINED_LANES_H
#define CODLS_REFINED_LANES_H

#include "pair.h"

enum { LANES = 8, MIDDLE = LANES, LOW = 2 * LANES, ENTRY = 3 * LANES };

/*@ requires entry: Readable(entry, ENTRY) && 0 <= lane < LANES;
    assigns \nothing;
*/
static STEP struct triple triple_at(const double *entry, int lane)
{
    return (struct triple){entry[lane], entry[MIDDLE + lane], entry[LOW + lane]};
}

/*@ requires entry: Writable(entry, ENTRY) && 0 <= lane < LANES;
    assigns entry[0 .. ENTRY - 1];
*/
static STEP void triple_put(double *entry, int lane, struct triple value)
{
    entry[lane] = value.high;
    entry[MIDDLE + lane] = value.middle;
    entry[LOW + lane] = value.low;
}

/*@ requires array: Writable(x, count);
    assigns x[0 .. count - 1];
*/
static STEP void clear(double *x, long long count)
{
    fill(x, count, 0);
}

/* Adds `factor` times the sum of the sizes of the high parts, in each lane. */
/*@ requires arrays: Writable(sums, LANES) && Readable(x, ENTRY * count);
    assigns sums[0 .. LANES - 1];
*/
static STEP void add_sizes(double *sums, const double *x, int count, double factor)
{
    double sum[LANES];
    clear(sum, LANES);
    /*@ COUNTS(i, count, sum[0 .. LANES - 1]); */
    for (long long i = 0; i < count; i++) {
        /*@ COUNTS(l, LANES, sum[0 .. LANES - 1]); */
        KEEP_LOOP
        for (int l = 0; l < LANES; l++) {
            sum[l] += fabs(x[ENTRY * i + l]);
        }
    }
    /*@ COUNTS(l, LANES, sums[0 .. LANES - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        sums[l] += factor * sum[l];
    }
}

/* The norm of the high parts, in each lane. */
/*@ requires arrays: Writable(norms, LANES) && Readable(x, ENTRY * count);
    assigns norms[0 .. LANES - 1];
*/
static STEP void find_norms(double *norms, const double *x, int count)
{
    double squares[LANES];
    clear(squares, LANES);
    /*@ COUNTS(i, count, squares[0 .. LANES - 1]); */
    for (long long i = 0; i < count; i++) {
        /*@ COUNTS(l, LANES, squares[0 .. LANES - 1]); */
        KEEP_LOOP
        for (int l = 0; l < LANES; l++) {
            squares[l] += x[ENTRY * i + l] * x[ENTRY * i + l];
        }
    }
    /*@ COUNTS(l, LANES, norms[0 .. LANES - 1]); */
    KEEP_LOOP
    for (int l = 0; l < LANES; l++) {
        norms[l] = sqrt(squares[l]);
    }
}

/* Fills a vector with numbers between 1 and 2 in size that have nothing to do with any problem. They
 * come from Lehmer's generator, with the constants of Park and Miller. */
/*@ requires vector: 0 <= count && Writable(x, ENTRY * count);
    assigns x[0 .. ENTRY * count - 1];
*/
static void scatter(double *x, int count)
{
    long long state = 20260101;
    /*@ loop invariant 0 <= state <= INT32_MAX;
        COUNTS(i, count, state, x[0 .. ENTRY * count - 1]); */
    for (long long i = 0; i < count; i++) {
        /*@ loop invariant 0 <= state <= INT32_MAX;
            COUNTS(l, LANES, state, x[0 .. ENTRY * count - 1]); */
        for (int l = 0; l < LANES; l++) {
            state = state * 48271 % INT32_MAX;
            const double uniform = (double)state * 0x1p-30 - 1;
            triple_put(x + ENTRY * i, l, (struct triple){uniform + copysign(1, uniform), 0, 0});
        }
    }
}

#endif
