/* The rank that doubles cannot show: that of exact columns, such as timestamps and their squares, beside columns
 * that may be rounded. The twin factors some rows, with each column in units of its own error. A singular value
 * below 1 is then noise. Leaving rows out can only lower the rank. */
#include "assessment.h"

/* An exact column is given an error of 2^-300 of its norm, which leaves the twin 200 bits for its own rounding.
 * A rounded one has 64 roundings, twice the library's threshold, so that the two agree where both can tell. */
enum { BITS = 511, EXACT_ERROR = -300, ROUNDED_ERROR = -47 };
/* The rows are four times the columns, and then the work is about a second. */
enum { LEAST_ROWS = 200, MOST_COLUMNS = 100 };

struct basis rank_as_written(const struct problem *p, int count, const bool *rounded)
{
    if (count > MOST_COLUMNS) {
        return (struct basis){0};
    }
    const int rows = min_int(p->a.rows, max_int(LEAST_ROWS, 4 * count));
    codls_mp_matrix *a = twin_new(rows, count, BITS);
    MPFR_DECL_INIT(norm, DBL_MANT_DIG);
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < rows; i++) {
            /* One row from each stretch, at a place that moves, so that a pattern in the rows cannot hide one. */
            const long start = (long)i * p->a.rows / rows;
            const long length = (i + 1L) * p->a.rows / rows - start;
            written_entry(codls_mp_at(a, i, k), p, (int)(start + (long)i * i % 8191 % length), k);
        }
        codls_mp_norm(norm, codls_mp_at(a, 0, k), (size_t)rows);
        mpfr_mul_2si(norm, norm, rounded[k] ? ROUNDED_ERROR : EXACT_ERROR, MPFR_RNDN);
        for (int i = 0; i < rows && !mpfr_zero_p(norm); i++) {
            mpfr_div(codls_mp_at(a, i, k), codls_mp_at(a, i, k), norm, MPFR_RNDN);
        }
    }
    const struct problem in_errors = {.a.precise = a,
                                      .b.precise = twin_new(rows, 0, BITS),
                                      .initial = p->data.intercept ? leading_flags(1, count) : NULL,
                                      .rcond = 0x1p-500,
                                      .svlmax = 0x1p500};
    const codls_mp_solution *found = solve_by_twin(&in_errors, NULL);
    show_progress(NULL, 0, 0);
    return (struct basis){found->rank, found->jpvt};
}
