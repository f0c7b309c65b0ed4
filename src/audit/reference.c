/* Runs the twin and the SVD at rising precision until two runs agree. */
#include "internal.h"

#define MOST_BITS 4096
#define AGREEMENT 0x1p-64L

/* The SVD errs by a modest multiple of the rounding of the largest value. */
static long double resolved_sigma(const codls_mp_svd *svd, int k)
{
    const long double sigma = value_at(svd->sigma, k, 0);
    return sigma > ldexpl(value_at(svd->sigma, 0, 0), 24 - (int)svd->sigma->bits) ? sigma : 0;
}

struct grid singular_values_of(const codls_mp_svd *svd)
{
    struct grid values = grid_new(svd->sigma->rows, 1, 0);
    for (int k = 0; k < values.rows; k++) {
        values.values[k] = (double)resolved_sigma(svd, k);
    }
    return values;
}

long double reference_sigma(const struct reference *r, int k)
{
    return k >= 0 && k < r->svd->sigma->rows ? resolved_sigma(r->svd, k) : 0;
}

static struct reference run(const struct problem *p, const struct answer *ours, long bits)
{
    struct reference r = {.a = grid_widen(&p->a, bits), .b = grid_widen(&p->b, bits)};
    codls_mp_matrix *y = p->free_elements.values ? grid_widen(&p->free_elements, bits) : NULL;
    mpfr_t rcond;
    mpfr_init2(rcond, DBL_MANT_DIG);
    mpfr_set_d(rcond, ours->rcond, MPFR_RNDN);
    const codls_mp_options options = {rcond,      p->svlmax,  p->initial,      y,
                                      ours->jpvt, ours->rank, stable_error(p), show_progress};
    r.twin = codls_mp_solve(r.a, r.b, &options);
    r.svd = codls_mp_svd_new(r.a, r.b, show_progress);
    const long double relative = ours->rcond * reference_sigma(&r, 0);
    const long double absolute = (long double)ours->rcond * p->svlmax;
    while (reference_sigma(&r, r.svd_rank) > relative &&
           reference_sigma(&r, r.svd_rank) >= absolute) {
        r.svd_rank++;
    }
    r.threshold = fmaxl(relative, absolute);
    r.svd_x = codls_mp_svd_solve(r.svd, r.svd_rank);
    mpfr_clear(rcond);
    codls_mp_free(y);
    return r;
}

static bool solutions_agree(const struct reference *r, const codls_mp_matrix *x,
                            const codls_mp_matrix *other)
{
    bool agree = true;
    for (int j = 0; j < x->columns && reference_sigma(r, 0) > 0; j++) {
        /* The second term is for a solution that is exactly 0. */
        const long double size = column_norm(x, j) + column_norm(r->b, j) / reference_sigma(r, 0);
        agree = agree && column_distance(x, other, j) <= AGREEMENT * size;
    }
    return agree;
}

static bool agree(const struct reference *r, const struct reference *s)
{
    const codls_mp_solution *twin = r->twin;
    /* If the twin refuses a column that we took, its X at our rank may not exist. */
    return twin->own_rank == s->twin->own_rank && r->svd_rank == s->svd_rank &&
           column_distance(r->svd->sigma, s->svd->sigma, 0) <= AGREEMENT * reference_sigma(r, 0) &&
           solutions_agree(r, r->svd_x, s->svd_x) &&
           (twin->own_rank < twin->rank || solutions_agree(r, twin->x, s->twin->x));
}

void reference_compute(struct reference *r, const struct problem *p, const struct answer *ours)
{
    /* One bit short of a multiple of 64 is where MPFR is fastest. */
    const double *sval = ours->sval.values;
    const long lost = sval[1] > 0 ? ilogb(sval[0]) - ilogb(sval[1]) : 0;
    long bits = AUDIT_BITS + 64 * ((lost + 32) / 64);
    *r = run(p, ours, bits);
    for (bits += 64; !r->settled && bits <= MOST_BITS; bits = 2 * bits + 1) {
        struct reference finer = run(p, ours, bits);
        finer.settled = agree(&finer, r);
        reference_free(r);
        *r = finer;
    }
}

void reference_free(struct reference *r)
{
    codls_mp_free(r->a);
    codls_mp_free(r->b);
    codls_mp_free(r->svd_x);
    codls_mp_solution_free(r->twin);
    codls_mp_svd_free(r->svd);
}
