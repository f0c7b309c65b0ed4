#include "problem.h"

double problem_rcond(const struct problem *p)
{
    return p->rcond >= 0 ? p->rcond : max_int(p->a.rows, p->a.columns) * DBL_EPSILON;
}

void problem_precise_rcond(mpfr_ptr rcond, const struct problem *p)
{
    mpfr_set_d(rcond, p->rcond, MPFR_RNDN);
    if (p->rcond_text && p->rcond < DBL_MIN) {
        struct decimal number;
        number_parse(p->rcond_text, PLAIN, &number);
        mpfr_set_str(rcond, number.text, 10, MPFR_RNDN);
    } else if (p->rcond < 0) {
        mpfr_set_si_2exp(rcond, max_int(p->a.rows, p->a.columns), 1 - p->a.precise->bits,
                         MPFR_RNDN);
    }
}

int *leading_flags(int count, int n)
{
    int *flags = allocate((size_t)n, sizeof *flags);
    for (int k = 0; k < count; k++) {
        flags[k] = 1;
    }
    return flags;
}

static struct grid rescaled(const struct grid *x, const struct problem *p, int direction)
{
    struct grid copy = x->precise ? grid_of_precise(grid_widen(x, x->precise->bits))
                                  : grid_copy(x, x->rows, x->columns);
    for (int i = 0; p->exponents && i < x->rows; i++) {
        for (int j = 0; j < x->columns; j++) {
            grid_scale_entry(&copy, i, j, direction * p->exponents[i]);
        }
    }
    return copy;
}

struct grid in_user_units(const struct grid *x, const struct problem *p)
{
    return rescaled(x, p, 1);
}

struct grid in_solver_units(const struct grid *x, const struct problem *p)
{
    return rescaled(x, p, -1);
}
