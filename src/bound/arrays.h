/* Column-major arrays, for the bound and for the easy calls. */
#ifndef CODLS_BOUND_ARRAYS_H
#define CODLS_BOUND_ARRAYS_H

#include "../codls.h"
#include "../core/platform.h"

#ifdef __GNUC__
#define INFINITE __builtin_inf()
#else
#include <math.h>
#define INFINITE HUGE_VAL
#endif

/*@ logic integer Size(integer rows, integer columns) = ColumnStart(columns, rows);

    predicate Readable(double *x, integer n) = \valid_read(x + (0 .. n - 1));
    predicate Writable(double *x, integer n) = \valid(x + (0 .. n - 1));

    // Proved from the definition of ColumnStart; see spec/layout.h.
    lemma size_natural: \forall integer j, rows; 0 <= j && 0 <= rows ==> 0 <= ColumnStart(j, rows);
    lemma column_fits: \forall integer j, columns, rows;
      0 <= j < columns && 0 <= rows ==> ColumnStart(j, rows) + rows <= ColumnStart(columns, rows);
*/

/* The number of entries in so many columns, which is also where the next column starts. This is the
 * only product of indices. */
/*@ requires natural: 0 <= rows && 0 <= columns;
    assigns \nothing;
    ensures size: \result == Size(rows, columns) == Size(columns, rows) && 0 <= \result <= INT_MAX * INT_MAX;
*/
static inline long long size_of(int rows, int columns)
{
    return (long long)rows * columns;
}

/*@ assigns \nothing;
    ensures least: \result == \min(i, k);
*/
static inline int smaller(int i, int k)
{
    return i < k ? i : k;
}

/*@ assigns \nothing;
    ensures greatest: \result == \max(i, k);
*/
static inline int larger(int i, int k)
{
    return i > k ? i : k;
}

/*@ requires arrays: Writable(to, count) && Readable(from, count);
    assigns to[0 .. count - 1];
*/
static inline void copy(double *to, const double *from, long long count)
{
    /*@ loop invariant 0 <= i;
        loop assigns i, to[0 .. count - 1];
        loop variant count - i;
    */
    for (long long i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

/*@ requires array: Writable(x, count);
    assigns x[0 .. count - 1];
*/
static inline void fill(double *x, long long count, double value)
{
    /*@ loop invariant 0 <= i;
        loop assigns i, x[0 .. count - 1];
        loop variant count - i;
    */
    for (long long i = 0; i < count; i++) {
        x[i] = value;
    }
}

#endif
