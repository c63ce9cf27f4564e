/* What makes a model discrete: in each format, and through cqp.h. */
#include "tests/support/files.h"
#include "tests/unit/suites.h"

#include <cqp.h>
#include <string.h>

#define MPS(rest) "ROWS\n N C\n L R\nCOLUMNS\n X C 1 R 2\n Y R 3\n Z R 4\n" rest "ENDATA\n"
#define LP(rest) "Minimize\n C: X + 0 Y + 0 Z\nSubject To\n R: 2 X + 3 Y + 4 Z <= 0\n" rest "End\n"
#define SET LP("SOS\n s: S2:: X:1 Y:2 Z:3\n")

static const char *const SAME[][2] = {
    {MPS("BOUNDS\n BV B X\n UI B Y 5\n LI B Z -1\n"),
     LP("Bounds\n Y <= 5\n Z >= -1\nBinary\n X\nGeneral\n Y Z\n")},
    {"ROWS\n N C\n L R\nCOLUMNS\n X C 1 R 2\n M 'MARKER' 'INTORG'\n Y R 3\n M 'MARKER' 'INTEND'\n Z R "
     "4\nENDATA\n",
     LP("Binaries\n Y\n")},
    {MPS("BOUNDS\n LO B X 2\n SC B X 7\n LO B Y 1\n SI B Y 1e30\n"),
     LP("Bounds\n 2 <= X <= 7\n Y >= 1\nGenerals\n Y\nSemi-Continuous\n X Y\n")},
    {MPS("BOUNDS\n LO B X 2\n SC B X 7\n LO B Y 3\n SI B Y 9\n"),
     LP("Bounds\n X <= 7\n Y <= 9\nSemi Continuous\n X >= 2\nSemi Integer\n Y >= 3\n")},
    {MPS("SOS\n S2 s\n Z 3\n X 1\n Y 2\n"), SET},
    {MPS("SOS\n S2 SOS s1 1\n s1 X 1\n s1 Y 2\n s1 Z 3\n"), SET},
    {MPS("SOS\n S2\n X:1\n Y:2\n Z:3\n"), SET},
    {MPS("SOS\n s2 s\n X\n Y\n Z\n"), SET},
    {"ROWS\n N C\n L R\nCOLUMNS\n S2 s 'MARKER' 'SOSORG'\n X C 1 R 2\n Y R 3\n Z R 4\n s 'MARKER' "
     "'SOSEND'\nENDATA\n",
     SET},
    {LP("SOS\n s: S2 :: X:1 Z:3e0\n  Y:2 \\ last\n"), SET},
    {LP("SOS\ns2::\n X: 1\n Y : 2\n Z: 3\n"), SET},
    {LP("SOS\n curve:\n S2::\n X:1\n Y:2\n Z:3\n"), SET},
    {LP("SOS\n a: S1:: X:1 Y:2\n b: S2:: Y:1 Z:2\n"), MPS("SOS\n S1 a\n X 1\n Y 2\n S2 b\n Y 1\n Z 2\n")},
    {MPS("BOUNDS\n BV B Y\nINDICATORS\n IF R Y 0\n"),
     "Minimize\n C: X + 0 Y + 0 Z\nSubject To\n R: Y = 0 -> 2 X + 3 Y + 4 Z <= 0\nBinary\n Y\nEnd\n"},
};

START_TEST(each_spelling_gives_the_same_model)
{
    Said said;
    Model first, second, relaxed;
    ck_assert_msg(!model_of_text(SAME[_i][0], false, &said, &first) && !said.warnings, "%s", said.text);
    ck_assert_msg(!model_of_text(SAME[_i][1], false, &said, &second) && !said.warnings, "%s", said.text);
    ck_assert(discrete_is_present(&first.discrete) && !first.unsupported && !first.relaxed);
    ck_assert(models_equal(&first, &second) && model_round_trips(&first));
    ck_assert(!model_of_text(SAME[_i][0], true, &said, &relaxed));
    ck_assert(relaxed.relaxed && !discrete_is_present(&relaxed.discrete));
    model_free(&first);
    model_free(&second);
    model_free(&relaxed);
}
END_TEST

static const char *const MALFORMED[][2] = {
    {MPS("SOS\n X 1\n"), "9: a line of SOS needs S1 or S2"},
    {MPS("SOS\n S1 s\n W 1\n"), "10: column 'W' is not declared"},
    {MPS("SOS\n S1 s\n X 1,5\n"), "10: '1,5' is not a number"},
    {MPS("SOS\n S1 s\n X 1\n X 2\n"), "holds column 'X' twice"},
    {MPS("INDICATORS\n IF R X 1\n"), "column 'X' is the indicator of row 'R', so it must be binary"},
    {MPS("INDICATORS\n IF R X 2\n"), "9: the indicator of row 'R' needs the value 0 or 1"},
    {MPS("INDICATORS\n IF R X 1\n IF R Y 1\n"), "10: row 'R' has an indicator already"},
    {LP("SOS\n X:1\n"), "S1:: or S2::"},
    {LP("SOS\n s: S3:: X:1\n"), "6: a special ordered set is S1 or S2, not S3"},
    {LP("SOS\n s: S1:: X:1 W:2\n"), "6: column 'W' of the set is not in the model"},
    {LP("SOS\n s: S1:: X Y\n"), "6: expected a column, a colon and a weight"},
    {LP("SOS\n s: S1:: X:one\n"), "6: the weight of 'X' is not a finite number"},
    {LP(" I: X + Y = 1 -> Z <= 1\n"), "5: an indicator row begins with a binary column"},
};

START_TEST(a_faulty_set_or_indicator_is_refused)
{
    Said said;
    Model model;
    ck_assert_int_eq(model_of_text(MALFORMED[_i][0], false, &said, &model), ERROR_INPUT);
    ck_assert_msg(said.errors == 1 && strstr(said.text, MALFORMED[_i][1]), "%s", said.text);
}
END_TEST

/* Maximises 3 a + 2 b + 4 c + d, where a + b + c + d <= 9.5 and a, b, c, d <= 6, 10, 4, 1. */
static cqp_solver *small_solver(void)
{
    cqp_solver *solver = cqp_new();
    cqp_problem problem = {
        1,
        4,
        1,
        .c = (double[]){3, 2, 4, 1},
        .a = {(cqp_index[]){0, 1, 2, 3, 4}, (cqp_index[]){0, 0, 0, 0}, (double[]){1, 1, 1, 1}},
        .row_up = (double[]){9.5},
        .col_lo = (double[]){0, 0, 0, 0},
        .col_up = (double[]){6, 10, 4, 1}};
    ck_assert(solver && !cqp_load(solver, &problem));
    return solver;
}

static void expect_objective(cqp_solver *solver, double objective)
{
    ck_assert(!cqp_solve(solver));
    const cqp_result *result = cqp_get_result(solver);
    ck_assert_int_eq(result->status, CQP_OPTIMAL);
    ck_assert_double_eq_tol(result->objective, objective, 1e-9);
    if (!isnan(result->bound))
        ck_assert(result->bound >= result->objective && result->bound <= objective * (1.0 + 1e-6));
}

START_TEST(the_library_takes_each_kind_and_keeps_it_through_changes)
{
    cqp_solver *solver = small_solver();
    expect_objective(solver, 32.5);
    ck_assert(isnan(cqp_get_result(solver)->bound) && !cqp_get_types(solver));
    ck_assert(!cqp_set_types(solver, (unsigned char[]){CQP_INTEGER, CQP_INTEGER, 0, CQP_INTEGER}));
    expect_objective(solver, 32.0);
    ck_assert(!cqp_add_sos(solver, 2, 3, (cqp_index[]){0, 2, 1}, (double[]){1, 3, 2}));
    expect_objective(solver, 26.0);
    ck_assert(!cqp_add_indicator(solver, 0, 3, 0));
    expect_objective(solver, 39.0);
    ck_assert(!cqp_delete_columns(solver, 1, (cqp_index[]){0}));
    ck_assert_int_eq(cqp_get_types(solver)[2], CQP_INTEGER);
    expect_objective(solver, 37.0);
    ck_assert(!cqp_update_bounds(solver, NULL, (double[]){10, 4, 2}) && !cqp_solve(solver));
    ck_assert_int_eq(cqp_get_result(solver)->status, CQP_UNSUPPORTED);
    ck_assert(!cqp_delete_columns(solver, 1, (cqp_index[]){2}));
    expect_objective(solver, 26.0);
    ck_assert(!cqp_update_bounds(solver, (double[]){7, 0}, NULL) &&
              !cqp_set_types(solver, (unsigned char[]){CQP_SEMICONTINUOUS, 0}));
    expect_objective(solver, 24.0);
    cqp_free(solver);
}
END_TEST

START_TEST(the_library_refuses_bad_arguments_and_changes_nothing)
{
    cqp_solver *solver = small_solver();
    ck_assert_int_eq(cqp_set_types(solver, (unsigned char[]){1, 1, 4, 1}), CQP_ERROR_ARGUMENT);
    ck_assert_int_eq(cqp_add_sos(solver, 3, 2, (cqp_index[]){0, 1}, NULL), CQP_ERROR_ARGUMENT);
    ck_assert_int_eq(cqp_add_sos(solver, 1, 2, (cqp_index[]){0, 4}, NULL), CQP_ERROR_ARGUMENT);
    ck_assert_int_eq(cqp_add_sos(solver, 1, 2, (cqp_index[]){0, 0}, NULL), CQP_ERROR_ARGUMENT);
    ck_assert_int_eq(cqp_add_sos(solver, 1, 2, (cqp_index[]){0, 2}, (double[]){1, NAN}), CQP_ERROR_ARGUMENT);
    ck_assert_int_eq(cqp_add_indicator(solver, 1, 3, 1), CQP_ERROR_ARGUMENT);
    ck_assert_int_eq(cqp_add_indicator(solver, 0, 3, 1), CQP_ERROR_ARGUMENT);
    ck_assert(strstr(cqp_message(solver), "no binary"));
    expect_objective(solver, 32.5);
    ck_assert(isnan(cqp_get_result(solver)->bound));
    cqp_free(solver);
}
END_TEST

DEFINE_SUITE(discrete)
{
    tcase_add_loop_test(tests, each_spelling_gives_the_same_model, 0, sizeof SAME / sizeof *SAME);
    tcase_add_loop_test(tests, a_faulty_set_or_indicator_is_refused, 0, sizeof MALFORMED / sizeof *MALFORMED);
    tcase_add_test(tests, the_library_takes_each_kind_and_keeps_it_through_changes);
    tcase_add_test(tests, the_library_refuses_bad_arguments_and_changes_nothing);
}
