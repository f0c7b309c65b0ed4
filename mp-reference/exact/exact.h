/* The exact reference: the rank and the least-squares solution of rational data, with no threshold
 * and no rounding. It is built on FLINT, and shares no code with the solver or with the twin.
 * The command links it; libcodls_mp does not, and so needs no FLINT. */
#ifndef CODLS_EXACT_H
#define CODLS_EXACT_H

/* FLINT declares its functions for MPFR only after this; and from version 3 its headers do not include one another. */
#include <mpfr.h>
#include <stdbool.h>
#include <stdlib.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* Column j is units[j] times column j of `integers`. No unit is 0. */
struct exact_matrix {
    fmpz_mat_t integers;
    fmpq *units;
};

/* Zeros, with units of 1. */
void exact_matrix_init(struct exact_matrix *a, slong rows, slong columns);
void exact_matrix_clear(struct exact_matrix *a);

/* The rank, with what shows it. */
struct exact_basis {
    slong rank;
    slong *
        columns; /* all columns: the `rank` that are independent of those before them, then the others, each part rising */
    slong *rows; /* `rank` independent rows */
    /* Column columns[rank + k] is the sum over i of relations[i][k] times column columns[i].
     * There are none if the rank is the smaller dimension, which needs no such proof. */
    fmpq_mat_t relations;
};

/* Finds and proves the rank. Returns false if the relations have long coefficients and
 * M rank^2 (N - rank), times the words in an entry, is above `budget`. Clear the basis in any case. */
bool exact_basis_find(struct exact_basis *basis, const struct exact_matrix *a, double budget);
void exact_basis_clear(struct exact_basis *basis);

/* Flags each unknown that some null vector has a part in. This is found modulo two large primes, and
 * so could miss one, with a chance of about 2^-118. */
void exact_open_unknowns(bool *open, const struct exact_matrix *a, const struct exact_basis *basis);

/* All zero is the ordinary solution of minimum norm. */
struct exact_options {
    const struct exact_matrix *weights; /* one positive column: minimise the sum of w(i) r(i)^2 */
    const int *exponents;               /* the norm to minimise is that of x(j) 2^-exponents[j] */
    bool basic;                         /* use the independent columns alone */
};

/* Sets x, which is N x NRHS, and `squares`, which is 1 x NRHS, to the solution and to the squares
 * of its residual norms. A basis without rows may be any independent columns: A is then projected on
 * their span, and `squares` is for that projection. */
void exact_solve(fmpq_mat_t x, fmpq_mat_t squares, const struct exact_matrix *a,
                 const struct exact_basis *basis, const struct exact_matrix *b,
                 const struct exact_options *options);

/* Sets the N x N `inverse` to pinv(D A' W A D), where D has the powers of two. */
void exact_inverse_products(fmpq_mat_t inverse, const struct exact_matrix *a,
                            const struct exact_options *options);

/* Initialises `part` to the given rows and columns of a. A null list stands for 0, 1, 2, ... */
void exact_select(fmpz_mat_t part, const fmpz_mat_t a, const slong *rows, slong row_count,
                  const slong *columns, slong column_count);

#endif
