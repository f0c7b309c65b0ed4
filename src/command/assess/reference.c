/* The right X, against which every digit is counted. */
#include "assessment.h"

#include <math.h>

/* Work for an SVD at high precision: a tenth of a second, and a few seconds. */
#define SLIGHT_SVD_WORK 1e6
#define QUICK_SVD_WORK 1e7

bool refinement_is_affordable(const struct problem *p)
{
    const double order = problem_order(p);
    return p->b.columns * order * p->a.rows <= 2e7 || p->b.columns <= 8 + order / 20;
}

static void find_refined(struct reference *r, const struct problem *p, const struct answer *answer)
{
    const bool reused = answer->refined && answer->rank == r->rank && !p->kept;
    if (!reused && !refinement_is_affordable(p)) {
        r->source = TOO_COSTLY;
        return;
    }
    /* The default RCOND grows with M, and may cut what the data has. */
    const double thresholds[] = {-1, 0x1p-50};
    struct answer refined = *answer;
    for (int k = 0; k < 2 && !reused && (k == 0 || refined.rank < r->rank); k++) {
        struct problem uncut = *p;
        uncut.rcond = thresholds[k];
        refined = answer_try_refined(&uncut);
    }
    if (refined.rank == r->rank && isfinite(grid_norm(&refined.errors))) {
        r->source = FROM_REFINED;
        r->x = refined.x;
        r->errors = grid_copy(&refined.errors, p->a.columns, p->b.columns);
        add_conversion_errors(&r->errors, p, &refined, answer);
    }
}

/* With A projected on the span of the first r->rank columns of `kept`, which is null at the exact rank. */
static void find_on_columns(struct reference *r, const struct problem *p, const struct facts *f,
                            const struct answer *answer, const int *kept)
{
    const bool basic = answer->basic && answer->rank == r->rank && r->rank < p->a.columns;
    if (f->exact.x.values) {
        r->source = FROM_EXACT;
        r->x = basic || kept ? exact_on_columns(p, basic ? answer->jpvt : kept, r->rank, basic)
                             : f->exact.x;
    } else if (basic && !p->a.precise) {
        struct problem part = basic_problem(answer, p);
        find_refined(r, &part, &(struct answer){0});
        if (r->x.values) {
            r->x = grid_scatter_rows(r->x, answer->jpvt, p->a.columns);
            r->errors = grid_scatter_rows(r->errors, answer->jpvt, p->a.columns);
        }
        grid_release(&part.a);
    } else if (!p->a.precise) {
        find_refined(r, p, answer);
    }
}

/* Counts the singular values above the threshold, and solves at that rank unless it is one that the data has.
 * The precision allows for the square of the condition number. */
static void find_by_svd(struct reference *r, const struct problem *p, const struct facts *f)
{
    const double rcond = problem_rcond(p);
    const long bits =
        (p->a.precise ? p->a.precise->bits : 0) + 127 + 64L * min_int(16, 1 - ilogb(rcond) / 32);
    codls_mp_matrix *a = grid_widen(&p->a, bits);
    const codls_mp_svd *svd = twin_svd(a, grid_widen(&p->b, bits));
    release(a);
    show_progress(NULL, 0, 0);
    const int most = f->exact.rank >= 0 ? f->exact.rank : problem_order(p);
    for (r->rank = 0; r->rank < most; r->rank++) {
        const long double sigma = mpfr_get_ld(svd->sigma->entries + r->rank, MPFR_RNDN);
        if (sigma <= rcond * mpfr_get_ld(svd->sigma->entries, MPFR_RNDN) ||
            sigma < (long double)rcond * p->svlmax) {
            break;
        }
    }
    if (r->rank != f->rank && r->rank != most) {
        codls_mp_matrix *x = twin_svd_solve(svd, r->rank);
        for (int j = 0; j < x->columns; j++) { /* what is only the noise of the SVD is 0 */
            MPFR_DECL_INIT(noise, DBL_MANT_DIG);
            codls_mp_norm(noise, codls_mp_at(x, 0, j), (size_t)x->rows);
            mpfr_mul_2si(noise, noise, 64 - bits, MPFR_RNDN);
            for (mpfr_ptr entry = codls_mp_at(x, 0, j); entry < codls_mp_at(x, x->rows, j);
                 entry++) {
                mpfr_mul_ui(entry, entry, mpfr_cmpabs(entry, noise) > 0, MPFR_RNDN);
            }
        }
        r->source = FROM_SVD;
        r->x = grid_of_precise(x);
    }
}

/* Sets the rank that a given threshold means. Where the SVD would take long, the solver's rank stands for it. */
static void apply_threshold(struct reference *r, const struct problem *p, const struct facts *f,
                            const struct answer *answer)
{
    const double work = problem_svd_work(p);
    r->rank = f->exact.rank >= 0 ? min_int(answer->rank, f->exact.rank) : answer->rank;
    if (problem_rcond(p) == 0) {
        r->rank = f->exact.rank >= 0 && !answer->refined ? f->exact.rank : r->rank;
    } else if (!answer->refined &&
               (f->budget == PATIENT_WORK ||
                work <= (r->rank == f->rank ? SLIGHT_SVD_WORK : QUICK_SVD_WORK))) {
        find_by_svd(r, p, f);
    }
}

struct reference reference_find(const struct problem *p, const struct facts *f,
                                const struct answer *answer)
{
    struct reference r = {NOT_MEASURED, f->rank, .by_threshold = (p->rcond >= 0 || p->svlmax > 0)};
    if (answer->exact) {
        return (struct reference){FROM_EXACT, f->rank, .x = answer->x};
    }
    if (r.by_threshold) {
        r.by_refinement = answer->refined;
        apply_threshold(&r, p, f, answer);
    }
    const bool is_basic = answer->basic && answer->rank == r.rank;
    if (p->data.inverse || is_basic ||
        (grid_size(&answer->free_elements) > 0 && r.rank < p->a.columns)) {
        r.x = (struct grid){0};
        r.source = p->data.inverse ? TOO_COSTLY : NOT_MEASURED;
        if (!is_basic || p->data.inverse) {
            return r;
        }
    }
    if (r.rank == f->rank || r.rank == f->exact.rank || r.rank == problem_order(p) || is_basic) {
        find_on_columns(&r, p, f, answer, r.rank == f->rank ? f->kept : NULL);
    } else if (answer->refined) {
        find_on_columns(&r, p, f, answer, scaled_pivots(p).jpvt);
    } else if (!r.x.values) {
        r.source = TOO_COSTLY;
    }
    return r;
}
