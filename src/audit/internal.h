/* What the audit's files share. */
#ifndef CODLS_AUDIT_INTERNAL_H
#define CODLS_AUDIT_INTERNAL_H

#include "audit.h"

#include <math.h>

/* A singular value within this factor of the threshold makes the rank ambiguous. */
#define MARGIN 4

/* The exact answers to the doubles that the solver was given. */
struct reference {
    codls_mp_matrix *a;
    codls_mp_matrix *b;
    codls_mp_solution *twin; /* following our pivots and rank */
    codls_mp_svd *svd;
    codls_mp_matrix *svd_x; /* at svd_rank */
    int svd_rank;
    long double threshold;
    bool settled; /* a run at lower precision agreed with this one */
};

void reference_compute(struct reference *r, const struct problem *problem,
                       const struct answer *ours);
void reference_free(struct reference *r);
/* True singular value k, from 0; 0 beyond the last. */
long double reference_sigma(const struct reference *r, int k);

/* The case before the audit, and the sizes that its limits are made of. */
struct trial {
    struct audit *audit;
    const struct problem *problem;
    const struct answer *ours;
    const struct reference *reference;
    long double norm;       /* |A|_F */
    long double rounding;   /* the perturbation of A that rounding explains */
    long double truncation; /* |R22|_F */
    long double dropped;    /* the perturbation of the truncated A that rounding explains */
};

/* The normwise backward error allowed to a stable solver in double precision. */
static inline double stable_error(const struct problem *p)
{
    return 4 * ((double)p->a.rows + p->a.columns + 32) * 0x1p-53;
}

/* Adds a measure, which is WITHIN if value <= limit, and NOT_JUDGED if that is infinite. */
void record(struct audit *audit, const char *key, const char *title, long double value,
            long double limit, const char *sentence, ...) PRINTF(6, 7);

void judge_rank(const struct trial *t);
void judge_estimates(const struct trial *t);
void judge_solution(const struct trial *t, const struct grid *x);
void judge_factors(const struct trial *t);

static inline long double value_at(const codls_mp_matrix *a, int i, int j)
{
    return mpfr_get_ld(codls_mp_at(a, i, j), MPFR_RNDN);
}

/* part / whole, with 0 / 0 = 0. */
static inline long double share(long double part, long double whole)
{
    return part == 0 ? 0 : part / whole;
}

long double norm_of(mpfr_srcptr x, size_t count);
long double column_norm(const codls_mp_matrix *a, int j);
long double frobenius_norm(const codls_mp_matrix *a);
long double column_distance(const codls_mp_matrix *a, const codls_mp_matrix *b, int j);
/* A' X. */
codls_mp_matrix *transposed_product(const codls_mp_matrix *a, const codls_mp_matrix *x);

#endif
