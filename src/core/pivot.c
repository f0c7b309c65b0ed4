#include "pivot.h"

/* When more than one column in this many is a rival, catching up all of them in fours is cheaper
 * than catching up the rivals singly. */
#define CROWDED 8

static int pivot_favourite(struct factors f, int k)
{
    const double top = vector_largest(f.a.columns - k, &f.square[k]);
    int j = k;
    /*@ loop invariant k <= j < f.a.columns;
        loop assigns j;
        loop variant f.a.columns - j;
    */
    while ((j < (f.a.columns - 1)) && (f.square[j] < top)) {
        j++;
    }
    return j;
}

static int pivot_count_rivals(struct factors f, int k, double best)
{
    int rivals = 0;
    /*@ loop invariant k <= j <= f.a.columns && 0 <= rivals <= j;
        loop assigns j, rivals;
        loop variant f.a.columns - j;
    */
    for (int j = k; j < f.a.columns; j++) {
        rivals += (f.square[j] > best) ? 1 : 0;
    }
    return rivals;
}

static bool pivot_is_beaten(struct factors f, int pivot, int j)
{
    return (f.square[j] >= f.square[pivot]) && ((j < pivot) || (f.square[j] > f.square[pivot]));
}

static struct search pivot_search(struct factors f, struct search before, int k)
{
    struct search s = {before.unit, before.settled, pivot_favourite(f, k)};
    deferred_catch_up(f, s.unit, s.settled, k, s.pivot);
    if (((k - s.settled) >= PANEL) ||
        (pivot_count_rivals(f, k, f.square[s.pivot]) > ((f.a.columns - k) / CROWDED))) {
        deferred_settle(f, s.unit, s.settled, k);
        s.settled = k;
        s.pivot = pivot_favourite(f, k);
    } else {
        /*@ loop invariant k <= j <= f.a.columns && k <= s.pivot < f.a.columns;
            loop invariant Kept{Pre, Here}(f.a);
            loop assigns j, s.pivot, f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
            loop variant f.a.columns - j;
        */
        for (int j = k; j < f.a.columns; j++) {
            if (pivot_is_beaten(f, s.pivot, j)) {
                deferred_catch_up(f, s.unit, s.settled, k, j);
                s.pivot = pivot_is_beaten(f, s.pivot, j) ? j : s.pivot;
            }
        }
    }
    return s;
}

VECTORISED static void pivot_measure(struct factors f, double unit, int k)
{
    /*@ loop invariant k <= j <= f.a.columns;
        loop assigns j, f.tau[0 .. Room(f.a) - 1];
        loop variant f.a.columns - j;
    */
    for (int j = k; j < f.a.columns; j++) {
        deferred_measure(f, unit, k, j);
    }
}

static struct search pivot_choose(struct factors f, struct search before, int k)
{
    struct search s = pivot_search(f, before, k);
    /* The scales are 2^-600, 1 and 2^600, so there are at most two changes. */
    /*@ loop invariant 0 <= change <= 2 && 0 <= s.settled <= k <= s.pivot < f.a.columns;
        loop invariant Kept{Pre, Here}(f.a);
        loop assigns change, s, f.a.at[0 .. Span(f.a) - 1], f.tau[0 .. Room(f.a) - 1];
        loop variant 2 - change;
    */
    for (int change = 0; (change < 2) && (f.square[s.pivot] < SQUARE_LOW) && (s.unit < SQUARE_STEP);
         change++) {
        deferred_settle(f, s.unit, s.settled, k);
        s.settled = k;
        s.unit *= SQUARE_STEP;
        pivot_measure(f, s.unit, k);
        s.pivot = pivot_favourite(f, k);
    }
    return s;
}
