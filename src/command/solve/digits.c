#include "digits.h"

#include <math.h>
#include <stdlib.h>

double digits_of(long double error)
{
    return error < 1 ? fmin(17, -(double)log10l(error)) : 0;
}

long double entry_unit(const struct problem *p, int i, int j, long double right)
{
    if (right != 0) {
        return fabsl(right);
    }
    const long double column = grid_column_norm(&p->a, i);
    return fmaxl(LDBL_MIN, grid_column_norm(&p->b, j) /
                               (column > 0 ? column : fmaxl(DBL_MIN, grid_norm(&p->a))));
}

struct grid digits_against(const struct problem *p, const struct grid *x, const struct grid *right,
                           const struct grid *errors)
{
    const long bits = x->precise ? x->precise->bits : DBL_MANT_DIG;
    const double most =
        log10(2) *
        (double)(right->precise && right->precise->bits < bits ? right->precise->bits : bits);
    struct grid digits = grid_new(x->rows, x->columns, 0);
    MPFR_DECL_INIT(error, LDBL_MANT_DIG);
    for (size_t k = 0; k < grid_size(x); k++) {
        long double value = right->values[k];
        long double size = fabsl(x->values[k] - value);
        if (right->precise) {
            mpfr_srcptr exact = right->precise->entries + k;
            x->precise ? mpfr_sub(error, exact, x->precise->entries + k, MPFR_RNDN)
                       : mpfr_sub_d(error, exact, x->values[k], MPFR_RNDN);
            value = mpfr_get_ld(exact, MPFR_RNDN);
            size = fabsl(mpfr_get_ld(error, MPFR_RNDN));
        }
        size = (size + (errors ? errors->values[k] : 0)) /
               entry_unit(p, (int)(k % (size_t)x->rows), (int)(k / (size_t)x->rows), value);
        digits.values[k] = size < 1 ? round(10 * fmin(most, -(double)log10l(size))) / 10 : 0;
    }
    return digits;
}

size_t digits_worst(const struct grid *digits)
{
    size_t worst = 0;
    for (size_t k = 1; k < grid_size(digits); k++) {
        worst = digits->values[k] < digits->values[worst] ? k : worst;
    }
    return worst;
}

char *entry_name(const struct problem *p, size_t place)
{
    char *name = grid_column_name(&p->a, (int)(place % (size_t)p->a.columns), 'x');
    if (p->b.columns > 1) {
        char *side = grid_column_name(&p->b, (int)(place / (size_t)p->a.columns), 'b');
        append(&name, " for %s", side);
        free(side);
    }
    return name;
}
