/* Householder reflectors. MPFR's exponent range makes scaling needless. */
#include "internal.h"

struct twin_vector twin_column(const codls_mp_matrix *a, int i, int j, int from, int to)
{
    return (struct twin_vector){AT(a, i, j), AT(a, from, j), to - from, 1};
}

struct twin_vector twin_row(const codls_mp_matrix *a, int i, int j, int from)
{
    const int count = a->columns - from;
    return (struct twin_vector){AT(a, i, j), AT(a, i, count > 0 ? from : j), count, a->rows};
}

static mpfr_ptr entry(struct twin_vector x, int i)
{
    return x.tail + (size_t)i * (size_t)x.stride;
}

/* sum += x.tail' y.tail */
static void add_products(mpfr_ptr sum, struct twin_vector x, struct twin_vector y, mpfr_ptr spare)
{
    for (int i = 0; i < x.count; i++) {
        mpfr_mul(spare, entry(x, i), entry(y, i), NEAR);
        mpfr_add(sum, sum, spare, NEAR);
    }
}

void twin_reflector(struct twin_vector x, mpfr_ptr tau)
{
    mpfr_t beta;
    mpfr_t difference;
    mpfr_inits2(mpfr_get_prec(tau), beta, difference, NULL);
    mpfr_set_zero(tau, 1);
    mpfr_set_zero(beta, 1);
    add_products(beta, x, x, difference);
    if (!mpfr_zero_p(beta)) {
        mpfr_fma(beta, x.head, x.head, beta, NEAR);
        mpfr_sqrt(beta, beta, NEAR);
        mpfr_setsign(beta, beta, !mpfr_signbit(x.head), NEAR);
        mpfr_sub(difference, x.head, beta, NEAR);
        mpfr_div(tau, difference, beta, NEAR);
        mpfr_neg(tau, tau, NEAR);
        for (int i = 0; i < x.count; i++) {
            mpfr_div(entry(x, i), entry(x, i), difference, NEAR);
        }
        mpfr_set(x.head, beta, NEAR);
    }
    mpfr_clears(beta, difference, NULL);
}

void twin_reflect(struct twin_vector v, mpfr_srcptr tau, struct twin_vector x)
{
    mpfr_t w;
    mpfr_t product;
    mpfr_inits2(mpfr_get_prec(tau), w, product, NULL);
    mpfr_set(w, x.head, NEAR);
    add_products(w, v, x, product);
    mpfr_mul(w, w, tau, NEAR);
    mpfr_sub(x.head, x.head, w, NEAR);
    for (int i = 0; i < x.count && !mpfr_zero_p(w); i++) {
        mpfr_mul(product, w, entry(v, i), NEAR);
        mpfr_sub(entry(x, i), entry(x, i), product, NEAR);
    }
    mpfr_clears(w, product, NULL);
}
