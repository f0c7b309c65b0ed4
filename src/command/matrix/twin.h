/* The twin's calls, with their results in the command's memory. Each is its namesake codls_mp_... */
#ifndef CODLS_TWIN_H
#define CODLS_TWIN_H

#include "../base/memory.h"

#include <codls_mp.h>

codls_mp_matrix *twin_adopt(codls_mp_matrix *a);
#define twin_new(...) twin_adopt(codls_mp_new(__VA_ARGS__))
#define twin_copy(...) twin_adopt(codls_mp_copy(__VA_ARGS__))
#define twin_residual(...) twin_adopt(codls_mp_residual(__VA_ARGS__))
#define twin_svd_solve(...) twin_adopt(codls_mp_svd_solve(__VA_ARGS__))

/* x as a new string, by one of MPFR's formats that takes its number of digits from a star. */
char *twin_text(const char *format, int digits, mpfr_srcptr x);

/* These two show their progress. */
codls_mp_solution *twin_solve(const codls_mp_matrix *a, const codls_mp_matrix *b,
                              codls_mp_options options);
codls_mp_svd *twin_svd(const codls_mp_matrix *a, const codls_mp_matrix *b);

#endif
