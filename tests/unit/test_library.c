/* cqp.h: what it accepts, what it refuses, and what it gives back. */
#include "tests/support/allocations.h"
#include "tests/support/library.h"
#include "tests/support/oracle.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <string.h>

static void expect_refusal(cqp_solver *solver, cqp_error code, const char *words)
{
    ck_assert_int_eq(code, CQP_ERROR_ARGUMENT);
    ck_assert_msg(strstr(cqp_message(solver), words), "'%s' lacks '%s'", cqp_message(solver), words);
}

/* max 1 + 4 x0 + 4 x1 - x0^2 - x0 x1 - x1^2 with x0 + x1 <= 2 and x0 <= 0.5, at x = (0.5, 1.5). */
typedef struct {
    cqp_index a_start[3], a_row[2], q_start[3], q_row[4];
    double a_value[2], q_value[4], c[2], row_up[1], col_up[2];
    cqp_problem problem;
} Small;

static void small_init(Small *s)
{
    *s = (Small){{0, 1, 2},        {0, 0}, {0, 2, 4}, {0, 1, 0, 1}, {1, 1},
                 {-2, -1, -1, -2}, {4, 4}, {2},       {0.5, 1e20},  {0}};
    s->problem = (cqp_problem){1,
                               2,
                               1,
                               1.0,
                               s->c,
                               {s->q_start, s->q_row, s->q_value},
                               {s->a_start, s->a_row, s->a_value},
                               NULL,
                               s->row_up,
                               NULL,
                               s->col_up};
}

static void expect_small_solved(cqp_solver *solver)
{
    const cqp_result *result = library_solve(solver);
    const double expected[] = {5.75, 0.5, 1.5, 0.5, 1.0, 0.0, 2.0};
    const double found[] = {result->objective, result->x[0], result->x[1],       result->y[0],
                            result->z[0],      result->z[1], result->activity[0]};
    ck_assert_int_eq(result->status, CQP_OPTIMAL);
    for (int k = 0; k < 7; k++)
        ck_assert_double_eq_tol(found[k], expected[k], 1e-6);
}

START_TEST(a_maximum_comes_back_in_its_own_signs)
{
    Small small;
    small_init(&small);
    cqp_solver *solver = cqp_new();
    small.problem.maximize = _i;
    ck_assert(!cqp_load(solver, &small.problem) && !cqp_get_result(solver) && !cqp_column_name(solver, 0));
    if (!_i) {
        ck_assert_int_eq(library_solve(solver)->status, CQP_UNSUPPORTED);
        ck_assert(!cqp_get_result(solver)->x && strstr(cqp_get_result(solver)->message, "not convex"));
        ck_assert(!cqp_set_option(solver, "maximize", "on"));
    }
    expect_small_solved(solver);
    cqp_problem view;
    ck_assert(!cqp_get_problem(solver, &view) && view.maximize && view.constant == 1.0);
    ck_assert(view.col_up[1] == INFINITY && view.row_lo[0] == -INFINITY);
    ck_assert_mem_eq(view.c, small.c, sizeof small.c);
    ck_assert_mem_eq(view.q.value, small.q_value, sizeof small.q_value);

    ck_assert(!cqp_update_c(solver, view.c) && !cqp_update_q(solver, view.q.value));
    ck_assert(!cqp_set_start(solver, (double[]){0.5, 1.5}, (double[]){0.5}, (double[]){1, 0}));
    expect_small_solved(solver);
    ck_assert_int_eq(cqp_get_result(solver)->iterations, 0);
    ck_assert(!cqp_update_constant(solver, 3.0));
    ck_assert_double_eq_tol(library_solve(solver)->objective, 7.75, 1e-6);
    cqp_free(solver);
}
END_TEST

/* Makes mistake k, and returns what the message must say; NULL past the last. */
static const char *spoil(Small *s, int k)
{
    cqp_problem *p = &s->problem;
    switch (k) {
    case 0:
        p->rows = -1;
        return "-1 rows";
    case 1:
        s->c[1] = NAN;
        return "c[1] is NaN";
    case 2:
        s->c[0] = INFINITY;
        return "c[0] is infinite";
    case 3:
        p->constant = NAN;
        return "constant";
    case 4:
        s->row_up[0] = NAN;
        return "row_up[0] is NaN";
    case 5:
        s->col_up[1] = NAN;
        return "col_up[1] is NaN";
    case 6:
        s->a_start[0] = 1;
        return "a.start[0] is 1";
    case 7:
        s->a_start[1] = 3;
        return "a.start[2] is 2, below";
    case 8:
        s->a_row[1] = 1;
        return "a.row[1] is 1, in column 1, but there are 1 rows";
    case 9:
        s->a_row[0] = -1;
        return "a.row[0] is -1";
    case 10:
        s->a_value[1] = NAN;
        return "a.value[1], in row 0 and column 1, is NaN";
    case 11:
        s->a_start[1] = 2;
        return "a.row[1] repeats row 0 in column 0";
    case 12:
        s->q_row[2] = 1;
        s->q_row[3] = 0;
        return "must ascend";
    case 13:
        p->a.row = NULL;
        return "a.row is NULL";
    case 14:
        p->q.value = NULL;
        return "q.value is NULL";
    case 15:
        p->a.start = NULL;
        return "a.start is NULL";
    case 16:
        s->q_value[1] = -1.001;
        return "q is not symmetric";
    case 17:
        s->q_start[2] = 3;
        s->q_row[2] = 1;
        return "row 1 and column 0, but none in row 0 and column 1";
    case 18:
        s->q_start[1] = 1;
        s->q_start[2] = 3;
        s->q_row[1] = 0;
        s->q_row[2] = 1;
        return "row 0 and column 1, but none in row 1 and column 0";
    default:
        return NULL;
    }
}

START_TEST(bad_arrays_are_named_and_change_nothing)
{
    Small small;
    small_init(&small);
    cqp_solver *solver = cqp_new();
    ck_assert(!cqp_load(solver, &small.problem));
    for (int k = 0;; k++) {
        small_init(&small);
        const char *words = spoil(&small, k);
        if (!words)
            break;
        expect_refusal(solver, cqp_load(solver, &small.problem), words);
    }
    expect_refusal(solver, cqp_load(solver, NULL), "NULL");
    expect_refusal(solver, cqp_update_c(solver, NULL), "c is NULL");
    expect_refusal(solver, cqp_update_c(solver, (double[]){0, NAN}), "c[1] is NaN");
    expect_refusal(solver, cqp_update_constant(solver, INFINITY), "constant");
    expect_refusal(solver, cqp_update_rows(solver, NULL, NULL), "both NULL");
    expect_refusal(solver, cqp_update_bounds(solver, (double[]){9, 9}, (double[]){9, NAN}),
                   "col_up[1] is NaN");
    expect_refusal(solver, cqp_update_a(solver, (double[]){5, -INFINITY}), "a.value[1] is infinite");
    expect_refusal(solver, cqp_update_q(solver, (double[]){-9, 1, 2, -9}), "not symmetric");
    expect_refusal(solver, cqp_set_start(solver, (double[]){0, INFINITY}, NULL, NULL), "x[1] is infinite");
    ck_assert_int_eq(cqp_load(solver, &(cqp_problem){.rows = INT32_MAX}), CQP_ERROR_TOO_LARGE);
    expect_small_solved(solver);
    ck_assert_str_eq(cqp_message(solver), "");
    cqp_free(solver);
}
END_TEST

START_TEST(calls_out_of_turn_are_refused)
{
    ck_assert(cqp_solve(NULL) == CQP_ERROR_ARGUMENT &&
              cqp_set_option(NULL, "tol", "1") == CQP_ERROR_ARGUMENT);
    ck_assert(!cqp_get_result(NULL) && !cqp_row_name(NULL, 0) && strstr(cqp_message(NULL), "NULL"));
    cqp_free(NULL);
    cqp_solver *solver = cqp_new();
    expect_refusal(solver, cqp_solve(solver), "no problem");
    expect_refusal(solver, cqp_update_c(solver, (double[]){1}), "no problem");
    expect_refusal(solver, cqp_read(solver, NULL), "NULL");
    ck_assert(!cqp_load(solver, &(cqp_problem){.constant = 2.0}) && library_solve(solver)->objective == 2.0);
    cqp_free(solver);
}
END_TEST

START_TEST(options_go_by_their_long_names)
{
    Problem problem;
    plant_optimal(1, &(Shape){.m = 20, .n = 30, .column_entries = 3, .q_rank = 9}, &problem, NULL);
    cqp_solver *solver = library_load(&problem, NULL);
    expect_refusal(solver, cqp_set_option(solver, "toll", "1"), "unknown option 'toll'");
    expect_refusal(solver, cqp_set_option(solver, NULL, "1"), "NULL");
    expect_refusal(solver, cqp_set_option(solver, "tol", "-1"), "tol must be above zero");
    expect_refusal(solver, cqp_set_number(solver, "tol", NAN), "tol needs a number");
    expect_refusal(solver, cqp_set_number(solver, "threads", 1.5), "a whole number");
    expect_refusal(solver, cqp_set_option(solver, "method", "magic"), "the methods are auto, pc");
    expect_refusal(solver, cqp_set_option(solver, "crossover", "perhaps"), "on or off");
    ck_assert(!cqp_set_option(solver, "variant", "T2"));
    expect_refusal(solver, cqp_solve(solver), "goes with method arc, not auto");

    ck_assert(!cqp_set_option(solver, "method", "arc") && !cqp_set_number(solver, "max-iter", 2));
    const cqp_result *result = library_solve(solver);
    ck_assert(result->status == CQP_ITERATION_LIMIT && result->iterations == 2 && !result->side);
    ck_assert(!cqp_set_option(solver, "max-iter", NULL) && !cqp_set_option(solver, "crossover", "on"));
    result = library_solve(solver);
    library_expect_optimal(&problem, result);
    ck_assert(result->side && strcmp(result->method, "arc") == 0);
    ck_assert(!cqp_set_number(solver, "time-limit", 0.0) && !cqp_set_start(solver, NULL, NULL, NULL));
    ck_assert_int_eq(library_solve(solver)->status, CQP_TIME_LIMIT);
    ck_assert(!cqp_set_number(solver, "time-limit", INFINITY) && !cqp_set_option(solver, "crossover", "off"));
    ck_assert(library_solve(solver)->status == CQP_OPTIMAL && !cqp_get_result(solver)->side);
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

START_TEST(files_come_with_their_names)
{
    cqp_solver *solver = cqp_new();
    ck_assert(!cqp_read(solver, "data/examples/production.mps"));
    ck_assert_int_eq(cqp_read(solver, "no/such.mps"), CQP_ERROR_FILE);
    ck_assert(strstr(cqp_message(solver), "no/such.mps: cannot open"));
    ck_assert_int_eq(cqp_read(solver, "Makefile"), CQP_ERROR_FILE);
    ck_assert(strstr(cqp_message(solver), "Makefile:"));
    ck_assert_double_eq_tol(library_solve(solver)->objective, 6800.0, 1e-4);
    cqp_problem view;
    ck_assert(!cqp_get_problem(solver, &view) && cqp_column_name(solver, view.columns - 1) &&
              cqp_row_name(solver, 0));
    ck_assert(!cqp_column_name(solver, view.columns) && !cqp_row_name(solver, -1));
    cqp_free(solver);
}
END_TEST

/* Without its Q, and with x >= 0 and c = (5, 4), the small problem has its vertex at (0.5, 1.5). */
static void expect_small_vertex(cqp_solver *solver)
{
    ck_assert(!cqp_update_c(solver, (double[]){5, 4}) && !cqp_set_option(solver, "method", "simplex") &&
              !cqp_set_option(solver, "ranges", "on"));
    const cqp_result *result = library_solve(solver);
    ck_assert_int_eq(result->status, CQP_OPTIMAL);
    ck_assert_double_eq_tol(result->objective, 9.5, 1e-12);
    ck_assert_mem_eq(result->basis, ((signed char[]){CQP_AT_UPPER, CQP_BASIC, CQP_AT_UPPER}), 3);
    ck_assert_double_eq_tol(result->cost_range[0], 4.0, 1e-12);
    ck_assert_double_eq_tol(result->side_range[0], 0.5, 1e-12);
    ck_assert(!cqp_update_c(solver, (double[]){4, 4}) && !cqp_set_option(solver, "method", NULL) &&
              !cqp_set_option(solver, "ranges", NULL));
}

START_TEST(a_q_of_zeros_is_an_lp_and_keeps_its_places)
{
    Small small;
    small_init(&small);
    const double zeros[4] = {0.0, -0.0, 0.0, 0.0};
    small.problem.q.value = zeros;
    small.problem.col_lo = zeros;
    cqp_solver *solver = cqp_new();
    ck_assert(!cqp_load(solver, &small.problem));
    expect_small_vertex(solver);
    expect_refusal(solver, cqp_update_q(solver, (double[]){-9, 1, 2, -9}), "not symmetric");
    expect_small_vertex(solver);
    for (int round = 0; round < 2; round++) {
        ck_assert(!cqp_update_q(solver, small.q_value));
        expect_small_solved(solver);
        ck_assert(round ? !cqp_update_q(solver, zeros)
                        : !cqp_update_matrices(solver, &small.problem.q, NULL));
        expect_small_vertex(solver);
    }
    ck_assert(!cqp_update_matrices(solver, &(cqp_matrix){0}, NULL) && !cqp_update_q(solver, NULL));
    expect_small_vertex(solver);
    cqp_free(solver);
}
END_TEST

START_TEST(certificates_come_back)
{
    Problem infeasible, unbounded;
    Shape shape = {.m = 12, .n = 20, .column_entries = 3, .q_rank = 3 * _i};
    plant_infeasible(_i, &shape, &infeasible);
    plant_unbounded(_i, &shape, &unbounded);
    cqp_solver *solver = library_load(&infeasible, NULL);
    const cqp_result *result = library_solve(solver);
    ck_assert(result->status == CQP_INFEASIBLE && isnan(result->objective) && !result->ray);
    ck_assert_double_le(oracle_farkas_error(&infeasible, result->y, result->z), 1.5e-8);
    cqp_problem view = library_view(&unbounded);
    ck_assert(!cqp_load(solver, &view) && !cqp_get_result(solver));
    result = library_solve(solver);
    ck_assert_int_eq(result->status, CQP_UNBOUNDED);
    ck_assert_double_le(oracle_descent_error(&unbounded, result->ray), 1.5e-8);
    cqp_free(solver);
    problem_free(&infeasible);
    problem_free(&unbounded);
}
END_TEST

typedef struct {
    cqp_solver *solver;
    int patience;
    cqp_error reentry;
} Impatient;

static int lose_patience(void *context)
{
    Impatient *impatient = context;
    impatient->reentry = cqp_solve(impatient->solver);
    return impatient->patience-- == 0;
}

/* It says yes only once, at each of its calls in turn. */
START_TEST(a_cancelled_solve_has_a_point_and_can_be_repeated)
{
    Problem problem;
    plant_optimal(2, &(Shape){.m = 20, .n = 70, .column_entries = 3, .q_rank = 40}, &problem, NULL);
    int cancelled = 0;
    for (Impatient impatient = {.patience = -1}; impatient.patience < 0; cancelled++) {
        impatient = (Impatient){library_load(&problem, NULL), cancelled, CQP_OK};
        ck_assert(!cqp_set_cancel(impatient.solver, lose_patience, &impatient));
        const cqp_result *result = library_solve(impatient.solver);
        ck_assert(result->status == CQP_INTERRUPTED || result->status == CQP_OPTIMAL);
        ck_assert(result->status == CQP_INTERRUPTED || cancelled > 10);
        ck_assert(vector_is_finite(problem.n, result->x) && impatient.reentry == CQP_ERROR_ARGUMENT);
        ck_assert(!cqp_set_cancel(impatient.solver, NULL, NULL));
        library_expect_optimal(&problem, library_solve(impatient.solver));
        cqp_free(impatient.solver);
    }
    problem_free(&problem);
}
END_TEST

START_TEST(after_a_failed_allocation_the_solver_goes_on)
{
    Small small;
    small_init(&small);
    bool failed = true;
    for (long k = 1; failed; k++) {
        cqp_solver *solver = cqp_new();
        long before = allocations_made().count;
        allocations_fail(k);
        cqp_error loaded = cqp_load(solver, &small.problem), code = loaded;
        for (int round = 0; round < 2 && !code; round++) {
            code = cqp_set_start(solver, (double[]){round, NAN}, NULL, NULL);
            code = code ? code : cqp_solve(solver);
        }
        allocations_fail(0);
        failed = allocations_made().count - before >= k;
        ck_assert_int_eq(code, failed ? CQP_ERROR_MEMORY : CQP_OK);
        ck_assert_str_eq(cqp_message(solver), failed ? "out of memory" : "");
        ck_assert(!loaded || !cqp_load(solver, &small.problem));
        expect_small_solved(solver);
        cqp_free(solver);
    }
}
END_TEST

DEFINE_SUITE(library)
{
    tcase_add_loop_test(tests, a_maximum_comes_back_in_its_own_signs, 0, 2);
    tcase_add_test(tests, bad_arrays_are_named_and_change_nothing);
    tcase_add_test(tests, calls_out_of_turn_are_refused);
    tcase_add_test(tests, options_go_by_their_long_names);
    tcase_add_test(tests, files_come_with_their_names);
    tcase_add_test(tests, a_q_of_zeros_is_an_lp_and_keeps_its_places);
    tcase_add_loop_test(tests, certificates_come_back, 0, 4);
    tcase_add_test(tests, a_cancelled_solve_has_a_point_and_can_be_repeated);
    tcase_add_test(tests, after_a_failed_allocation_the_solver_goes_on);
}
