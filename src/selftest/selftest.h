/* A self-test of the plain core and of the bound, for your own board and compiler. Compile selftest.c with
 * the flags that you give the core. It uses no heap and no I/O. It is no part of libcodls. */
#ifndef CODLS_SELFTEST_H
#define CODLS_SELFTEST_H

#ifdef __cplusplus
extern "C" {
#endif

/* Solves small problems that reach every branch of the plain core, and compares every output, bit for bit,
 * with what IEEE arithmetic gives. Returns 0, or the number in cases.h of the first case that differs.
 *
 * The tuned core rounds in another order, and does not pass. With -DCODLS_NO_BOUND the bound is left out. */
int codls_self_test(void);

#ifdef __cplusplus
}
#endif

#endif
