/* cc call_twin.c $(pkg-config --cflags --libs codls_mp) */
#include <codls_mp.h>

int main(void)
{
    const double a[] = {2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2};
    const double b[] = {1, 0, 0, 0};
    codls_mp_matrix *wide_a = codls_mp_from_doubles(4, 3, a, 4, 256);
    codls_mp_matrix *wide_b = codls_mp_from_doubles(4, 1, b, 4, 256);
    MPFR_DECL_INIT(rcond, 53);
    mpfr_set_d(rcond, 1e-70, MPFR_RNDN);
    codls_mp_solution *s = codls_mp_solve(wide_a, wide_b, &(codls_mp_options){.rcond = rcond});
    mpfr_printf("rank %d: %.4Rf %.4Rf %.4Rf\n", s->rank, codls_mp_at(s->x, 0, 0),
                codls_mp_at(s->x, 1, 0), codls_mp_at(s->x, 2, 0));
    codls_mp_solution_free(s);
    codls_mp_free(wide_a);
    codls_mp_free(wide_b);
    return 0;
}
