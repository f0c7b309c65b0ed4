/* The errors of X: forward, backward and in the null space. */
#include "internal.h"

struct worst {
    long double value;
    long double limit;
};

/* Keeps the right-hand side that is nearest to its limit, or furthest beyond. */
static void consider(struct worst *w, int j, long double value, long double limit)
{
    const long double ratio = isinf(limit) ? 0 : share(value, limit);
    if (j == 0 || !(ratio <= share(w->value, w->limit))) {
        *w = (struct worst){value, limit};
    }
}

/* Rounding X to doubles costs this much when its entries are subnormal. */
static long double underflow(const struct trial *t)
{
    return sqrtl(t->problem->a.columns) * DBL_TRUE_MIN;
}

/* How far the matrix that a stable solver solved may lie from the reference's truncated matrix.
 * The twin truncates just as we do; another solver may drop R22 or the small singular values. */
static long double perturbation(const struct trial *t)
{
    return t->dropped + (t->audit->foreign ? t->truncation : 0);
}

/* 1 / (sigma - 2 size): what a perturbation of that size is multiplied by. */
static long double amplification(long double sigma, long double size)
{
    return sigma > 2 * size ? 1 / (sigma - 2 * size) : INFINITY;
}

static void judge_forward(const struct trial *t, const codls_mp_matrix *x)
{
    const struct reference *r = t->reference;
    struct audit *a = t->audit;
    const bool by_twin = !a->foreign || t->problem->free_elements.values;
    const codls_mp_matrix *exact = by_twin ? r->twin->x : r->svd_x;
    /* Truncated QR rests on the columns of R11, which may be worse conditioned than A. */
    long double sigma = reference_sigma(r, a->rank - 1);
    if (by_twin && a->rank < r->svd->sigma->rows) {
        sigma = fminl(sigma, value_at(r->twin->sval, 1, 0));
    }
    const long double size = perturbation(t);
    const long double gain = a->rank > 0 ? amplification(sigma, size) : 0;
    codls_mp_matrix *residual = codls_mp_residual(r->a, r->b, exact);
    struct worst w = {0};
    long double largest = 0;
    for (int j = 0; j < x->columns; j++) {
        const long double norm = column_norm(exact, j);
        const long double side = column_norm(r->b, j);
        /* Wedin's bound; the factor 2 holds the term for rank deficiency. */
        const long double bound = gain * (2 * size * norm + stable_error(t->problem) * side +
                                          size * column_norm(residual, j) * gain);
        const long double allowed =
            isinf(gain) ? INFINITY : bound + stable_error(t->problem) * norm + underflow(t);
        /* Against a solution that is exactly 0 only an absolute error has a meaning. */
        const long double unit = norm > 0x1p-64L * share(side, t->norm) ? norm : fmaxl(norm, 1);
        const long double error = column_distance(x, exact, j) / unit;
        consider(&w, j, isnan(error) ? INFINITY : error, allowed / unit);
        largest = isnan(error) ? INFINITY : fmaxl(largest, error);
    }
    codls_mp_free(residual);
    a->correct_digits = fmin(17, fmax(0, -(double)log10l(largest)));
    record(a, "forward_error", "error of X", w.value, w.limit,
           "X has %.1f correct digits, in norm, against %s; the conditioning promises %.1f.",
           a->correct_digits, by_twin ? "the twin" : "the SVD's minimum-norm solution",
           fmin(17, fmax(0, -(double)log10l(w.limit))));
}

/* The backward error for the truncated matrix, in the twin's bases: [R11 R12; 0 0] P' x = Q' b. */
static long double truncated_backward_error(const struct trial *t, const codls_mp_matrix *x)
{
    const codls_mp_solution *twin = t->reference->twin;
    codls_mp_matrix *top = codls_mp_copy(twin->r, twin->rank, x->rows, x->bits);
    codls_mp_matrix *a = codls_mp_copy(top, twin->r->rows, x->rows, x->bits);
    codls_mp_matrix *permuted = codls_mp_new(x->rows, x->columns, x->bits);
    for (int j = 0; j < x->columns; j++) {
        for (int i = 0; i < x->rows; i++) {
            mpfr_set(codls_mp_at(permuted, i, j), codls_mp_at(x, twin->jpvt[i] - 1, j), MPFR_RNDN);
        }
    }
    codls_mp_svd *svd = codls_mp_svd_new(a, twin->qtb, show_progress);
    const long double error =
        backward_error(a, svd, twin->qtb, permuted) * frobenius_norm(a) / t->norm;
    codls_mp_svd_free(svd);
    codls_mp_free(top);
    codls_mp_free(a);
    codls_mp_free(permuted);
    return error;
}

static void judge_backward(const struct trial *t, const codls_mp_matrix *x)
{
    const struct reference *r = t->reference;
    long double flushed = 0;
    for (int j = 0; j < x->columns; j++) {
        const long double size = hypotl(share(column_norm(r->b, j), t->norm), column_norm(x, j));
        flushed = fmaxl(flushed, size > 0 ? underflow(t) / size : 0);
    }
    /* A and B are both perturbed, hence sqrt 2. */
    const long double rounding = sqrtl(2) * (t->norm > 0 ? t->dropped / t->norm : 0) + flushed;
    const long double truncation = share(t->truncation, t->norm);
    const long double total = backward_error(r->a, r->svd, r->b, x);
    record(t->audit, "backward_error", "backward error", total, rounding + truncation,
           "X solves exactly a problem about this near, relative to |A|. Of the limit, %.2Lg is "
           "for rounding and %.2Lg "
           "for truncation, the dropping of R22.",
           rounding, truncation);
    if (!t->audit->foreign) {
        const bool matters = truncation > 0x1p-53L;
        record(t->audit, "rounding_error", "its part from rounding",
               matters ? truncated_backward_error(t, x) : total,
               rounding + (matters ? 0 : truncation), "The same, once R22 is dropped from A.");
    }
}

static void judge_null_part(const struct trial *t, const codls_mp_matrix *x)
{
    const struct reference *r = t->reference;
    const int rank = t->audit->rank;
    codls_mp_matrix *basis = codls_mp_copy(r->svd->v, x->rows, rank, x->bits);
    codls_mp_matrix *coordinates = transposed_product(basis, x);
    codls_mp_matrix *null_part = codls_mp_residual(basis, x, coordinates);
    const struct grid *y = &t->problem->free_elements;
    const int count = x->rows - rank;
    /* The row space of the truncated matrix is this far, in angle, from that of the SVD. */
    const long double size = t->dropped + t->truncation;
    const long double angle =
        rank > 0 && count > 0 ? size * amplification(reference_sigma(r, rank - 1), size) : 0;
    struct worst w = {0};
    for (int j = 0; j < x->columns; j++) {
        long double wanted = 0;
        for (int i = 0; y->values && i < min_int(count, x->rows - t->ours->rank); i++) {
            wanted = hypotl(wanted, y->columns == x->columns
                                        ? *grid_at(y, i, j)
                                        : y->values[j * (x->rows - t->ours->rank) + i]);
        }
        const long double norm = fmaxl(column_norm(x, j), wanted);
        consider(&w, j, share(fabsl(column_norm(null_part, j) - wanted), norm),
                 angle + stable_error(t->problem) + (norm > 0 ? underflow(t) / norm : 0));
    }
    record(t->audit, "null_space", "null-space part of X", w.value, w.limit,
           "The part of X in the null space, of dimension %d, %s.", count,
           y->values ? "less the norm of the free elements"
                     : "which a solution of minimum norm lacks");
    codls_mp_free(basis);
    codls_mp_free(coordinates);
    codls_mp_free(null_part);
}

void judge_solution(const struct trial *t, const struct grid *x)
{
    codls_mp_matrix *wide = grid_widen(x, t->audit->bits);
    judge_forward(t, wide);
    judge_backward(t, wide);
    judge_null_part(t, wide);
    codls_mp_free(wide);
}
