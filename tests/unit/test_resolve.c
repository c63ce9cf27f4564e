/* A solver that is updated and solves again: right answers, and nothing done twice. */
#include "linalg/random.h"
#include "tests/support/allocations.h"
#include "tests/support/library.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char *const METHODS[] = {"auto", "pc", "arc", "long-step", "lagrangian"};

/* In a box, so that no change of the objective makes it unbounded. */
static Problem boxed_with_rows(int seed, int q_rank, Index m)
{
    Problem problem;
    plant_optimal(seed, &(Shape){.m = m, .n = m * 9 / 5, .column_entries = 3, .q_rank = q_rank}, &problem,
                  NULL);
    for (int j = 0; j < problem.n; j++) {
        problem.col_lo[j] = larger(problem.col_lo[j], -20.0);
        problem.col_up[j] = smaller(problem.col_up[j], 20.0);
    }
    return problem;
}

static Problem boxed_problem(int seed, int q_rank)
{
    return boxed_with_rows(seed, q_rank, 25);
}

/* Enough that `auto` solves by pc. */
enum {
    MANY_ROWS = 100
};

static void widen(Random *random, int count, double *lo, double *up)
{
    for (int k = 0; k < count; k++)
        if (lo[k] < up[k]) {
            lo[k] -= random_between(random, 0.0, 0.1);
            up[k] += random_between(random, 0.0, 0.1);
        }
}

/* Changes one kind of data, in the problem and in the solver, and keeps the problem feasible. */
static void update(cqp_solver *solver, Problem *problem, int kind, Random *random)
{
    if (kind == 0) {
        for (int j = 0; j < problem->n; j++)
            problem->c[j] += random_between(random, -0.1, 0.1);
        ck_assert(!cqp_update_c(solver, problem->c));
    } else if (kind == 1) {
        widen(random, problem->m, problem->row_lo, problem->row_up);
        ck_assert(!cqp_update_rows(solver, problem->row_lo, problem->row_up));
    } else if (kind == 2) {
        widen(random, problem->n, problem->col_lo, problem->col_up);
        ck_assert(!cqp_update_bounds(solver, problem->col_lo, NULL) &&
                  !cqp_update_bounds(solver, NULL, problem->col_up));
    } else if (kind == 3) {
        vector_scale(sparse_count(&problem->a), problem->a.value, 1.3);
        vector_scale(problem->m, problem->row_lo, 1.3);
        vector_scale(problem->m, problem->row_up, 1.3);
        ck_assert(!cqp_update_a(solver, problem->a.value) &&
                  !cqp_update_rows(solver, problem->row_lo, problem->row_up));
    } else {
        vector_scale(sparse_count(&problem->q), problem->q.value, 0.7);
        ck_assert(!cqp_update_q(solver, problem->q.value));
    }
}

START_TEST(every_update_is_solved_with_the_kept_analysis)
{
    Problem problem = _i % 5 ? boxed_problem(_i, _i % 3 * 20) : boxed_with_rows(_i, _i % 3 * 20, MANY_ROWS);
    Random random = {_i};
    bool presolve = _i % 2;
    cqp_solver *solver = library_load(&problem, NULL);
    ck_assert(!cqp_set_option(solver, "method", METHODS[_i % 5]) &&
              !cqp_set_option(solver, "presolve", presolve ? "on" : "off"));
    ck_assert_int_eq(library_solve(solver)->analyses, 1);
    int analyses = 0;
    for (int round = 0; round < 15; round++) {
        update(solver, &problem, round % 5, &random);
        const cqp_result *result = library_solve(solver);
        library_expect_optimal(&problem, result);
        analyses += result->analyses;
    }
    ck_assert_int_le(analyses, presolve ? 1 : 0);
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

START_TEST(a_kept_analysis_gives_the_bits_of_a_new_one)
{
    Problem problem = boxed_problem(_i, _i % 3 * 12);
    Random random = {_i};
    const char *form = _i % 2 ? "augmented" : "normal";
    cqp_solver *kept = library_load(&problem, NULL);
    ck_assert(!cqp_set_option(kept, "presolve", "off") && !cqp_set_option(kept, "kkt", form));
    library_solve(kept);
    for (int kind = 0; kind < 5; kind++)
        update(kept, &problem, kind, &random);
    cqp_solver *fresh = library_load(&problem, NULL);
    ck_assert(!cqp_set_option(fresh, "presolve", "off") && !cqp_set_option(fresh, "kkt", form));
    ck_assert(!cqp_set_start(kept, NULL, NULL, NULL));
    ck_assert_mem_eq(library_solve(kept)->x, library_solve(fresh)->x, problem.n * sizeof(double));
    ck_assert_int_eq(cqp_get_result(kept)->analyses, 0);
    cqp_free(kept);
    cqp_free(fresh);
    problem_free(&problem);
}
END_TEST

START_TEST(presolve_is_kept_until_what_it_removes_changes)
{
    Problem problem = boxed_problem(3, 60);
    Notes notes;
    cqp_solver *solver = library_load(&problem, &notes);
    ck_assert(!cqp_set_option(solver, "method", "pc"));
    ck_assert(library_solve(solver)->analyses == 1 && notes_hold(&notes, "remain"));
    vector_scale(problem.n, problem.c, 1.5);
    ck_assert(!cqp_update_c(solver, problem.c) && library_solve(solver)->analyses == 0);
    ck_assert(notes_hold(&notes, "analysed before") && !notes_hold(&notes, "going on without it"));
    for (int round = 0; round < 3; round++) {
        for (int i = 4 * round; i < 4 * round + 4; i++) {
            problem.row_lo[i] = -INFINITY;
            problem.row_up[i] = INFINITY;
        }
        ck_assert(!cqp_update_rows(solver, problem.row_lo, problem.row_up));
        ck_assert_int_eq(library_solve(solver)->analyses, round == 0);
        library_expect_optimal(&problem, cqp_get_result(solver));
    }
    ck_assert(notes_hold(&notes, "going on without it"));
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

typedef struct {
    int rows;
    long first, last; /* the count of allocations at those rows of the table */
} Watch;

static void watch_row(void *context, cqp_log_level level, const char *line)
{
    (void)level;
    Watch *watch = context;
    if (strlen(line) < 4 || !isdigit((unsigned char)line[3]))
        return;
    watch->last = allocations_made().count;
    watch->first = watch->rows++ == 0 ? watch->last : watch->first;
}

START_TEST(nothing_is_allocated_while_iterating_and_workspaces_are_kept)
{
    Problem problem;
    plant_optimal(_i,
                  &(Shape){.m = 150, .n = 300, .column_entries = 2, .q_rank = _i % 2 * 60, .degenerate = 0.3},
                  &problem, NULL);
    cqp_solver *solver = library_load(&problem, NULL);
    ck_assert(!cqp_set_option(solver, "method", METHODS[_i / 2]) &&
              !cqp_set_option(solver, "presolve", "off") && !cqp_set_option(solver, "scaling", "off") &&
              !cqp_set_option(solver, "crossover", "off"));
    size_t bytes = 0;
    for (int round = 0; round < 2; round++) {
        Watch watch = {0};
        ck_assert(!cqp_set_log(solver, CQP_LOG_INFO, watch_row, &watch) &&
                  !cqp_set_start(solver, NULL, NULL, NULL));
        bytes = allocations_made().bytes;
        cqp_error error = cqp_solve(solver);
        bytes = allocations_made().bytes - bytes;
        ck_assert(!error && cqp_get_result(solver)->status == CQP_OPTIMAL);
        ck_assert_int_ge(watch.rows, 3);

        ck_assert_int_eq(watch.last, watch.first);
    }
    /* A copy of the model, a list of its entries for scaling, the verifier's units, and the result. */
    size_t model = 12UL * (sparse_count(&problem.a) + sparse_count(&problem.q)),
           vectors = 8UL * (problem.m + problem.n);
    ck_assert_uint_le(bytes, 2 * model + 13 * vectors);
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

START_TEST(a_small_change_is_solved_from_the_last_solution)
{
    Problem problem = boxed_with_rows(_i, 600, MANY_ROWS);
    cqp_solver *solver = library_load(&problem, NULL);
    ck_assert_int_ge(library_solve(solver)->iterations, 5);
    ck_assert_int_eq(library_solve(solver)->iterations, 0);
    vector_scale(problem.n, problem.c, 1.0001);
    ck_assert(!cqp_update_c(solver, problem.c));
    const cqp_result *result = library_solve(solver);
    library_expect_optimal(&problem, result);
    ck_assert(result->iterations <= 2 && strcmp(result->method, "lagrangian") == 0);
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

START_TEST(zeros_hold_places_and_convexity_follows_q)
{
    Problem problem = boxed_with_rows(_i, 30, MANY_ROWS), copy;
    ck_assert(!problem_copy(&copy, &problem));
    vector_fill(sparse_count(&copy.q), copy.q.value, 0.0);
    vector_fill(sparse_count(&copy.a), copy.a.value, 0.0);
    cqp_solver *solver = library_load(&copy, NULL);
    ck_assert_int_eq(library_solve(solver)->status, CQP_INFEASIBLE);
    vector_copy(sparse_count(&copy.a), copy.a.value, problem.a.value);
    ck_assert(!cqp_update_a(solver, copy.a.value));
    library_expect_optimal(&copy, library_solve(solver));
    ck_assert_int_le(cqp_get_result(solver)->iterations, 15);
    ck_assert(!cqp_update_q(solver, problem.q.value));
    library_expect_optimal(&problem, library_solve(solver));
    vector_scale(sparse_count(&problem.q), problem.q.value, -1.0);
    ck_assert(!cqp_update_q(solver, problem.q.value) && library_solve(solver)->status == CQP_UNSUPPORTED);
    ck_assert(!cqp_set_option(solver, "nonconvex", "on") &&
              library_solve(solver)->status == CQP_LOCAL_OPTIMAL);
    cqp_free(solver);
    problem_free(&problem);
    problem_free(&copy);
}
END_TEST

/* The most of  3 x + 2 y  with  x + y <= 4,  x + 3 y <= 9  and  0 <= x <= 3,  y >= 0. */
START_TEST(an_lp_keeps_its_basis_also_past_a_certificate)
{
    Problem problem =
        problem_from_dense(&(DenseProblem){2, 2, NULL, (double[]){3, 2}, (double[]){1, 1, 1, 3}, NULL,
                                           (double[]){4, 9}, (double[]){0, 0}, (double[]){3, INFINITY}});
    cqp_solver *solver = library_load(&problem, NULL);
    const signed char basis[] = {CQP_AT_UPPER, CQP_BASIC, CQP_AT_UPPER, CQP_BASIC};
    ck_assert(!cqp_set_option(solver, "maximize", "on") && !cqp_set_option(solver, "ranges", "on"));
    const cqp_result *result = library_solve(solver);
    ck_assert(result->objective == 11.0 && !result->side);
    ck_assert_mem_eq(result->basis, basis, sizeof basis);
    const double ranges[] = {2, INFINITY, 0, 3, 3, 5, 6, INFINITY};
    for (int k = 0; k < 4; k++)
        ck_assert(result->cost_range[k] == ranges[k] && result->side_range[k] == ranges[4 + k]);

    ck_assert(!cqp_update_rows(solver, NULL, (double[]){-1, 9}));
    result = library_solve(solver);
    ck_assert(result->status == CQP_INFEASIBLE && !result->basis && !result->cost_range);
    ck_assert(!cqp_update_rows(solver, NULL, (double[]){4.5, 9}));
    result = library_solve(solver);
    ck_assert(result->objective == 12.0 && result->iterations == 0);

    ck_assert(cqp_set_basis(solver, (signed char[]){0, 0, 7, 0}) == CQP_ERROR_ARGUMENT);
    ck_assert(strstr(cqp_message(solver), "basis[2]") &&
              !cqp_set_basis(solver, (signed char[]){-1, -1, 0, 0}));
    result = library_solve(solver);
    ck_assert(result->objective == 12.0 && result->iterations > 0 && strcmp(result->method, "simplex") == 0);

    ck_assert(!cqp_set_option(solver, "ranges", NULL) && !cqp_set_option(solver, "crossover", "off") &&
              !cqp_set_start(solver, NULL, NULL, NULL));
    ck_assert(!library_solve(solver)->basis);
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(resolve)
{
    tcase_add_loop_test(tests, every_update_is_solved_with_the_kept_analysis, 0, 30);
    tcase_add_loop_test(tests, a_kept_analysis_gives_the_bits_of_a_new_one, 0, 6);
    tcase_add_test(tests, presolve_is_kept_until_what_it_removes_changes);
    tcase_add_loop_test(tests, nothing_is_allocated_while_iterating_and_workspaces_are_kept, 0, 10);
    tcase_add_loop_test(tests, a_small_change_is_solved_from_the_last_solution, 0, 4);
    tcase_add_test(tests, an_lp_keeps_its_basis_also_past_a_certificate);
    tcase_add_loop_test(tests, zeros_hold_places_and_convexity_follows_q, 0, 8);
}
