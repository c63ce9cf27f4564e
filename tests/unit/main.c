/* Runs every suite. The Makefile lists them in SUITES, one for each tests/unit/test_NAME.c. */
#include "tests/unit/suites.h"

#include <stdlib.h>

int main(void)
{
    SRunner *runner = srunner_create(NULL);
#define SUITE(name)                                                                                          \
    {                                                                                                        \
        Suite *name##_suite(void);                                                                           \
        srunner_add_suite(runner, name##_suite());                                                           \
    }
    SUITES
    srunner_run_all(runner, CK_ENV);
    int run = srunner_ntests_run(runner);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return run > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
