/* The right X, against which every digit is counted. */
#include "assessment.h"

#include <math.h>

/* Work for an SVD at high precision: a tenth of a second, and a few seconds. */
#define SLIGHT_SVD_WORK 1e6
#define QUICK_SVD_WORK 1e7

/* The shortest X gives way to the basic one if it loses this part of |b| + the sum of |a_j| |x_j|, as in the library. */
#define FEW_ROUNDINGS 0x1p-48L

long double terms_of(const struct problem *p, const struct grid *x, int j)
{
    long double terms = grid_column_norm(&p->b, j);
    for (int k = 0; k < p->a.columns; k++) {
        terms += grid_column_norm(&p->a, k) * fabs(*grid_at(x, k, j));
    }
    return terms;
}

long double terms_of_row(const struct grid *a, const struct grid *b, const struct grid *x, int i,
                         int j)
{
    long double terms = fabs(*grid_at(b, i, j));
    for (int k = 0; k < a->columns; k++) {
        terms += fabsl((long double)*grid_at(a, i, k) * *grid_at(x, k, j));
    }
    return terms;
}

static bool fits_worse(const struct problem *p, const struct exact_answer *shortest,
                       const struct exact_answer *basic)
{
    bool worse = false;
    for (int j = 0; j < p->b.columns && !worse; j++) {
        worse = shortest->residual_norm.values[j] - basic->residual_norm.values[j] >
                FEW_ROUNDINGS * terms_of(p, &basic->x, j);
    }
    return worse;
}

static void find_exact(struct reference *r, const struct problem *p, const struct facts *f)
{
    const bool is_projected = r->rank < f->exact.rank;
    struct exact_answer found =
        r->basic || is_projected ? exact_on_columns(p, r->kept, r->rank, r->basic) : f->exact;
    if (is_projected && !r->basic && !r->by_threshold) {
        const struct exact_answer basic = exact_on_columns(p, r->kept, r->rank, true);
        r->basic = r->for_the_fit = fits_worse(p, &found, &basic);
        found = r->basic ? basic : found;
    }
    r->source = FROM_EXACT;
    r->x = found.x;
    r->residual_norm = found.residual_norm;
}

/* Takes a refined answer for the reference, if it has the rank. */
static void take_refined(struct reference *r, const struct answer *refined)
{
    if (!refined->x.values) {
        r->source = TOO_COSTLY;
    } else if (refined->rank == r->rank && isfinite(grid_norm(&refined->errors))) {
        r->source = FROM_CHECKER;
        r->x = refined->x;
        r->errors = refined->errors;
    }
}

/* For the kept columns of an answer alone. */
static struct answer refined_basic(const struct problem *p, const struct answer *answer)
{
    struct problem part = basic_problem(answer, p);
    struct answer refined = refined_reference(&part);
    grid_release(&part.a);
    if (refined.x.values) {
        refined.x = grid_scatter_rows(refined.x, answer->jpvt, p->a.columns);
        refined.errors = grid_scatter_rows(refined.errors, answer->jpvt, p->a.columns);
    }
    return refined;
}

static void find_refined(struct reference *r, const struct problem *p, const struct facts *f,
                         const struct answer *answer)
{
    const bool is_refined = answer->method == BY_REFINEMENT && answer->rank == r->rank;
    const struct answer refined = is_refined   ? *answer
                                  : r->basic   ? refined_basic(p, answer)
                                  : f->refined ? *f->refined
                                               : refined_reference(p);
    if (r->basic) {
        take_refined(r, &refined);
    } else if (!refined.for_the_fit || r->rank != f->exact.rank) {
        /* As written, a dependence may be exact, and then the shortest X is the right one after all. */
        take_refined(r, &refined);
        r->basic = r->for_the_fit = r->x.values && refined.for_the_fit;
        r->kept = r->x.values ? refined.jpvt : r->kept;
    }
}

/* Counts the singular values above the threshold, and solves at that rank unless it is one that the data has.
 * The precision allows for the square of the condition number. */
static void find_by_svd(struct reference *r, const struct problem *p, const struct facts *f)
{
    const double rcond = problem_rcond(p);
    const long bits =
        (p->a.precise ? p->a.precise->bits : 0) + 127 + 64L * min_int(16, 1 - ilogb(rcond) / 32);
    codls_mp_matrix *a = written_columns(p, 0, p->a.columns, bits);
    const codls_mp_svd *svd = twin_svd(a, written_columns(p, p->a.columns, p->b.columns, bits));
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
        r->rank = f->exact.rank >= 0 && !r->by_refinement ? f->exact.rank : r->rank;
    } else if (!r->by_refinement &&
               (f->effort != QUICKLY ||
                work <= (r->rank == f->rank ? SLIGHT_SVD_WORK : QUICK_SVD_WORK))) {
        find_by_svd(r, p, f);
    }
}

/* The columns of the data's basis or of the answer, whichever have that rank. */
static const int *columns_at(int rank, const struct facts *f, const struct answer *answer)
{
    if (f->kept && f->rank == rank &&
        !(answer->basic && answer->rank == rank && !answer->for_the_fit)) {
        return f->kept;
    }
    if (answer->rank == rank) {
        return answer->jpvt;
    }
    return f->refined && f->refined->rank == rank ? f->refined->jpvt
           : f->exact.rank == rank                ? f->exact.order
                                                  : NULL;
}

struct reference reference_find(const struct problem *p, const struct facts *f,
                                const struct answer *answer)
{
    if (answer->exact) {
        return (struct reference){FROM_EXACT, f->rank, answer->basic ? answer->jpvt : NULL,
                                  .basic = answer->basic, .x = answer->x};
    }
    struct reference r = {.source = NOT_MEASURED, .rank = f->rank};
    r.by_threshold = p->rcond >= 0 || (p->svlmax > 0 && !is_right_answer(answer));
    if (r.by_threshold) {
        r.by_refinement = is_right_answer(answer);
        apply_threshold(&r, p, f, answer);
    }
    /* The right answer is basic at any rank if that was asked for. Another has its columns only at its own. */
    r.basic = answer->basic && !answer->for_the_fit && r.rank < p->a.columns &&
              (answer->rank == r.rank || is_right_answer(answer));
    r.kept =
        r.by_refinement && answer->rank == r.rank ? answer->jpvt : columns_at(r.rank, f, answer);
    const bool is_moved = grid_size(&answer->free_elements) > 0 && r.rank < p->a.columns;
    const bool is_on_columns = r.rank == f->rank || r.rank == f->exact.rank ||
                               r.rank == problem_order(p) || r.basic || r.by_refinement;
    if (p->data.inverse || is_moved || is_on_columns) { /* so an SVD's X is not the one */
        r.x = (struct grid){0};
        r.source = p->data.inverse ? TOO_COSTLY : NOT_MEASURED;
    }
    if (p->data.inverse || is_moved || r.x.values) {
        return r;
    }
    if (!is_on_columns) {
        r.source = TOO_COSTLY;
    } else if (f->exact.x.values) {
        find_exact(&r, p, f);
    } else if (!p->a.precise && (!r.basic || answer->rank == r.rank)) {
        find_refined(&r, p, f, answer);
    }
    return r;
}
