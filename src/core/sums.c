#include "sums.h"

static double vector_dot(struct vector v, struct vector x, int lo, int hi)
{
    double sum = 0.0;
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: VALUE(sum == Dot(VEC(v), VEC(x), lo, i));
        loop assigns i, sum;
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        /*@ assert entries: VALUE(Entry(VEC(v), i) == v.at[i] && Entry(VEC(x), i) == x.at[i]); */
        sum += v.at[i] * x.at[i];
    }
    return sum;
}

static double vector_square(struct vector x, double unit, int lo, int hi)
{
    double sum = 0.0;
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: VALUE(IS_SQUARE(sum, unit, VEC(x), lo, i));
        loop assigns i, sum;
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        /*@ assert entry: VALUE(Entry(VEC(x), i) == x.at[i]); */
        /*@ assert term: EXACTLY(Dot(VEC(x), VEC(x), lo, i + 1) ==
                                 Dot(VEC(x), VEC(x), lo, i) + x.at[i] * x.at[i]);
        */
        sum += (unit * x.at[i]) * (unit * x.at[i]);
    }
    return sum;
}

static double vector_largest(struct vector x, int lo, int hi)
{
    double largest = 0.0;
    /*@ loop invariant lo <= i <= hi;
        loop assigns i, largest;
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        largest = greater(fabs(x.at[i]), largest);
    }
    return largest;
}

static bool vector_is_finite(struct vector x, int n)
{
    int i = 0;
    /*@ loop invariant 0 <= i <= n && Finite(x.at, i);
        loop assigns i;
        loop variant n - i;
    */
    while ((i < n) && is_finite(x.at[i])) {
        i++;
    }
    return i == n;
}
