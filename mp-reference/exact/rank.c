/* The exact rank. Elimination modulo a prime finds a square part with a determinant that is not 0,
 * so the rank is at least its order. Writing every other column as a combination of that part's
 * columns shows that it is no more. A prime that divides the wrong minor fails this check, and the
 * next is tried. */
#include "exact.h"

#include <flint/nmod_mat.h>

/* Sets the rank, rows and columns modulo the prime of `lu`, and leaves the echelon form in the
 * upper part of its leading rows. */
static void eliminate(struct exact_basis *basis, nmod_mat_t lu)
{
    const slong n = nmod_mat_ncols(lu);
    basis->rank = nmod_mat_is_empty(lu) ? 0 : nmod_mat_lu(basis->rows, lu, 0);
    slong found = 0;
    slong others = basis->rank;
    for (slong j = 0; j < n; j++) {
        const bool pivot = found < basis->rank && nmod_mat_entry(lu, found, j) != 0;
        basis->columns[pivot ? found++ : others++] = j;
    }
}

/* Whether kept * relations = others, in every row. */
static bool relations_hold(const struct exact_basis *basis, const fmpz_mat_t a)
{
    const slong m = fmpz_mat_nrows(a);
    const slong count = fmpq_mat_ncols(basis->relations);
    fmpz_mat_t kept, numerators, product;
    fmpz *denominators = _fmpz_vec_init(count);
    exact_select(kept, a, NULL, m, basis->columns, basis->rank);
    fmpz_mat_init(numerators, basis->rank, count);
    fmpz_mat_init(product, m, count);
    fmpq_mat_get_fmpz_mat_colwise(numerators, denominators, basis->relations);
    fmpz_mat_mul(product, kept, numerators);
    for (slong i = 0; i < m; i++) {
        for (slong k = 0; k < count; k++) {
            fmpz_submul(fmpz_mat_entry(product, i, k), denominators + k,
                        fmpz_mat_entry(a, i, basis->columns[basis->rank + k]));
        }
    }
    const bool hold = fmpz_mat_is_zero(product);
    _fmpz_vec_clear(denominators, count);
    fmpz_mat_clear(kept);
    fmpz_mat_clear(numerators);
    fmpz_mat_clear(product);
    return hold;
}

/* Short coefficients, as in total = a + b, can be read off their residues modulo one prime. */
static bool guess_relations(struct exact_basis *basis, const fmpz_mat_t square,
                            const fmpz_mat_t others, ulong prime)
{
    nmod_mat_t left, right, residues;
    nmod_mat_init(left, basis->rank, basis->rank, prime);
    nmod_mat_init(right, basis->rank, fmpz_mat_ncols(others), prime);
    nmod_mat_init(residues, basis->rank, fmpz_mat_ncols(others), prime);
    fmpz_mat_get_nmod_mat(left, square);
    fmpz_mat_get_nmod_mat(right, others);
    nmod_mat_solve(residues, left, right);
    fmpz_mat_t lifted;
    fmpz_t modulus;
    fmpz_mat_init(lifted, basis->rank, fmpz_mat_ncols(others));
    fmpz_init_set_ui(modulus, prime);
    fmpz_mat_set_nmod_mat_unsigned(lifted, residues);
    const bool guessed = fmpq_mat_set_fmpz_mat_mod_fmpz(basis->relations, lifted, modulus);
    fmpz_clear(modulus);
    fmpz_mat_clear(lifted);
    nmod_mat_clear(left);
    nmod_mat_clear(right);
    nmod_mat_clear(residues);
    return guessed;
}

enum outcome { PROVED, UNLUCKY_PRIME, TOO_LONG };

/* Whether each relation uses only columns that stand before its own. */
static bool relations_look_back(const struct exact_basis *basis)
{
    bool back = true;
    for (slong i = 0; i < basis->rank; i++) {
        for (slong k = 0; k < fmpq_mat_ncols(basis->relations); k++) {
            back = back && (basis->columns[i] < basis->columns[basis->rank + k] ||
                            fmpq_is_zero(fmpq_mat_entry(basis->relations, i, k)));
        }
    }
    return back;
}

/* For the first `count` dependent columns. */
static enum outcome prove_relations(struct exact_basis *basis, const fmpz_mat_t a, slong count,
                                    ulong prime, double budget)
{
    const slong rank = basis->rank;
    fmpq_mat_clear(basis->relations);
    fmpq_mat_init(basis->relations, rank, count);
    if (rank == 0) {
        return fmpz_mat_is_zero(a) ? PROVED : UNLUCKY_PRIME;
    }
    fmpz_mat_t square, others;
    exact_select(square, a, basis->rows, rank, basis->columns, rank);
    exact_select(others, a, basis->rows, rank, basis->columns + rank, count);
    enum outcome outcome = PROVED;
    if (!guess_relations(basis, square, others, prime) || !relations_hold(basis, a)) {
        const double words = 1 + (double)FLINT_ABS(fmpz_mat_max_bits(a)) / FLINT_BITS;
        outcome = TOO_LONG;
        if ((double)rank * (double)rank * (double)fmpz_mat_nrows(a) * (double)count * words <=
            budget) {
            fmpq_mat_solve_fmpz_mat_dixon(basis->relations, square, others);
            outcome = relations_hold(basis, a) ? PROVED : UNLUCKY_PRIME;
        }
    }
    fmpz_mat_clear(square);
    fmpz_mat_clear(others);
    return outcome == PROVED && !relations_look_back(basis) ? UNLUCKY_PRIME : outcome;
}

/* From relations between the columns of integers to relations between the columns of A. */
static void apply_units(struct exact_basis *basis, const fmpq *units)
{
    for (slong i = 0; i < fmpq_mat_nrows(basis->relations); i++) {
        for (slong k = 0; k < fmpq_mat_ncols(basis->relations); k++) {
            fmpq *coefficient = fmpq_mat_entry(basis->relations, i, k);
            fmpq_mul(coefficient, coefficient, units + basis->columns[basis->rank + k]);
            fmpq_div(coefficient, coefficient, units + basis->columns[i]);
        }
    }
}

bool exact_basis_find(struct exact_basis *basis, const struct exact_matrix *a, double budget)
{
    const slong m = fmpz_mat_nrows(a->integers);
    const slong n = fmpz_mat_ncols(a->integers);
    basis->rows = flint_calloc((size_t)m + 1, sizeof *basis->rows);
    basis->columns = flint_calloc((size_t)n + 1, sizeof *basis->columns);
    fmpq_mat_init(basis->relations, 0, 0);
    enum outcome outcome = UNLUCKY_PRIME;
    for (ulong prime = UWORD(1) << NMOD_MAT_OPTIMAL_MODULUS_BITS; outcome == UNLUCKY_PRIME;) {
        prime = n_nextprime(prime, 1);
        nmod_mat_t lu;
        nmod_mat_init(lu, m, n, prime);
        fmpz_mat_get_nmod_mat(lu, a->integers);
        eliminate(basis, lu);
        nmod_mat_clear(lu);
        /* At the smaller dimension the rank is sure. Only the columns that were passed over need a reason. */
        const bool full = basis->rank == FLINT_MIN(m, n);
        const slong count = !full             ? n - basis->rank
                            : basis->rank > 0 ? basis->columns[basis->rank - 1] + 1 - basis->rank
                                              : 0;
        outcome = count > 0 ? prove_relations(basis, a->integers, count, prime, budget) : PROVED;
        if (full && outcome != UNLUCKY_PRIME) {
            fmpq_mat_clear(basis->relations);
            fmpq_mat_init(basis->relations, 0, 0);
            return true;
        }
    }
    if (outcome == PROVED) {
        apply_units(basis, a->units);
    }
    return outcome == PROVED;
}

void exact_open_unknowns(bool *open, const struct exact_matrix *a, const struct exact_basis *basis)
{
    const slong n = fmpz_mat_ncols(a->integers);
    for (slong k = 0; k < n; k++) {
        open[basis->columns[k]] = k >= basis->rank;
    }
    fmpz_mat_t rows;
    exact_select(rows, a->integers, basis->rows, basis->rank, basis->columns, n);
    ulong prime = UWORD(3) << (NMOD_MAT_OPTIMAL_MODULUS_BITS - 1);
    for (int done = 0; done < 2 && 0 < basis->rank && basis->rank < n;) {
        prime = n_nextprime(prime, 1);
        nmod_mat_t reduced;
        nmod_mat_init(reduced, basis->rank, n, prime);
        fmpz_mat_get_nmod_mat(reduced, rows);
        nmod_mat_rref(reduced);
        /* It is [I W] unless the prime divides the determinant of the basis. */
        const bool lucky = nmod_mat_entry(reduced, basis->rank - 1, basis->rank - 1) != 0;
        for (slong i = 0; lucky && i < basis->rank; i++) {
            for (slong k = basis->rank; k < n; k++) {
                open[basis->columns[i]] |= nmod_mat_entry(reduced, i, k) != 0;
            }
        }
        done += lucky;
        nmod_mat_clear(reduced);
    }
    fmpz_mat_clear(rows);
}

void exact_basis_clear(struct exact_basis *basis)
{
    flint_free(basis->rows);
    flint_free(basis->columns);
    fmpq_mat_clear(basis->relations);
}
