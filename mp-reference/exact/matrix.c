/* Matrices of integers with a rational unit for each column. */
#include "exact.h"

#include <flint/fmpq_vec.h>

void exact_matrix_init(struct exact_matrix *a, slong rows, slong columns)
{
    fmpz_mat_init(a->integers, rows, columns);
    a->units = _fmpq_vec_init(columns + 1); /* FLINT may refuse to allocate nothing */
    for (slong j = 0; j < columns; j++) {
        fmpq_one(a->units + j);
    }
}

void exact_matrix_clear(struct exact_matrix *a)
{
    _fmpq_vec_clear(a->units, fmpz_mat_ncols(a->integers) + 1);
    fmpz_mat_clear(a->integers);
}

void exact_select(fmpz_mat_t part, const fmpz_mat_t a, const slong *rows, slong row_count,
                  const slong *columns, slong column_count)
{
    fmpz_mat_init(part, row_count, column_count);
    for (slong i = 0; i < row_count; i++) {
        for (slong j = 0; j < column_count; j++) {
            fmpz_set(fmpz_mat_entry(part, i, j),
                     fmpz_mat_entry(a, rows ? rows[i] : i, columns ? columns[j] : j));
        }
    }
}
