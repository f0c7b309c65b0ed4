#include "vector.h"

static int smaller(int i, int k)
{
    return (i < k) ? i : k;
}

static int larger(int i, int k)
{
    return (i > k) ? i : k;
}

static double greater(double x, double y)
{
    return (x > y) ? x : y;
}

static bool is_finite(double x)
{
    return (x >= -DBL_MAX) && (x <= DBL_MAX);
}

static void vector_set(struct vector x, int k, double value)
{
    x.at[k] = value;
}

static void vector_clear(struct vector x, int lo, int hi)
{
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: VALUE(\forall integer l; lo <= l < i ==> x.at[l] == Entry(Zeros(0), l));
        loop assigns i, x.at[lo .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        x.at[i] = 0.0;
    }
}

static void vector_fill(struct vector x, const double *given, int lo, int hi)
{
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: VALUE(\forall integer l; lo <= l < i ==>
          x.at[l] == Entry(\at(Given(given, hi - lo), Pre), l - lo));
        loop assigns i, x.at[lo .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        x.at[i] = (given == NULL) ? 0.0 : given[i - lo];
    }
}

static void vector_scale(struct vector x, double factor, int lo, int hi)
{
    if (factor != 1.0) {
        /*@ loop invariant lo <= i <= hi;
            loop invariant value: VALUE(\forall integer l; lo <= l < hi ==>
              x.at[l] == (l < i ? (double)(\at(x.at[l], Pre) * factor) : \at(x.at[l], Pre)));
            loop assigns i, x.at[lo .. hi - 1];
            loop variant hi - i;
        */
        for (int i = lo; i < hi; i++) {
            x.at[i] *= factor;
        }
    }
}

static void vector_subtract(struct vector x, double w, struct vector u, int lo, int hi)
{
    double *restrict target = x.at;
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: VALUE(\forall integer l; lo <= l < hi ==>
          x.at[l] == (l < i ? \at((double)(x.at[l] - (double)(w * u.at[l])), Pre) : \at(x.at[l], Pre)));
        loop assigns i, x.at[lo .. hi - 1];
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        target[i] -= w * u.at[i];
    }
}

static void vector_swap(struct vector x, struct vector y)
{
    /*@ loop invariant 0 <= i <= x.length;
        loop invariant value: VALUE(\forall integer l; 0 <= l < x.length ==>
          x.at[l] == (l < i ? \at(y.at[l], Pre) : \at(x.at[l], Pre)) &&
          y.at[l] == (l < i ? \at(x.at[l], Pre) : \at(y.at[l], Pre)));
        loop assigns i, x.at[0 .. x.length - 1], y.at[0 .. y.length - 1];
        loop variant x.length - i;
    */
    for (int i = 0; i < x.length; i++) {
        const double kept = x.at[i];
        x.at[i] = y.at[i];
        y.at[i] = kept;
    }
}
