#include "spectrum.h"

#include "../audit/audit.h"

/* The most work for a check, which is a few seconds, and for a page, which is a minute. */
#define MOST_CHECK_WORK 1e7
#define MOST_PAGE_WORK 5e8

static double svd_work(const struct grid *a)
{
    return (double)grid_size(a) * (min_int(a->rows, a->columns) + 20);
}

void spectrum_check_rank(struct result *r)
{
    r->rank_checked = svd_work(&r->problem.a) <= MOST_CHECK_WORK;
    if (r->rank_checked) {
        r->rank_doubt = audit_rank_doubt(&r->problem, &r->answer);
    }
}

struct grid spectrum_of(const struct result *r)
{
    if (svd_work(&r->problem.a) > MOST_PAGE_WORK) {
        return (struct grid){0};
    }
    reference_announce(&r->problem, &r->answer, false);
    codls_mp_matrix *wide = grid_widen(&r->problem.a, AUDIT_BITS);
    codls_mp_svd *svd = codls_mp_svd_new(wide, NULL, show_progress);
    show_progress(NULL, 0, 0);
    const struct grid values = singular_values_of(svd);
    codls_mp_svd_free(svd);
    codls_mp_free(wide);
    return values;
}
