#include "rational.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* The entries of a column are whole multiples of base^last, and below base^(lead + 1). The base is
 * 10 if they have text. It is 2 if they have none, and are just their doubles. */
struct span {
    int base;
    int lead;
    int last;
};

/* A double is an odd multiple of 2 to this power. */
static int last_bit(double x)
{
    int exponent = 0;
    const double mantissa = ldexp(fabs(frexp(x, &exponent)), DBL_MANT_DIG);
    return exponent - DBL_MANT_DIG + __builtin_ctzll((unsigned long long)mantissa);
}

static struct span span_of(const struct grid *g, int j)
{
    struct span s = {10, INT_MIN, INT_MAX};
    for (int i = 0; i < g->rows; i++) {
        const double x = *grid_at(g, i, j);
        if (x != 0) {
            struct places p = places_of(g, i, j);
            if (p.none) {
                p.lead = ilogb(x);
                p.last_nonzero = last_bit(x);
            }
            s = (struct span){p.none ? 2 : 10, max_int(s.lead, p.lead),
                              min_int(s.last, p.last_nonzero)};
        }
    }
    return s.lead < s.last ? (struct span){10, 0, 0} : s;
}

static double total_digits(const struct grid *g)
{
    double digits = 0;
    for (int j = 0; j < g->columns; j++) {
        const struct span s = span_of(g, j);
        digits += (s.lead - s.last + 1) * log10(s.base);
    }
    return digits;
}

double rational_digits(const struct problem *p)
{
    const struct data data = problem_data(p);
    const double degree = max_int(data.degree, 1);
    const double digits =
        total_digits(&data.predictors) * degree * (degree + 1) / 2 + total_digits(&data.response);
    return fmax(1, digits / max_int(1, p->a.columns + p->b.columns)) +
           total_digits(&data.weights) / 2;
}

/* A decimal entry, which is not 0, over 10^last. */
static void set_decimal(fmpz_t integer, const struct grid *g, int i, int j, int last)
{
    const char *text = grid_text(g, i, j, (char[TEXT_ROOM]){0});
    const struct places p = places_of(g, i, j);
    const char *digit = text + strcspn(text, "123456789");
    /* As many digits at a time as a word holds. */
    for (int place = p.lead; place >= last;) {
        ulong part = 0;
        ulong shift = 1;
        for (; place >= last && shift <= UWORD_MAX / 10; place--, shift *= 10) {
            digit += *digit == '.';
            part = 10 * part + (place >= p.last_nonzero ? (ulong)(*digit++ - '0') : 0);
        }
        fmpz_mul_ui(integer, integer, shift);
        fmpz_add_ui(integer, integer, part);
    }
    if (*grid_at(g, i, j) < 0) {
        fmpz_neg(integer, integer);
    }
}

static void set_column(struct exact_matrix *to, int k, const struct grid *g, int j)
{
    const struct span s = span_of(g, j);
    for (int i = 0; i < g->rows; i++) {
        fmpz *integer = fmpz_mat_entry(to->integers, i, k);
        const double x = *grid_at(g, i, j);
        if (x != 0 && s.base == 10) {
            set_decimal(integer, g, i, j, s.last);
        } else if (x != 0) {
            fmpz_set_d(integer, ldexp(x, -last_bit(x)));
            fmpz_mul_2exp(integer, integer, (ulong)(last_bit(x) - s.last));
        }
    }
    fmpq_set_si(to->units + k, s.base, 1);
    fmpq_pow_si(to->units + k, to->units + k, s.last);
}

static void init_from(struct exact_matrix *to, const struct grid *g)
{
    exact_matrix_init(to, g->rows, g->columns);
    for (int j = 0; j < g->columns; j++) {
        set_column(to, j, g, j);
    }
}

void rational_init(struct rational_problem *r, const struct problem *p, bool basic)
{
    const struct data data = problem_data(p);
    exact_matrix_init(&r->a, p->a.rows, p->a.columns);
    for (int k = 0; k < p->a.columns; k++) {
        const struct term term = model_term(&data, k);
        if (term.power == 1) {
            set_column(&r->a, k, &data.predictors, term.predictor);
            continue;
        }
        const int base = term.power ? data.intercept + term.predictor : k;
        for (int i = 0; i < p->a.rows; i++) {
            fmpz_pow_ui(fmpz_mat_entry(r->a.integers, i, k), fmpz_mat_entry(r->a.integers, i, base),
                        (ulong)term.power);
        }
        fmpq_pow_si(r->a.units + k, r->a.units + base, term.power);
    }
    init_from(&r->b, &data.response);
    init_from(&r->weights, &data.weights);
    r->options =
        (struct exact_options){data.weights.values ? &r->weights : NULL, p->exponents, basic};
}

void rational_clear(struct rational_problem *r)
{
    exact_matrix_clear(&r->a);
    exact_matrix_clear(&r->b);
    exact_matrix_clear(&r->weights);
}

void rational_round(mpfr_ptr x, const fmpq_t value)
{
    /* To odd: an inexact result never ends in a 0 bit, and so never looks like a tie. */
    if (fmpq_get_mpfr(x, value, MPFR_RNDZ) != 0 && mpfr_min_prec(x) < mpfr_get_prec(x)) {
        (mpfr_signbit(x) ? mpfr_nextbelow : mpfr_nextabove)(x);
    }
}

char *rational_text(const fmpq_t value)
{
    const size_t size =
        fmpz_sizeinbase(fmpq_numref(value), 10) + fmpz_sizeinbase(fmpq_denref(value), 10);
    return fmpq_get_str(allocate(size + 3, 1), 10, value);
}
