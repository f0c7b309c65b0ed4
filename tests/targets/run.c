/* What each target runs: the self-test, and then the problems of digest.c, at one alignment. With SELF_TEST_ONLY
 * it is the self-test alone, and any argument flushes subnormal numbers first. */
#include "../../src/selftest/selftest.h"
#include "../support/arithmetic.h"
#include "../support/digest.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    (void)argv;
#ifdef SELF_TEST_ONLY
    treat_subnormals(argc > 1 ? FLUSHED : KEPT);
#endif
    (void)argc;
    printf("self-test %d\n", codls_self_test());
#ifndef SELF_TEST_ONLY
    print_digest(0);
#endif
    return 0;
}
