#include "problem.h"

#include <stdlib.h>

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

void problem_free(struct problem *p)
{
    grid_free(&p->data.predictors);
    grid_free(&p->data.response);
    grid_free(&p->data.weights);
    free(p->data.lines);
    grid_free(&p->a);
    grid_free(&p->b);
    grid_free(&p->free_elements);
    grid_free(&p->solution);
    free(p->initial);
    free(p->exponents);
}
