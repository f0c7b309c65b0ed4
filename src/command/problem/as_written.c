/* A and B at high precision, from the numbers as the files have them. */
#include "problem.h"

#include <math.h>

/* The terms of a residual may cancel by 2^256 and still leave it every digit of a long double. */
enum { RESIDUAL_BITS = 319 };

struct data problem_data(const struct problem *p)
{
    return p->data.predictors.values ? p->data
                                     : (struct data){.predictors = p->a, .response = p->b};
}

void written_entry(mpfr_ptr x, const struct problem *p, int i, int k)
{
    const bool has_data = p->data.predictors.values;
    if (k >= p->a.columns) {
        grid_get_precise(x, has_data ? &p->data.response : &p->b, i, k - p->a.columns);
    } else if (has_data) {
        model_get_precise(x, &p->data.predictors, i, model_term(&p->data, k));
        mpfr_mul_2si(x, x, p->exponents ? p->exponents[k] : 0, MPFR_RNDN);
    } else {
        grid_get_precise(x, &p->a, i, k);
    }
}

static void root_of_weight(mpfr_ptr root, const struct problem *p, int i)
{
    mpfr_set_ui(root, 1, MPFR_RNDN);
    if (p->data.weights.values) {
        grid_get_precise(root, &p->data.weights, i, 0);
        mpfr_sqrt(root, root, MPFR_RNDN);
    }
}

codls_mp_matrix *written_columns(const struct problem *p, int first, int count, long bits)
{
    codls_mp_matrix *part = twin_new(p->a.rows, count, bits);
    mpfr_ptr root = twin_new(1, 1, bits)->entries;
    for (int i = 0; i < part->rows; i++) {
        root_of_weight(root, p, i);
        for (int k = 0; k < count; k++) {
            written_entry(codls_mp_at(part, i, k), p, i, first + k);
            mpfr_mul(codls_mp_at(part, i, k), codls_mp_at(part, i, k), root, MPFR_RNDN);
        }
    }
    return part;
}

long double *written_residual(const struct problem *p, const struct grid *x, int j)
{
    long double *residual = allocate((size_t)p->a.rows, sizeof *residual);
    SCRATCH;
    const struct grid side = grid_columns(x, &(int){j + 1}, 1);
    const codls_mp_matrix *factors = grid_widen(&side, RESIDUAL_BITS);
    MPFR_DECL_INIT(sum, RESIDUAL_BITS);
    MPFR_DECL_INIT(term, RESIDUAL_BITS);
    for (int i = 0; i < p->a.rows; i++) {
        written_entry(sum, p, i, p->a.columns + j);
        for (int k = 0; k < p->a.columns; k++) {
            written_entry(term, p, i, k);
            mpfr_mul(term, term, factors->entries + k, MPFR_RNDN);
            mpfr_sub(sum, sum, term, MPFR_RNDN);
        }
        root_of_weight(term, p, i);
        residual[i] = mpfr_get_ld(sum, MPFR_RNDN) * mpfr_get_ld(term, MPFR_RNDN);
    }
    return residual;
}

struct grid written_residual_norms(const struct problem *p, const struct grid *x)
{
    const struct grid norms = grid_new(1, x->columns, 0);
    for (int j = 0; j < x->columns; j++) {
        SCRATCH;
        norms.values[j] = (double)norm_of_list(written_residual(p, x, j), p->a.rows);
    }
    return norms;
}
