/* Neighbouring QPs are solved from each other's active sets. */
#include "api/host.h"
#include "linalg/random.h"
#include "tests/support/allocations.h"
#include "tests/support/library.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <string.h>

enum {
    HORIZON = 130, /* too long for the dense method of `auto` */
    STEPS = 60
};

/* A damped oscillator is pushed, |u| <= 1, so that its position p follows a wave but stays below a wall. */
static const double DECAY = 0.97, FREQUENCY = 0.25, WALL = 0.8, EFFORT = 0.01;

static double response(int delay)
{
    return delay < 0 ? 0.0 : 0.1 * pow(DECAY, delay) * sin(FREQUENCY * (delay + 1));
}

/* p = Au + drift, and the objective is (|p - wave|^2 + EFFORT |u|^2) / 2. */
static Problem control_problem(void)
{
    static double a[HORIZON][HORIZON], q[HORIZON][HORIZON];
    double lo[HORIZON], up[HORIZON];
    vector_fill(HORIZON, lo, -1.0);
    vector_fill(HORIZON, up, 1.0);
    for (int i = 0; i < HORIZON; i++)
        for (int j = 0; j < HORIZON; j++) {
            a[i][j] = response(i - j);
            q[i][j] = i == j ? EFFORT : 0.0;
            for (int k = 0; k < HORIZON; k++)
                q[i][j] += response(k - i) * response(k - j);
        }
    return problem_from_dense(
        &(DenseProblem){HORIZON, HORIZON, &q[0][0], NULL, &a[0][0], NULL, NULL, lo, up});
}

static void set_step(Problem *problem, const double *pushes, int step, double pace)
{
    double miss[HORIZON];
    for (int i = 0; i < HORIZON; i++) {
        double drift = 0.0;
        for (int past = 0; past < step; past++)
            drift += response(step + i - past) * pushes[past];
        problem->row_up[i] = WALL - drift;
        miss[i] = drift - sin(pace * (step + i));
    }
    for (int j = 0; j < HORIZON; j++)
        problem->c[j] = sparse_column_dot(&problem->a, j, miss);
}

START_TEST(a_control_loop_follows_its_active_set)
{
    Problem problem = control_problem();
    cqp_solver *solver = library_load(&problem, NULL);
    double pushes[STEPS];
    int cold = 0;
    for (int step = 0; step < STEPS; step++) {
        set_step(&problem, pushes, step, 0.05 * (_i + 1));
        ck_assert(!cqp_update_c(solver, problem.c) && !cqp_update_rows(solver, NULL, problem.row_up));
        const cqp_result *result = library_solve(solver);
        library_expect_optimal(&problem, result);
        pushes[step] = result->x[0];
        cold += strcmp(result->method, "lagrangian") != 0;
    }
    cqp_free(solver);
    problem_free(&problem);
    ck_assert_int_lt(cold, STEPS / 2);
}
END_TEST

START_TEST(after_a_jump_the_warm_start_gives_way)
{
    int given_up = 0;
    for (int seed = 0; seed < 8; seed++) {
        Problem problem;
        Random random = {seed};
        plant_optimal(seed, &(Shape){.m = 100, .n = 200, .column_entries = 4, .q_rank = 100}, &problem, NULL);
        vector_fill(problem.n, problem.col_lo, -20.0);
        vector_fill(problem.n, problem.col_up, 20.0);
        cqp_solver *solver = library_load(&problem, NULL);
        library_solve(solver);
        for (int j = 0; j < problem.n; j++)
            problem.c[j] += random_normal(&random);
        ck_assert(!cqp_update_c(solver, problem.c));
        library_expect_optimal(&problem, library_solve(solver));
        const Solution *solution = solver_solution(solver);
        ck_assert(solution_step(solution, "warm-start") && !solution_needed_fallback(solution));
        given_up += solution_step(solution, "pc") != NULL;
        cqp_free(solver);
        problem_free(&problem);
    }
    ck_assert_int_gt(given_up, 0);
}
END_TEST

START_TEST(a_failed_allocation_leaves_no_trace_in_the_factors)
{
    Problem problem = control_problem();
    double pushes[STEPS] = {0};
    bool failed = true;
    for (long k = 1; failed; k++) {
        set_step(&problem, pushes, 0, 0.12);
        cqp_solver *solver = library_load(&problem, NULL);
        library_solve(solver);
        long before = allocations_made().count;
        cqp_error code = CQP_OK;
        allocations_fail(k);
        for (int step = 1; step < 4 && !code; step++) {
            set_step(&problem, pushes, step, 0.12);
            code = cqp_update_c(solver, problem.c);
            code = code ? code : cqp_solve(solver);
        }
        allocations_fail(0);
        failed = allocations_made().count - before >= k;
        ck_assert_int_eq(code, failed ? CQP_ERROR_MEMORY : CQP_OK);
        library_expect_optimal(&problem, library_solve(solver));
        cqp_free(solver);
    }
    problem_free(&problem);
}
END_TEST

START_TEST(a_matrix_may_change_its_pattern)
{
    Problem first, second;
    Shape shape = {.m = 20, .n = 30, .column_entries = 3, .q_rank = 90};
    plant_optimal(_i, &shape, &first, NULL);
    plant_optimal(_i + 100, &shape, &second, NULL);
    cqp_solver *solver = library_load(&first, NULL);
    for (int round = 0; round < 4; round++) {
        const Problem *problem = round % 2 ? &first : &second;
        cqp_problem view = library_view(problem);
        ck_assert(!cqp_update_matrices(solver, &view.q, NULL) && !cqp_update_matrices(solver, NULL, &view.a));
        ck_assert(!cqp_update_c(solver, problem->c) &&
                  !cqp_update_rows(solver, problem->row_lo, problem->row_up) &&
                  !cqp_update_bounds(solver, problem->col_lo, problem->col_up) &&
                  !cqp_update_constant(solver, problem->constant));
        library_expect_optimal(problem, library_solve(solver));
    }
    cqp_problem view = library_view(&second);
    second.a.value[0] = NAN;
    ck_assert(cqp_update_matrices(solver, &view.q, &view.a) == CQP_ERROR_ARGUMENT &&
              strstr(cqp_message(solver), "a.value[0]"));
    view = library_view(&first);
    ck_assert(!cqp_update_matrices(solver, &view.q, &view.a));
    library_expect_optimal(&first, library_solve(solver));
    ck_assert_int_eq(cqp_get_result(solver)->iterations, 0);
    cqp_free(solver);
    problem_free(&first);
    problem_free(&second);
}
END_TEST

DEFINE_SUITE(sequences)
{
    tcase_add_loop_test(tests, a_control_loop_follows_its_active_set, 0, 3);
    tcase_add_test(tests, after_a_jump_the_warm_start_gives_way);
    tcase_add_test(tests, a_failed_allocation_leaves_no_trace_in_the_factors);
    tcase_add_loop_test(tests, a_matrix_may_change_its_pattern, 0, 4);
}
