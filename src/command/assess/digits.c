/* The correct digits of an X. */
#include "assessment.h"

#include <math.h>

double digits_of(long double error, long bits)
{
    return error <= ldexpl(1, (int)-bits) ? round(10 * log10(2) * (double)bits) / 10
           : error < 1                    ? -(double)log10l(error)
                                          : 0;
}

double digits_shown(double digits)
{
    return floor(10 * digits + 1e-9) / 10; /* a whole tenth stays, though a double cannot hold it */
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

/* Entry k of the reference, and the most that x can be from the truth there. */
static long double error_at(const struct grid *x, const struct reference *r, size_t k,
                            long double *right)
{
    MPFR_DECL_INIT(error, LDBL_MANT_DIG);
    if (!r->x.precise) {
        *right = r->x.values[k];
        return fabsl(x->values[k] - *right) + r->errors.values[k];
    }
    mpfr_srcptr exact = r->x.precise->entries + k;
    if (x->precise) {
        mpfr_sub(error, exact, x->precise->entries + k, MPFR_RNDN);
    } else {
        mpfr_sub_d(error, exact, x->values[k], MPFR_RNDN);
    }
    *right = mpfr_get_ld(exact, MPFR_RNDN);
    return fabsl(mpfr_get_ld(error, MPFR_RNDN));
}

/* The distance to the refined X, plus its bound, can be well above the true error of an x that is nearly as good. */
static bool needs_own_bounds(const struct grid *x, const struct reference *r)
{
    bool needs = false;
    for (size_t k = 0; r->source == FROM_CHECKER && !x->precise && k < grid_size(x); k++) {
        const double distance = fabs(x->values[k] - r->x.values[k]);
        needs = needs || (distance > 0 && distance < 100 * r->errors.values[k]);
    }
    return needs;
}

struct accuracy accuracy_of(const struct problem *p, const struct grid *x, long bits,
                            const struct reference *r)
{
    struct accuracy a = {.fewest = INFINITY, .in_norm = NAN, .scaled = NAN};
    if (!r->x.values) {
        return a;
    }
    struct grid shown;
    if (p->exponents && !x->precise) { /* in the units of the file, an entry may underflow */
        shown = in_user_units(x, p);
        shown = in_solver_units(&shown, p);
        x = &shown;
    }
    bits = r->x.precise && r->x.precise->bits < bits ? r->x.precise->bits : bits;
    a.entries = grid_new(x->rows, x->columns, 0);
    a.in_norm = a.scaled = digits_of(0, bits);
    const struct grid own = needs_own_bounds(x, r) ? proved_errors(p, x, r) : (struct grid){0};
    long double *norms = allocate((size_t)x->rows, sizeof *norms);
    long double whole = 0;
    for (int i = 0; i < x->rows; i++) {
        norms[i] = grid_column_norm(&p->a, i);
        whole = hypotl(whole, norms[i]);
    }
    for (int j = 0; j < x->columns; j++) {
        long double errors[2] = {0, 0}; /* in norm, plain and scaled */
        long double sizes[2] = {0, 0};
        for (int i = 0; i < x->rows; i++) {
            const size_t k = grid_place(x, i, j);
            long double right = 0;
            const long double error =
                fminl(error_at(x, r, k, &right), own.values ? own.values[k] : INFINITY);
            const long double doubt = r->errors.values && right != 0 ? r->errors.values[k] : 0;
            const double digits =
                digits_of(error / fmaxl(0, entry_unit(p, i, j, right) - doubt), bits);
            a.entries.values[k] = digits;
            a.worst = digits < a.fewest ? k : a.worst;
            a.fewest = fmin(a.fewest, digits);
            for (int scaled = 0; scaled < 2; scaled++) {
                errors[scaled] = hypotl(errors[scaled], scaled ? norms[i] * error : error);
                sizes[scaled] = hypotl(sizes[scaled], scaled ? norms[i] * right : right);
            }
        }
        /* A solution that is 0 has no size. There the error is set against the one that b and A suggest. */
        const long double side = sizes[1] > 0 ? 0 : fmaxl(DBL_MIN, grid_column_norm(&p->b, j));
        const long double size = sizes[0] > 0 ? sizes[0] : side / (whole > 0 ? whole : 1);
        a.in_norm = fmin(a.in_norm, digits_of(errors[0] / size, bits));
        a.scaled = fmin(a.scaled, digits_of(errors[1] / (sizes[1] + side), bits));
        a.lost = a.lost || !(errors[1] <= 0.01L * sizes[1] + 0x1p-26L * grid_column_norm(&p->b, j));
    }
    return a;
}

const char *entry_name(const struct problem *p, size_t place)
{
    const size_t n = (size_t)p->a.columns;
    const char *name = grid_column_name(&p->a, (int)(place % n), 'x');
    return p->b.columns > 1
               ? formatted("%s for %s", name, grid_column_name(&p->b, (int)(place / n), 'b'))
               : name;
}
