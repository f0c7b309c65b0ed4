/* Matrices of MPFR numbers. */
#include "internal.h"

#include <stdint.h>
#include <stdlib.h>

void *twin_allocate(size_t count, size_t size)
{
    size_t bytes = 0;
    void *memory = __builtin_mul_overflow(count, size, &bytes) ? NULL : calloc(bytes + !bytes, 1);
    if (!memory) {
        /* Fail as GMP fails: by default with an abort, or as the program has arranged. */
        void *(*gmp_allocate)(size_t) = NULL;
        mp_get_memory_functions(&gmp_allocate, NULL, NULL);
        gmp_allocate(PTRDIFF_MAX);
        abort();
    }
    return memory;
}

codls_mp_matrix *codls_mp_new(int rows, int columns, mpfr_prec_t bits)
{
    const size_t count = (size_t)rows * (size_t)columns;
    const size_t size = mpfr_custom_get_size(bits);
    codls_mp_matrix *a = twin_allocate(1, sizeof *a);
    *a = (codls_mp_matrix){rows, columns, bits, twin_allocate(count, sizeof(mpfr_t) + size)};
    char *digits = (char *)(a->entries + count);
    for (size_t i = 0; i < count; i++) {
        mpfr_custom_init(digits + i * size, bits);
        (mpfr_custom_init_set)(a->entries + i, MPFR_ZERO_KIND, 0, bits, digits + i * size);
    }
    return a;
}

codls_mp_matrix *codls_mp_from_doubles(int rows, int columns, const double *a, int lda,
                                       mpfr_prec_t bits)
{
    codls_mp_matrix *result = codls_mp_new(rows, columns, bits);
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++) {
            mpfr_set_d(AT(result, i, j), a[(size_t)j * (size_t)lda + (size_t)i], NEAR);
        }
    }
    return result;
}

codls_mp_matrix *codls_mp_copy(const codls_mp_matrix *a, int rows, int columns, mpfr_prec_t bits)
{
    codls_mp_matrix *result = codls_mp_new(rows, columns, bits);
    for (int j = 0; j < least(columns, a->columns); j++) {
        for (int i = 0; i < least(rows, a->rows); i++) {
            mpfr_set(AT(result, i, j), AT(a, i, j), NEAR);
        }
    }
    return result;
}

void codls_mp_free(codls_mp_matrix *a)
{
    if (a) {
        free(a->entries);
        free(a);
    }
}

void codls_mp_norm(mpfr_ptr norm, mpfr_srcptr x, size_t count)
{
    const struct twin_range range = twin_widen();
    mpfr_t square;
    mpfr_init2(square, mpfr_get_prec(norm));
    mpfr_set_zero(norm, 1);
    for (size_t i = 0; i < count; i++) {
        mpfr_sqr(square, x + i, NEAR);
        mpfr_add(norm, norm, square, NEAR);
    }
    mpfr_sqrt(norm, norm, NEAR);
    mpfr_clear(square);
    twin_restore(range);
    mpfr_check_range(norm, 0, NEAR);
}

codls_mp_matrix *codls_mp_residual(const codls_mp_matrix *a, const codls_mp_matrix *b,
                                   const codls_mp_matrix *x)
{
    const struct twin_range range = twin_widen();
    codls_mp_matrix *r = codls_mp_copy(b, a->rows, x->columns, a->bits);
    mpfr_t product;
    mpfr_init2(product, a->bits);
    for (int j = 0; j < x->columns; j++) {
        for (int k = 0; k < a->columns; k++) {
            for (int i = 0; i < a->rows; i++) {
                mpfr_mul(product, AT(a, i, k), AT(x, k, j), NEAR);
                mpfr_sub(AT(r, i, j), AT(r, i, j), product, NEAR);
            }
        }
    }
    mpfr_clear(product);
    twin_restore(range);
    return twin_confine(r, range);
}
