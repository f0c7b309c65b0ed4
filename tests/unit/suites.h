/* The CUnit suites. The name of a test begins with the requirements that it checks. */
#ifndef TESTS_SUITES_H
#define TESTS_SUITES_H

#include "../support/call.h"
#include "../support/random.h"

#include <CUnit/CUnit.h>
#include <codls.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

extern CU_TestInfo cases_tests[], range_tests[], arguments_tests[], memory_tests[], peer_tests[],
    twin_tests[], audit_tests[], verdicts_tests[], accuracy_tests[], refined_tests[], fit_tests[],
    rounding_tests[], bound_tests[], check_tests[], guards_tests[], sharpness_tests[];

/* So many calls of calloc succeed, and then one fails. If it is negative, none fails. */
extern int allocations_left;

/* Unless it is negative, fma rounds twice, and counts its calls here. */
extern long unfused_calls;

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

static const char *const mode_pairs[] = {"LN", "LP", "FN", "FP"};

/* Equality of bits, which unlike == holds for NaN and tells 0 from -0. */
static inline bool same_bits(const void *x, const void *y, size_t size)
{
    return size == 0 || memcmp(x, y, size) == 0;
}

#endif
