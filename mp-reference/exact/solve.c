/* The exact least-squares solution.
 *
 * Write A = C U, with C of integers and U the diagonal of units, and y = U x. With L a basis of
 * the columns of C and W the weights, y fits best when L' W C y = L' W b: the normal equations,
 * which lose nothing in exact arithmetic. x is shortest when it lies in the row space of A, that
 * is, when y = S z for S = U^2 R', with R a basis of the rows of C. That leaves a regular system
 * for z whose order is the rank. */
#include "exact.h"

/* Initialises `result` to left * right. */
static void multiply(fmpz_mat_t result, const fmpz_mat_t left, const fmpz_mat_t right)
{
    fmpz_mat_init(result, fmpz_mat_nrows(left), fmpz_mat_ncols(right));
    fmpz_mat_mul(result, left, right);
}

/* Initialises `result` to (W a)', for the given columns of a. */
static void weighted_transpose(fmpz_mat_t result, const fmpz_mat_t a, const slong *columns,
                               slong count, const struct exact_matrix *weights)
{
    fmpz_mat_init(result, count, fmpz_mat_nrows(a));
    for (slong i = 0; i < fmpz_mat_nrows(a); i++) {
        for (slong k = 0; k < count; k++) {
            fmpz *entry = fmpz_mat_entry(result, k, i);
            fmpz_set(entry, fmpz_mat_entry(a, i, columns ? columns[k] : k));
            if (weights) {
                fmpz_mul(entry, entry, fmpz_mat_entry(weights->integers, i, 0));
            }
        }
    }
}

/* Initialises `span` to S, up to a factor; or to the columns of I that pick the basis. */
static void solution_span(fmpz_mat_t span, const struct exact_matrix *a,
                          const struct exact_basis *basis, const fmpz_mat_t normal,
                          const struct exact_options *options)
{
    const slong n = fmpz_mat_ncols(a->integers);
    fmpz_mat_init(span, n, basis->rank);
    if (options->basic || basis->rank == n) {
        for (slong k = 0; k < basis->rank; k++) {
            fmpz_one(fmpz_mat_entry(span, basis->columns[k], k));
        }
        return;
    }
    fmpq_mat_t squares;
    fmpz_mat_t factors;
    fmpq_mat_init(squares, 1, n);
    fmpz_mat_init(factors, 1, n);
    for (slong j = 0; j < n; j++) {
        fmpq *square = fmpq_mat_entry(squares, 0, j);
        const int exponent = options->exponents ? options->exponents[j] : 0;
        (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(square, a->units + j, (ulong)abs(exponent));
        fmpq_mul(square, square, square);
    }
    fmpq_mat_get_fmpz_mat_rowwise(factors, NULL, squares);
    for (slong j = 0; j < n; j++) {
        for (slong k = 0; k < basis->rank; k++) {
            fmpz_mul(fmpz_mat_entry(span, j, k), fmpz_mat_entry(factors, 0, j),
                     basis->rows ? fmpz_mat_entry(a->integers, basis->rows[k], j)
                                 : fmpz_mat_entry(normal, k, j));
        }
    }
    fmpq_mat_clear(squares);
    fmpz_mat_clear(factors);
}

/* Sets y, in numerators over one denominator for each column. */
static void solve_integers(fmpz_mat_t y, fmpz *denominators, const struct exact_matrix *a,
                           const struct exact_basis *basis, const fmpz_mat_t b,
                           const struct exact_options *options)
{
    fmpz_mat_t left, normal, sides, span, system, numerators;
    if (basis->rank == fmpz_mat_nrows(b)) { /* every equation can be met as it stands */
        fmpz_mat_init_set(normal, a->integers);
        fmpz_mat_init_set(sides, b);
    } else {
        weighted_transpose(left, a->integers, basis->columns, basis->rank, options->weights);
        multiply(normal, left, a->integers);
        multiply(sides, left, b);
        fmpz_mat_clear(left);
    }
    solution_span(span, a, basis, normal, options);
    multiply(system, normal, span);
    fmpq_mat_t z;
    fmpq_mat_init(z, basis->rank, fmpz_mat_ncols(b));
    fmpz_mat_init(numerators, basis->rank, fmpz_mat_ncols(b));
    fmpq_mat_solve_fmpz_mat_dixon(z, system, sides);
    fmpq_mat_get_fmpz_mat_colwise(numerators, denominators, z);
    fmpz_mat_mul(y, span, numerators);
    fmpq_mat_clear(z);
    fmpz_mat_clear(normal);
    fmpz_mat_clear(sides);
    fmpz_mat_clear(span);
    fmpz_mat_clear(system);
    fmpz_mat_clear(numerators);
}

/* The residual is orthogonal to C y, so its square is b' W b - (b' W C) y. */
static void residual_squares(fmpq_mat_t squares, const fmpz_mat_t c, const struct exact_matrix *b,
                             const fmpz_mat_t y, const fmpz *denominators,
                             const struct exact_matrix *weights)
{
    fmpz_mat_t left, products;
    weighted_transpose(left, b->integers, NULL, fmpz_mat_ncols(y), weights);
    multiply(products, left, c);
    fmpz_t sum;
    fmpz_init(sum);
    for (slong k = 0; k < fmpz_mat_ncols(y); k++) {
        fmpz_zero(sum);
        for (slong i = 0; i < fmpz_mat_nrows(c); i++) {
            fmpz_addmul(sum, fmpz_mat_entry(left, k, i), fmpz_mat_entry(b->integers, i, k));
        }
        fmpz_mul(sum, sum, denominators + k);
        for (slong j = 0; j < fmpz_mat_ncols(c); j++) {
            fmpz_submul(sum, fmpz_mat_entry(products, k, j), fmpz_mat_entry(y, j, k));
        }
        fmpq *square = fmpq_mat_entry(squares, 0, k);
        fmpq_set_fmpz_frac(square, sum, denominators + k);
        fmpq_mul(square, square, b->units + k);
        fmpq_mul(square, square, b->units + k);
        if (weights) {
            fmpq_mul(square, square, weights->units);
        }
    }
    fmpz_clear(sum);
    fmpz_mat_clear(left);
    fmpz_mat_clear(products);
}

void exact_solve(fmpq_mat_t x, fmpq_mat_t squares, const struct exact_matrix *a,
                 const struct exact_basis *basis, const struct exact_matrix *b,
                 const struct exact_options *options)
{
    const slong n = fmpz_mat_ncols(a->integers);
    const slong nrhs = fmpz_mat_ncols(b->integers);
    fmpz_mat_t y;
    fmpz_mat_init(y, n, nrhs);
    fmpz *denominators = _fmpz_vec_init(nrhs + 1);
    for (slong k = 0; k < nrhs; k++) {
        fmpz_one(denominators + k);
    }
    if (basis->rank > 0 && nrhs > 0) {
        solve_integers(y, denominators, a, basis, b->integers, options);
    }
    if (squares) {
        residual_squares(squares, a->integers, b, y, denominators, options->weights);
    }
    for (slong j = 0; j < n; j++) {
        for (slong k = 0; k < nrhs; k++) {
            fmpq *entry = fmpq_mat_entry(x, j, k);
            fmpq_set_fmpz_frac(entry, fmpz_mat_entry(y, j, k), denominators + k);
            fmpq_mul(entry, entry, b->units + k);
            fmpq_div(entry, entry, a->units + j);
        }
    }
    _fmpz_vec_clear(denominators, nrhs + 1);
    fmpz_mat_clear(y);
}
