#include "twin.h"

#include "../base/messages.h"

static void destroy_matrix(void *a)
{
    codls_mp_free(a);
}

static void destroy_solution(void *solution)
{
    codls_mp_solution_free(solution);
}

static void destroy_svd(void *svd)
{
    codls_mp_svd_free(svd);
}

codls_mp_matrix *twin_adopt(codls_mp_matrix *a)
{
    return adopt(a, destroy_matrix);
}

codls_mp_solution *twin_solve(const codls_mp_matrix *a, const codls_mp_matrix *b,
                              codls_mp_options options)
{
    options.progress = show_progress;
    return adopt(codls_mp_solve(a, b, &options), destroy_solution);
}

codls_mp_svd *twin_svd(const codls_mp_matrix *a, const codls_mp_matrix *b)
{
    return adopt(codls_mp_svd_new(a, b, show_progress), destroy_svd);
}

char *twin_text(const char *format, int digits, mpfr_srcptr x)
{
    char *text = allocate((size_t)digits + 32, 1);
    mpfr_snprintf(text, (size_t)digits + 32, format, digits, x);
    return text;
}
