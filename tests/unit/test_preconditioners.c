/* Gould and Toint's methods without a factor of Q. */
#include "core/methods/eqp/gltr.h"
#include "core/methods/eqp/preconditioner.h"
#include "core/prepare/convexity.h"
#include "linalg/ldl/definite.h"
#include "linalg/random.h"
#include "scripts/generate/families.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const Shape SHAPE = {.m = 20, .n = 40, .column_entries = 3, .q_rank = 15};

static long iterations_of(const Problem *problem, const Settings *settings, double objective)
{
    Solution solution = expect_objective(problem, settings, NULL, objective);
    long iterations = solution.iterations;
    solution_free(&solution);
    return iterations;
}

/* The number before these words in the log of a solve, which must be right. */
static long count_in_log(const Problem *problem, const Settings *settings, const char *words)
{
    Notes notes;
    Solution solution = solve_noted(problem, settings, NULL, &notes);
    ck_assert(solution_is_right(problem, settings, &solution, STATUS_OPTIMAL, NAN) &&
              !solution_needed_fallback(&solution));
    solution_free(&solution);
    const char *at = strstr(notes.text, words);
    ck_assert_ptr_nonnull(at);
    while (at[-1] != ' ')
        at--;
    return strtol(at, NULL, 10);
}

static PreconditionerKind chosen_kind(const Problem *problem, const Settings *settings, bool convex)
{
    Task task = {.problem = problem, .settings = settings, .convex = convex};
    Preconditioner preconditioner;
    ck_assert(!preconditioner_choose(&preconditioner, &task, problem, 1.0, NULL));
    PreconditionerKind kind = preconditioner.kind;
    preconditioner_free(&preconditioner);
    return kind;
}

START_TEST(each_preconditioner_reaches_the_same_optimum)
{
    Settings settings = settings_for(_i % 2 ? "working-set" : "trust-region");
    settings.preconditioner = (PreconditionerKind)(_i / 2);
    Problem problem;
    double objective = plant_optimal(_i, &SHAPE, &problem, NULL);
    ck_assert_int_eq(chosen_kind(&problem, &settings, true), _i / 2 ? _i / 2 : PRECONDITIONER_FULL);
    expect_optimum(&problem, &settings, objective);
    problem_free(&problem);
}
END_TEST

/* A tridiagonal Q without bounds, whose diagonal varies. */
START_TEST(a_better_preconditioner_takes_fewer_conjugate_gradient_steps)
{
    Problem problem;
    ck_assert(!family_qpband(&(Member){.n = 60}, &problem));
    vector_fill(problem.m, problem.row_lo, -INFINITY);
    vector_fill(problem.n, problem.col_lo, -INFINITY);
    vector_fill(problem.n, problem.col_up, INFINITY);
    for (Index j = 0; j < problem.n; j++)
        problem.q.value[problem.q.start[j] + (j > 0)] += j;
    Settings settings = settings_for("working-set");
    settings.presolve = settings.scaling = false;
    long steps[PRECONDITIONER_IDENTITY + 1];
    for (int kind = PRECONDITIONER_FULL; kind <= PRECONDITIONER_IDENTITY; kind++) {
        settings.preconditioner = (PreconditionerKind)kind;
        steps[kind] = count_in_log(&problem, &settings, " conjugate-gradient");
    }
    ck_assert_int_eq(steps[PRECONDITIONER_BAND], steps[PRECONDITIONER_FULL]);
    ck_assert_int_gt(steps[PRECONDITIONER_DIAGONAL], 3 * steps[PRECONDITIONER_BAND]);
    ck_assert_int_gt(steps[PRECONDITIONER_IDENTITY], 2 * steps[PRECONDITIONER_DIAGONAL]);
    problem_free(&problem);
}
END_TEST

/* This Q has a dense factor. With _i = 1 it is not convex. */
START_TEST(an_expensive_factor_of_q_gives_way_to_a_cheap_preconditioner)
{
    Problem problem;
    ck_assert(!family_coupled(&(Member){.n = 4000, .m = 400, .negeig = _i ? 20 : 0}, &problem));
    Settings settings = settings_for("trust-region");
    settings.nonconvex = true;
    Notes notes;
    Solution solution = solve_noted(&problem, &settings, NULL, &notes);
    ck_assert(solution_is_right(&problem, &settings, &solution, STATUS_OPTIMAL, NAN));
    ck_assert_int_eq(chosen_kind(&problem, &settings, !_i), PRECONDITIONER_DIAGONAL);
    solution_free(&solution);
    problem_free(&problem);
}
END_TEST

/* The gradient vanishes at the centre of the box, and stays on a line of symmetry from there. */
START_TEST(a_cheap_preconditioner_leaves_a_saddle)
{
    Problem problem = problem_from_dense(&(DenseProblem){
        .n = 2, .q = (double[]){1, 3, 3, 1}, .col_lo = (double[]){-1, -1}, .col_up = (double[]){1, 1}});
    Settings settings = settings_for("trust-region");
    settings.nonconvex = true;
    settings.preconditioner = (PreconditionerKind)_i;
    expect_optimum(&problem, &settings, -2.0);
    problem_free(&problem);
}
END_TEST

/* The least eigenvalue of QPBAND's Q is 2 - 2 cos(pi / (n + 1)). */
START_TEST(products_alone_tell_definite_from_barely_indefinite)
{
    Problem problem;
    ck_assert(!family_qpband(&(Member){.n = 20 + 30 * _i}, &problem));
    double least = 2.0 - 2.0 * cos(M_PI / (problem.n + 1));
    const LdlSize expensive = {.factor_cost = 1e12}, cheap = {.factor_cost = 1e3};
    Definite answer;
    ck_assert(
        !definite_by_products(&(DefiniteTest){&problem.q, NULL, 1e-9 - least, 0}, &expensive, NULL, &answer));
    ck_assert_int_eq(answer, DEFINITE_YES);
    DefiniteTest below = {&problem.q, NULL, -1e-9 - least, 1.0};
    ck_assert(!definite_by_products(&below, &expensive, NULL, &answer) && answer == DEFINITE_NO);
    ck_assert(!definite_by_products(&below, &cheap, NULL, &answer) && answer == DEFINITE_UNKNOWN);
    below.a = &problem.a; /* its rows lift that eigenvector, whose entries are all positive */
    ck_assert(!definite_by_products(&below, &expensive, NULL, &answer) && answer == DEFINITE_YES);
    problem_free(&problem);
}
END_TEST

/* Two neighbours in a Q with an expensive factor get a block with the eigenvalue -1e-3, -1e-5 or 1e-3. */
START_TEST(one_bad_eigenvalue_among_thousands_is_found)
{
    static const double LEAST[] = {-1e-3, -1e-5, 1e-3};
    static const Convexity EXPECTED[] = {NOT_CONVEX, NEARLY_CONVEX, CONVEX};
    Problem problem;
    ck_assert(!family_coupled(&(Member){.n = 5000}, &problem));
    Sparse *q = &problem.q;
    Index other = q->index[q->start[1] - 1];
    for (Index j = 0; j < problem.n; j++)
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++) {
            Index i = q->index[k];
            int inside = (i == 0 || i == other) + (j == 0 || j == other);
            q->value[k] = inside == 0 ? q->value[k] : inside == 1 ? 0.0 : i == j ? 1.0 : 1.0 - LEAST[_i];
        }
    Convexity convexity;
    ck_assert(!convexity_test(&problem, (Resources){0}, &convexity));
    ck_assert_int_eq(convexity, EXPECTED[_i]);
    problem_free(&problem);
}
END_TEST

static void multiply_diagonal(void *context, const double *v, double *product)
{
    for (int j = 0; j < 2; j++)
        product[j] = ((const double *)context)[j] * v[j];
}

static void leave_as_it_is(void *context, double *r, double *v)
{
    (void)context;
    vector_copy(2, v, r);
}

/* Conjugate gradients go from 0 by (0.4, 0.4) to (1, 1/4). */
START_TEST(the_steihaug_toint_step_ends_where_its_path_meets_the_boundary)
{
    static const double ENDS[][2] = {{0.2, 0.2}, {0.7, 0.325}};
    Arena arena = {0};
    double diagonal[] = {1, 4}, g[] = {-1, -1}, s[2], radius = hypot(ENDS[_i][0], ENDS[_i][1]), value[2];
    Eqp eqp = {2, diagonal, multiply_diagonal, leave_as_it_is};
    for (int truncated = 0; truncated < 2; truncated++) {
        Gltr gltr = gltr_new(2, truncated, &arena);
        gltr_build(&gltr, &eqp, g, radius, 1e-12);
        ck_assert(gltr_step(&gltr, radius, s).on_boundary);
        ck_assert_int_eq(gltr.count, truncated ? _i + 1 : 2);
        value[truncated] = s[0] * (0.5 * s[0] - 1.0) + s[1] * (2.0 * s[1] - 1.0);
    }
    ck_assert(fabs(s[0] - ENDS[_i][0]) < 1e-12 && fabs(s[1] - ENDS[_i][1]) < 1e-12);
    ck_assert_double_lt(value[0], value[1] - 1e-4);
    arena_free(&arena);
}
END_TEST

START_TEST(trust_region_takes_the_step_that_is_asked_for)
{
    Problem problem;
    ck_assert(!family_ncvxqp(&(Member){.n = 100, .m = 25, .negeig = 25}, &problem));
    Settings settings = settings_for("trust-region");
    settings.nonconvex = true;
    settings.preconditioner = PRECONDITIONER_DIAGONAL;
    Solution gltr = expect_objective(&problem, &settings, NULL, NAN);
    settings.subproblem = SUBPROBLEM_STEIHAUG_TOINT;
    Solution truncated = expect_objective(&problem, &settings, NULL, NAN);
    ck_assert_mem_ne(gltr.point.x, truncated.point.x, problem.n * sizeof(double));
    solution_free(&gltr);
    solution_free(&truncated);
    problem_free(&problem);
}
END_TEST

/* More sides are active at its solution than it has columns, so after any change they contradict each other.
 */
START_TEST(working_set_starts_from_a_degenerate_solution_of_other_data)
{
    Problem problem;
    ck_assert(!family_ncvxqp(&(Member){.n = 200, .m = 100, .negeig = 150}, &problem));
    Settings barrier = settings_for("trust-region"), settings = settings_for("working-set");
    barrier.nonconvex = settings.nonconvex = true;
    Solution old = expect_objective(&problem, &barrier, NULL, NAN);
    Random random = {1};
    for (Index i = 0; i < problem.m; i++)
        problem.row_lo[i] = problem.row_up[i] += random_between(&random, 0.0, 1e-4);
    Solution warm = expect_objective(&problem, &settings, &old.point, NAN);
    ck_assert_int_lt(3 * warm.iterations, iterations_of(&problem, &settings, NAN));
    solution_free(&old);
    solution_free(&warm);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(preconditioners)
{
    tcase_add_loop_test(tests, each_preconditioner_reaches_the_same_optimum, 0,
                        2 * (PRECONDITIONER_IDENTITY + 1));
    tcase_add_test(tests, a_better_preconditioner_takes_fewer_conjugate_gradient_steps);
    tcase_add_loop_test(tests, an_expensive_factor_of_q_gives_way_to_a_cheap_preconditioner, 0, 2);
    tcase_add_loop_test(tests, a_cheap_preconditioner_leaves_a_saddle, PRECONDITIONER_BAND,
                        PRECONDITIONER_IDENTITY + 1);
    tcase_add_loop_test(tests, products_alone_tell_definite_from_barely_indefinite, 0, 4);
    tcase_add_loop_test(tests, one_bad_eigenvalue_among_thousands_is_found, 0, 3);
    tcase_add_loop_test(tests, the_steihaug_toint_step_ends_where_its_path_meets_the_boundary, 0, 2);
    tcase_add_test(tests, trust_region_takes_the_step_that_is_asked_for);
    tcase_add_test(tests, working_set_starts_from_a_degenerate_solution_of_other_data);
}
