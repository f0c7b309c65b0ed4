/* The inverse of a triangle, for the helper and for codls_fit. Its values need no proof. */
#ifndef CODLS_BOUND_INVERSE_H
#define CODLS_BOUND_INVERSE_H

#include "arrays.h"

/* Column j of inv(R), into the first j + 1 entries of s. */
/*@ requires triangle: 0 <= j < columns && j < ld && Readable(r, Size(ld, columns)) && Writable(s, j + 1);
    assigns s[0 .. j];
*/
static inline void invert_column(const double *restrict r, int ld, int j,
                                 double *restrict s) /*@ ghost (int columns) */
{
    fill(s, j, 0.0);
    s[j] = 1.0;
    /*@ loop invariant -1 <= k <= j;
        loop assigns k, s[0 .. j];
        loop variant k;
    */
    for (int k = j; k >= 0; k--) {
        const double *column = &r[size_of(ld, k)];
        const double unknown = s[k] / column[k];
        s[k] = unknown;
        /*@ loop invariant 0 <= i <= k;
            loop assigns i, s[0 .. j];
            loop variant k - i;
        */
        for (int i = 0; i < k; i++) {
            s[i] -= unknown * column[i];
        }
    }
}

#endif
