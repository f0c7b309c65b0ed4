/* pinv(A'A): its columns are the shortest solutions of A'A X = I. */
#include "exact.h"

#include <math.h>

/* A' W A, in the units that the options give. */
static void form_products(fmpq_mat_t products, const struct exact_matrix *a,
                          const struct exact_options *options)
{
    const slong m = fmpz_mat_nrows(a->integers);
    const slong n = fmpz_mat_ncols(a->integers);
    fmpz_mat_t weighted, integers;
    fmpz_mat_init(weighted, n, m);
    fmpz_mat_init(integers, n, n);
    fmpz_mat_transpose(weighted, a->integers);
    for (slong k = 0; options->weights && k < n * m; k++) {
        fmpz *entry = fmpz_mat_entry(weighted, k / m, k % m);
        fmpz_mul(entry, entry, fmpz_mat_entry(options->weights->integers, k % m, 0));
    }
    fmpz_mat_mul(integers, weighted, a->integers);
    for (slong k = 0; k < n * n; k++) {
        fmpq *entry = fmpq_mat_entry(products, k / n, k % n);
        fmpq_mul_fmpz(entry, a->units + k / n, fmpz_mat_entry(integers, k / n, k % n));
        fmpq_mul(entry, entry, a->units + k % n);
        if (options->weights) {
            fmpq_mul(entry, entry, options->weights->units);
        }
        const int exponent =
            options->exponents ? options->exponents[k / n] + options->exponents[k % n] : 0;
        (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(entry, entry, (ulong)abs(exponent));
    }
    fmpz_mat_clear(weighted);
    fmpz_mat_clear(integers);
}

void exact_inverse_products(fmpq_mat_t inverse, const struct exact_matrix *a,
                            const struct exact_options *options)
{
    const slong n = fmpz_mat_ncols(a->integers);
    fmpq_mat_t products, squares;
    fmpq_mat_init(products, n, n);
    fmpq_mat_init(squares, 1, n);
    form_products(products, a, options);
    struct exact_matrix square, identity;
    exact_matrix_init(&square, n, n);
    exact_matrix_init(&identity, n, n);
    fmpz_mat_one(identity.integers);
    fmpz *denominators = _fmpz_vec_init(n);
    fmpq_mat_get_fmpz_mat_colwise(square.integers, denominators, products);
    for (slong j = 0; j < n; j++) {
        fmpq_div_fmpz(square.units + j, square.units + j, denominators + j);
    }
    struct exact_basis basis;
    exact_basis_find(&basis, &square, INFINITY);
    exact_solve(inverse, squares, &square, &basis, &identity, &(struct exact_options){0});
    exact_basis_clear(&basis);
    _fmpz_vec_clear(denominators, n);
    exact_matrix_clear(&square);
    exact_matrix_clear(&identity);
    fmpq_mat_clear(products);
    fmpq_mat_clear(squares);
}
