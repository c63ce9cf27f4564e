/* What every Check suite needs. A file test_NAME.c ends with
 *
 *     DEFINE_SUITE(NAME)
 *     {
 *         tcase_add_test(tests, some_test);
 *     }
 */
#ifndef CQP_TESTS_UNIT_SUITES_H
#define CQP_TESTS_UNIT_SUITES_H

#include <check.h>

/* Only there to end a hang: no test measures time. */
#define TEST_TIMEOUT_SECONDS 300

#define DEFINE_SUITE(name)                                                                                   \
    static void add_tests(TCase *tests);                                                                     \
    Suite *name##_suite(void);                                                                               \
    Suite *name##_suite(void)                                                                                \
    {                                                                                                        \
        Suite *suite = suite_create(#name);                                                                  \
        TCase *tests = tcase_create(#name);                                                                  \
        tcase_set_timeout(tests, TEST_TIMEOUT_SECONDS);                                                      \
        add_tests(tests);                                                                                    \
        suite_add_tcase(suite, tests);                                                                       \
        return suite;                                                                                        \
    }                                                                                                        \
    static void add_tests(TCase *tests)

#endif
