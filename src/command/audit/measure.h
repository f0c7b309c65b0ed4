/* A measure is a number with a limit. The verdict is drawn from a list of them, and they are made of norms. */
#ifndef CODLS_MEASURE_H
#define CODLS_MEASURE_H

#include "../base/util.h"
#include "../matrix/twin.h"

/* DOUBTFUL is beyond the limit, but no more than the problem explains. */
enum finding { WITHIN, BEYOND, DOUBTFUL, NOT_JUDGED };

struct measure {
    const char *key;
    const char *title;
    double value;
    double limit; /* infinite if nothing can be said */
    enum finding finding;
    const char *sentence;
};

enum { MOST_MEASURES = 20 };

struct measures {
    struct measure items[MOST_MEASURES];
    int count;
};

/* A value, the most that passes, and the most that the problem could explain. */
struct reading {
    long double value;
    long double limit;
    long double explained;
};

/* A reading as an argument of `record`, which braces could not be. */
#define doubtful_above(...) ((struct reading){__VA_ARGS__})
/* For a measure that has no doubtful range. */
static inline struct reading strictly(long double value, long double limit)
{
    return (struct reading){value, limit, limit};
}

enum finding finding_of(struct reading reading);
/* Whether the first has the graver finding, or the same and is nearer to its limit. */
bool is_worse(struct reading reading, struct reading other);

/* Adds a measure. The macro takes its sentence as printf does. */
void measures_add(struct measures *measures, const char *key, const char *title,
                  struct reading reading, const char *sentence);
#define record(all, key, title, reading, ...)                                                      \
    measures_add(all, key, title, reading, formatted(__VA_ARGS__))
/* The first with that finding, from number `start` on; or null. */
const struct measure *first_with(const struct measures *measures, int start, enum finding finding);

/* part / whole, with 0 / 0 = 0. */
static inline long double share(long double part, long double whole)
{
    return part == 0 ? 0 : part / whole;
}

/* The least precision of a reference. One bit short of a multiple of 64 is where MPFR is fastest. */
#define AUDIT_BITS 127
/* The precision for which a problem must be small enough. */
#define AUDIT_ROOM_BITS (AUDIT_BITS + 64)

/* Entries and norms of the twin's matrices. long double has the range for them all. */
static inline long double value_at(const codls_mp_matrix *a, int i, int j)
{
    return mpfr_get_ld(codls_mp_at(a, i, j), MPFR_RNDN);
}

long double norm_of(mpfr_srcptr x, size_t count);
long double column_norm(const codls_mp_matrix *a, int j);
long double frobenius_norm(const codls_mp_matrix *a);
/* The norm of column j with entry i multiplied by weights[i]. */
long double weighted_norm(const codls_mp_matrix *a, int j, const long double *weights);

/* An upper estimate of the 2-norm of a from row and column k on: twice what the power method finds,
 * and at most the Frobenius norm. */
long double trailing_norm(const codls_mp_matrix *a, int k);

/* These have the precision of a. */
codls_mp_matrix *difference_of(const codls_mp_matrix *a, const codls_mp_matrix *b);
/* A' X. */
codls_mp_matrix *transposed_product(const codls_mp_matrix *a, const codls_mp_matrix *x);

/* Karlson and Walden's estimate of the backward error of each column of x, over |A|_F. `svd` is
 * that of a. */
long double *backward_errors(const codls_mp_matrix *a, const codls_mp_svd *svd,
                             const codls_mp_matrix *b, const codls_mp_matrix *x);

#endif
