/* What codls_fit and codls_check share. They run the checker on results of their own, so that the caller's are written
 * only at the end. */
#ifndef CODLS_LIB_CHECKING_H
#define CODLS_LIB_CHECKING_H

#include "../bound/sizes.h"
#include "platform.h"

/* Data within 2^40 of 1 needs no scaling. The checker's z is of the size of b over the cube of A, and is then in its range. */
enum { ORDINARY = 40 };

/*@ logic integer ToleranceRows(struct codls_problem p) = p.per_entry != 0 ? p.m : \min(1, p.m);
    predicate Optional(double *x, integer count) = x == \null || Readable(x, count);

    // What the caller of a bound owes.
    predicate Given(struct codls_problem p) = 0 <= p.m && 0 <= p.n && 0 <= p.nrhs && 0 <= p.points &&
      Readable(p.a, Size(p.m, p.n)) && Readable(p.b, Size(p.m, p.nrhs)) && Optional(p.weights, p.m) && Optional(p.weights_low, p.m) &&
      Optional(p.a_low, Size(p.m, p.n)) && Optional(p.b_low, Size(p.m, p.nrhs)) && Readable(p.at, Size(p.points, p.n)) &&
      Optional(p.a_tolerance, Size(ToleranceRows(p), p.n)) && Optional(p.b_tolerance, Size(ToleranceRows(p), p.nrhs));

    // X, its bounds, and those of the predictions, one after the other.
    logic integer FoundSize(struct codls_problem p) = 2 * Size(p.n, p.nrhs) + Size(p.points, p.nrhs);
*/

/* The checker's contract counts the entries of an array in another way. */
#define FITS(rows, columns) (0 <= Extent(rows, columns, rows) <= Size(rows, columns))

/*@ assigns \nothing;
    ensures limited: \result == \min(size, MOST_DOUBLES);
*/
static inline long long limited(long long size)
{
    return size < MOST_DOUBLES ? size : MOST_DOUBLES;
}

/* The doubles of those results, or MOST_DOUBLES and more if they are beyond any memory. */
/*@ requires sizes: 0 <= p.n && 0 <= p.nrhs && 0 <= p.points;
    assigns \nothing;
    ensures size: 0 <= \result <= 3 * MOST_DOUBLES && (\result < MOST_DOUBLES ==> \result == FoundSize(p));
*/
static inline long long found_size(struct codls_problem p)
{
    return 2 * limited(size_of(p.n, p.nrhs)) + limited(size_of(p.points, p.nrhs));
}

/*@ requires array: Readable(weights, m);
    assigns \nothing;
*/
static inline bool are_legal_weights(const double *weights, int m)
{
    bool legal = true;
    /*@ COUNTS(i, m, legal); */
    for (int i = 0; i < m && legal; i++) {
        legal = weights[i] >= 0 && weights[i] <= DBL_MAX;
    }
    return legal;
}

/*@ requires orders: \valid_read(order + (0 .. n - 1)) && (columns == \null || \valid(columns + (0 .. n - 1)));
    assigns columns[0 .. n - 1];
*/
static inline void give_columns(int *columns, const int *order, int n)
{
    /*@ COUNTS(k, n, columns[0 .. n - 1]); */
    for (int k = 0; columns != NULL && k < n; k++) {
        columns[k] = order[k];
    }
}

struct singular_values {
    double least;
    double most;
};

/* `found` holds the results, and then the checker's workspace. `order` is followed by its ints. */
/*@ requires sizes: CheckSizes(p, rank, ldwork) && FoundSize(p) < MOST_DOUBLES;
    requires inputs: CheckInputs(p, rank, helper) && \valid(order + (0 .. 2 * p.n - 1));
    requires results: CheckOutput(p, rank, helper, found, FoundSize(p) + ldwork);
    assigns found[0 .. FoundSize(p) + ldwork - 1], order[p.n .. 2 * p.n - 1];
*/
static inline struct singular_values run_checker(struct codls_problem p, int rank, int *order,
                                                 bool improve, const double *helper, double *found,
                                                 int ldwork)
{
    const long long size = size_of(p.n, p.nrhs);
    double *dwork = found + 2 * size + size_of(p.points, p.nrhs);
    struct codls_solution s = {.x = found,
                               .columns = order,
                               .rank = rank,
                               .bound = found + size,
                               .prediction_bound = found + 2 * size,
                               .improve = improve};
    const struct codls_problem given = p;
    /*@ assert extents: FITS(p.n, p.nrhs) && FITS(p.points, p.nrhs); */
    /*@ assert x: CheckOutput(p, rank, helper, found, Extent(p.n, p.nrhs, p.n)); */
    /*@ assert bound: CheckOutput(p, rank, helper, found + size, Extent(p.n, p.nrhs, p.n)); */
    /*@ assert predictions: CheckOutput(p, rank, helper, found + 2 * size, Extent(p.points, p.nrhs, p.points)); */
    /*@ assert work: CheckOutput(p, rank, helper, dwork, ldwork); */
    (void)codls_check_work(&given, &s, helper, dwork, ldwork, order + p.n);
    return (struct singular_values){s.sigma[0], s.sigma[1]};
}

#endif
