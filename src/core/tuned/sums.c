/* The sums of ../sums.h, in lanes. */
#include "../sums.h"

static double vector_dot(struct vector v, struct vector x, int lo, int hi)
{
    double lane[LANES];
    /*@ assert parts: EXACTLY(Equal(Vec(v.at, hi), Part(\at(VEC(v), Pre), 0, hi)) && Equal(Vec(x.at, hi), Part(\at(VEC(x), Pre), 0, hi))); */
    const double dot = lanes_dot(lo, hi, v.at, x.at, lane);
    /*@ assert kept: EXACTLY(VEC_KEPT(v) && VEC_KEPT(x)); */
    return dot;
}

/* vector_square, term by term: for a few terms, or for a scale, which is rare. */
/*@ requires range: Range(x, lo, hi);
    assigns \nothing;
    ensures value: EXACTLY(IsScaledSquare(\result, unit, Dot(VEC(x), VEC(x), lo, hi)));
*/
static double square_in_order(struct vector x, double unit, int lo, int hi)
{
    double sum = 0.0;
    /*@ loop invariant lo <= i <= hi;
        loop invariant value: EXACTLY(IsScaledSquare(sum, unit, Dot(VEC(x), VEC(x), lo, i)));
        loop assigns i, sum;
        loop variant hi - i;
    */
    for (int i = lo; i < hi; i++) {
        /*@ assert entry: EXACTLY(Entry(VEC(x), i) == x.at[i]); */
        /*@ assert term: EXACTLY(Dot(VEC(x), VEC(x), lo, i + 1) == Dot(VEC(x), VEC(x), lo, i) + x.at[i] * x.at[i]); */
        sum += (unit * x.at[i]) * (unit * x.at[i]);
    }
    return sum;
}

static double vector_square(struct vector x, double unit, int lo, int hi)
{
    return (unit == 1.0) ? vector_dot(x, x, lo, hi) : square_in_order(x, unit, lo, hi);
}

static double vector_largest(struct vector x, int lo, int hi)
{
    const int start = lo + lanes_remainder(hi - lo);
    double head = 0.0;
    double lane[LANES] = {0};
    /*@ loop invariant lo <= i <= start;
        loop assigns i, head;
        loop variant start - i;
    */
    for (int i = lo; i < start; i++) {
        head = greater(fabs(x.at[i]), head);
    }
    /*@ loop invariant lo <= i <= hi && (hi - i) % LANES == 0;
        loop assigns i, lane[0 .. LANES - 1];
        loop variant hi - i;
    */
    for (ptrdiff_t i = start; i < hi; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop assigns l, lane[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            lane[l] = greater(fabs(x.at[i + l]), lane[l]);
        }
    }
    const double even = greater(greater(lane[0], lane[4]), greater(lane[2], lane[6]));
    const double odd = greater(greater(lane[1], lane[5]), greater(lane[3], lane[7]));
    return greater(head, greater(even, odd));
}

/* Counting, unlike leaving at the first fault, vectorises. */
/*@ requires readable: Readable(x, n);
    assigns \nothing;
    ensures exact: \result == 0 <==> Finite(x, n);
*/
KERNEL static long long count_not_finite(const double *x, int n)
{
    long long faults = 0;
    /*@ loop invariant 0 <= i <= n && 0 <= faults <= 2 * i;
        loop invariant exact: faults == 0 <==> Finite(x, i);
        loop assigns i, faults;
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        faults += (x[i] >= -DBL_MAX) ? 0 : 1;
        faults += (x[i] <= DBL_MAX) ? 0 : 1;
    }
    return faults;
}

static bool vector_is_finite(struct vector x, int n)
{
    return count_not_finite(x.at, n) == 0;
}
