/* The simplex object by itself: limits, the cutoff, changes, and saved states. */
#include "core/methods/simplex/simplex.h"
#include "linalg/random.h"
#include "tests/support/oracle.h"
#include "tests/support/problems.h"
#include "tests/support/vertices.h"
#include "tests/unit/suites.h"

enum {
    ROWS = 40,
    COLUMNS = 60,
    TOTAL = ROWS + COLUMNS
};

static const Shape SHAPE = {ROWS, COLUMNS, 4, 0, 0.2};

static Simplex *simplex_for(const Problem *problem)
{
    Scaling scaling;
    Simplex *simplex;
    ck_assert(!scaling_init(&scaling, problem->m, problem->n) && !scaling_choose(&scaling, problem, NULL));
    ck_assert(!simplex_new(problem, &scaling, NULL, &simplex));
    scaling_free(&scaling);
    return simplex;
}

/* Ends the test unless the oracle bears out what the object has ended with. */
static void expect_ending_holds(Simplex *simplex, const Problem *problem, Ending ending)
{
    Point point;
    ck_assert(!point_init(&point, problem->m, problem->n));
    if (ending == ENDING_INFEASIBLE) {
        ck_assert(!simplex_get_farkas_ray(simplex, point.y));
        sparse_multiply_transposed(&problem->a, point.y, point.z);
        vector_scale(problem->n, point.z, -1.0);
        ck_assert_double_le(oracle_farkas_error(problem, point.y, point.z), 1e-8);
    } else if (ending == ENDING_UNBOUNDED) {
        ck_assert(!simplex_get_descent_ray(simplex, point.x, point.z));
        ck_assert_double_le(oracle_descent_error(problem, point.z), 1e-8);
    } else {
        ck_assert(ending == ENDING_CONVERGED && !simplex_get_point(simplex, &point));
        OracleMeasures measures = oracle_measure(problem, &point);
        ck_assert_double_le(measures.relative, 1e-6);
        ck_assert_double_eq_tol(simplex_objective(simplex), measures.objective,
                                1e-9 * (1.0 + fabs(measures.objective)));
    }
    point_free(&point);
}

/* From a crash basis and by a crossover, by pivots and by work. */
START_TEST(how_a_solve_is_cut_into_calls_has_no_effect)
{
    Problem problem;
    Point planted, points[2];
    MethodResult totals[2] = {{.work = 0.0}, {.work = 0.0}};
    plant_optimal(_i, &SHAPE, &problem, &planted);
    for (int cut = 0; cut < 2; cut++) {
        Simplex *simplex = simplex_for(&problem);
        Limits limits = !cut     ? NO_LIMITS
                        : _i % 2 ? (Limits){1, INFINITY, INFINITY}
                                 : (Limits){LONG_MAX, 500.0, INFINITY};
        if (_i % 4 >= 2)
            simplex_set_point(simplex, &planted, INFINITY);
        simplex_tighten(simplex);
        MethodResult result;
        do {
            result = simplex_solve(simplex, limits);
            ck_assert_int_le(result.iterations, limits.iterations);
            totals[cut].iterations += result.iterations;
        } while (result.ending == ENDING_LIMIT);
        expect_ending_holds(simplex, &problem, result.ending);
        ck_assert(!point_init(&points[cut], ROWS, COLUMNS) && !simplex_get_point(simplex, &points[cut]));
        simplex_free(simplex);
    }
    ck_assert_int_eq(totals[0].iterations, totals[1].iterations);
    ck_assert_mem_eq(points[0].x, points[1].x, (TOTAL + COLUMNS) * sizeof(double));
    point_free(&points[0]);
    point_free(&points[1]);
    point_free(&planted);
    problem_free(&problem);
}
END_TEST

/* Bounds tighten, open, and become equal; costs move; some calls are cut short, and some states restored. */
START_TEST(any_sequence_of_changes_ends_where_a_new_object_does)
{
    Problem problem;
    Point planted;
    Random random = {_i};
    signed char status[TOTAL];
    double weight[TOTAL];
    plant_optimal(_i, &SHAPE, &problem, &planted);
    Simplex *simplex = simplex_for(&problem);
    ck_assert(simplex_solve(simplex, NO_LIMITS).ending == ENDING_CONVERGED);
    simplex_save(simplex, &(SimplexState){status, weight});
    for (int round = 0; round < 100; round++) {
        Index k = random_below(&random, TOTAL), j = random_below(&random, COLUMNS);
        double at = k < COLUMNS ? planted.x[k] : random_normal(&random), old_lo = problem_lower(&problem, k);
        double old_up = problem_upper(&problem, k), widths[] = {0.0, 0.5, 3.0, INFINITY};
        double lo = *problem_lower_at(&problem, k) = at - widths[random_below(&random, 4)];
        double up = *problem_upper_at(&problem, k) = at + widths[random_below(&random, 4)];
        simplex_set_bounds(simplex, k, lo, up);
        if (round % 3 == 0 && isfinite(problem.col_up[j] - problem.col_lo[j]))
            simplex_set_cost(simplex, j, problem.c[j] += random_normal(&random));
        if (round % 7 == 0)
            simplex_restore(simplex, &(SimplexState){status, weight});
        if (round % 5 == 0 && simplex_solve(simplex, (Limits){1, INFINITY, INFINITY}).ending == ENDING_LIMIT)
            simplex_set_cost(simplex, j, problem.c[j] *= 1.0 + 1e-3);
        Simplex *fresh = simplex_for(&problem);
        Ending ending = simplex_solve(simplex, NO_LIMITS).ending;
        ck_assert_int_eq(ending, simplex_solve(fresh, NO_LIMITS).ending);
        expect_ending_holds(simplex, &problem, ending);
        if (ending != ENDING_CONVERGED)
            simplex_set_bounds(simplex, k, *problem_lower_at(&problem, k) = old_lo,
                               *problem_upper_at(&problem, k) = old_up);
        simplex_free(fresh);
    }
    simplex_free(simplex);
    point_free(&planted);
    problem_free(&problem);
}
END_TEST

START_TEST(a_restored_state_is_optimal_without_a_pivot)
{
    Problem problem;
    signed char status[TOTAL];
    double weight[TOTAL], objective = plant_optimal(_i, &SHAPE, &problem, NULL);
    Simplex *simplex = simplex_for(&problem);
    simplex_solve(simplex, NO_LIMITS);
    simplex_save(simplex, &(SimplexState){status, weight});
    ck_assert_double_le(basis_error(&problem, status), 1e-6);
    for (Index j = 0; j < COLUMNS; j++)
        simplex_set_cost(simplex, j, -problem.c[j]);
    simplex_solve(simplex, NO_LIMITS);
    simplex_set_vectors(simplex, &problem);
    simplex_restore(simplex, &(SimplexState){status, weight});
    MethodResult result = simplex_solve(simplex, NO_LIMITS);
    ck_assert(result.ending == ENDING_CONVERGED && result.iterations == 0);
    ck_assert_double_eq_tol(simplex_objective(simplex), objective, 1e-7 * (1.0 + fabs(objective)));
    simplex_free(simplex);
    problem_free(&problem);
}
END_TEST

/* The boxes shrink towards a feasible point, which raises the optimum. */
START_TEST(the_cutoff_stops_early_and_only_where_it_holds)
{
    int cut_off = 0;
    for (int seed = 0; seed < 40; seed++) {
        Problem problem;
        Point planted;
        plant_optimal(seed, &SHAPE, &problem, &planted);
        Random random = {seed};
        for (Index j = 0; j < COLUMNS; j++) {
            problem.c[j] = random_normal(&random);
            problem.col_lo[j] = planted.x[j] - 5.0;
            problem.col_up[j] = planted.x[j] + 5.0;
        }
        Simplex *simplex[] = {simplex_for(&problem), simplex_for(&problem)};
        for (int k = 0; k < 2; k++) {
            simplex_solve(simplex[k], NO_LIMITS);
            for (Index j = 0; k == 0 && j < COLUMNS; j += 2)
                simplex_set_bounds(simplex[k], j, planted.x[j] - 0.1, planted.x[j] + 0.1);
        }
        double before = simplex_objective(simplex[1]);
        MethodResult whole = simplex_solve(simplex[0], NO_LIMITS);
        double after = simplex_objective(simplex[0]),
               cutoff = seed % 2 ? (before + after) / 2.0 : after + 1e-4;
        for (Index j = 0; j < COLUMNS; j += 2)
            simplex_set_bounds(simplex[1], j, planted.x[j] - 0.1, planted.x[j] + 0.1);
        MethodResult cut = simplex_solve(simplex[1], (Limits){LONG_MAX, INFINITY, cutoff});
        ck_assert(cut.ending == ENDING_CONVERGED || (cut.ending == ENDING_CUTOFF && cutoff <= after));
        cut_off += cut.ending == ENDING_CUTOFF && cut.iterations < whole.iterations;
        ck_assert_int_eq(cut.iterations + simplex_solve(simplex[1], NO_LIMITS).iterations, whole.iterations);
        simplex_free(simplex[0]);
        simplex_free(simplex[1]);
        point_free(&planted);
        problem_free(&problem);
    }
    ck_assert_int_gt(cut_off, 10);
}
END_TEST

START_TEST(a_ray_comes_again_until_it_is_rejected)
{
    Problem problem;
    Ending ending = _i % 2 ? ENDING_INFEASIBLE : ENDING_UNBOUNDED;
    (_i % 2 ? plant_infeasible : plant_unbounded)(_i, &SHAPE, &problem);
    Simplex *simplex = simplex_for(&problem);
    ck_assert(simplex_solve(simplex, NO_LIMITS).ending == ending);
    expect_ending_holds(simplex, &problem, ending);
    MethodResult result = simplex_solve(simplex, NO_LIMITS);
    ck_assert(result.ending == ending && result.iterations == 0);
    for (int calls = 0; result.ending == ENDING_INFEASIBLE || result.ending == ENDING_UNBOUNDED; calls++) {
        ck_assert_int_lt(calls, 100 * TOTAL);
        simplex_reject_ray(simplex);
        result = simplex_solve(simplex, NO_LIMITS);
    }
    ck_assert(result.ending == ENDING_STALLED);
    simplex_free(simplex);
    problem_free(&problem);
}
END_TEST

/* With 0 <= x[i] - x[i - 1] <= 10 and all of x >= 1 basic, every row is infeasible, and row i of B^-1 has i +
 * 1 entries where its weight assumes one. To price them all again would take M^2 / 2 operations. */
START_TEST(wrong_weights_do_not_hold_up_the_first_pivot)
{
    enum {
        M = 4000
    };
    static signed char basis[2 * M];
    Problem problem;
    ck_assert(!problem_init(&problem, M, M, 2L * M, 0));
    for (Index j = 0; j < M; j++) {
        problem.a.start[j + 1] = problem.a.start[j];
        sparse_append_entry(&problem.a, j, j, 1.0);
        if (j + 1 < M)
            sparse_append_entry(&problem.a, j, j + 1, -1.0);
        problem.row_lo[j] = 0.0;
        problem.row_up[j] = 10.0;
        problem.col_lo[j] = 1.0;
        basis[j] = BASIS_BASIC;
        basis[M + j] = BASIS_LOWER;
    }
    Simplex *simplex;
    ck_assert(!simplex_new(&problem, NULL, NULL, &simplex));
    simplex_set_basis(simplex, basis);
    MethodResult result = simplex_solve(simplex, (Limits){1, 0.5 * M * M, INFINITY});
    ck_assert_int_eq(result.iterations, 1);
    simplex_free(simplex);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(simplex_object)
{
    tcase_add_test(tests, wrong_weights_do_not_hold_up_the_first_pivot);
    tcase_add_loop_test(tests, how_a_solve_is_cut_into_calls_has_no_effect, 0, 16);
    tcase_add_loop_test(tests, any_sequence_of_changes_ends_where_a_new_object_does, 0, 12);
    tcase_add_loop_test(tests, a_restored_state_is_optimal_without_a_pivot, 0, 8);
    tcase_add_test(tests, the_cutoff_stops_early_and_only_where_it_holds);
    tcase_add_loop_test(tests, a_ray_comes_again_until_it_is_rejected, 0, 8);
}
