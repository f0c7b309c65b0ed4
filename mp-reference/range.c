/* The caller's range of exponents. */
#include "internal.h"

struct twin_range twin_widen(void)
{
    const mpfr_exp_t least = mpfr_get_emin();
    const mpfr_exp_t most = mpfr_get_emax();
    mpfr_set_emin(least < MPFR_EMIN_DEFAULT ? least : MPFR_EMIN_DEFAULT);
    mpfr_set_emax(most > MPFR_EMAX_DEFAULT ? most : MPFR_EMAX_DEFAULT);
    return (struct twin_range){least, most, least > MPFR_EMIN_DEFAULT || most < MPFR_EMAX_DEFAULT};
}

void twin_restore(struct twin_range range)
{
    mpfr_set_emin(range.least);
    mpfr_set_emax(range.most);
}

codls_mp_matrix *twin_confine(codls_mp_matrix *a, struct twin_range range)
{
    for (size_t k = 0; range.narrow && k < (size_t)a->rows * (size_t)a->columns; k++) {
        mpfr_check_range(a->entries + k, 0, NEAR);
    }
    return a;
}
