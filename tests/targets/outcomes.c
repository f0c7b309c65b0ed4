/* Prints the outcomes of the self-test's cases, as cases.h has them. After a change to the order of the
 * core's operations, link this with the plain build, and copy them there. */
#include "../../src/selftest/selftest.c"

#include <inttypes.h>
#include <stdio.h>

int main(void)
{
    for (int k = 0; k < COUNT(cases) + COUNT(bound_cases); k++) {
        const struct outcome found =
            k < COUNT(cases) ? run_case(&cases[k]) : run_bound(bound_cases[k - COUNT(cases)].rank);
        printf("{%d, %d, 0x%016" PRIx64 "U}\n", found.info, found.rank, found.hash);
    }
    return 0;
}
