/* Runs the suites named on the command line, or all. */
#include "suites.h"

#include <flint/flint.h>
#include <stdio.h>

/* CUnit's runner speaks of each assertion; this gives one line a test, for `make evidence`. */
static void report(CU_pTest test, CU_pSuite suite, CU_pFailureRecord failure)
{
    printf("%s %s: %s\n", failure ? "FAIL" : "PASS", suite->pName, test->pName);
    for (int shown = 0; failure && shown < 5; failure = failure->pNext, shown++) {
        printf("    %s:%u: %s\n", failure->strFileName, failure->uiLineNumber,
               failure->strCondition);
    }
    fflush(stdout);
}

int main(int argc, char **argv)
{
    CU_SuiteInfo suites[] = {{"cases", .pTests = cases_tests},
                             {"range", .pTests = range_tests},
                             {"arguments", .pTests = arguments_tests},
                             {"memory", .pTests = memory_tests},
                             {"peer", .pTests = peer_tests},
                             {"twin", .pTests = twin_tests},
                             {"audit", .pTests = audit_tests},
                             {"verdicts", .pTests = verdicts_tests},
                             {"accuracy", .pTests = accuracy_tests},
                             {"refined", .pTests = refined_tests},
                             {"rounding", .pTests = rounding_tests},
                             {"bound", .pTests = bound_tests},
                             {"check", .pTests = check_tests},
                             {"guards", .pTests = guards_tests},
                             {"sharpness", .pTests = sharpness_tests},
                             {"fit", .pTests = fit_tests},
                             CU_SUITE_INFO_NULL};
    CU_initialize_registry();
    for (int i = 1; i < argc; i++) {
        const CU_SuiteInfo *suite = suites;
        while (suite->pName && strcmp(argv[i], suite->pName) != 0) {
            suite++;
        }
        if (!suite->pName) {
            fprintf(stderr, "there is no suite '%s'\n", argv[i]);
            return EXIT_FAILURE;
        }
        CU_register_suites((CU_SuiteInfo[]){*suite, CU_SUITE_INFO_NULL});
    }
    if (argc == 1) {
        CU_register_suites(suites);
    }
    CU_set_test_complete_handler(report);
    CU_run_all_tests();
    const unsigned run = CU_get_number_of_tests_run();
    const unsigned failed = CU_get_number_of_tests_failed();
    printf("CUnit: %u passed, %u failed\n", run - failed, failed);
    CU_cleanup_registry();
    flint_cleanup_master();
    return run == 0 || failed > 0;
}
