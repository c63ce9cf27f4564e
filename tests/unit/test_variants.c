/* The variants that the papers give of the interior-point and Newton-KKT methods, each by its effect. */
#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/merit_step.h"
#include "linalg/dense/cholesky.h"
#include "linalg/polynomial.h"
#include "scripts/generate/families.h"
#include "tests/support/iterating.h"
#include "tests/support/matrices.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/support/systems.h"
#include "tests/unit/suites.h"

#include <math.h>

static const Shape SHAPE = {.m = 20, .n = 40, .column_entries = 3, .q_rank = 15};

/* Both systems have the same solution, so they lead through the same iterates. */
START_TEST(the_unreduced_system_gives_the_steps_of_the_reduced_one)
{
    static const char *const METHODS[] = {"pc", "long-step", "arc"};
    Shape shape = SHAPE;
    shape.q_rank *= _i % 2;
    Problem problem;
    double objective = plant_optimal(_i, &shape, &problem, NULL);
    Settings settings = settings_for(METHODS[_i % 3]);
    settings.regularization = REGULARIZATION_FIXED;
    settings.presolve = false;
    settings.max_iterations = 3;
    Notes notes;
    Solution reduced = solve_noted(&problem, &settings, NULL, &notes);
    settings.kkt = KKT_UNREDUCED;
    Solution unreduced = solve_noted(&problem, &settings, NULL, &notes);
    ck_assert_mem_ne(reduced.point.x, unreduced.point.x, problem.n * sizeof(double));
    for (Index j = 0; j < problem.n; j++)
        ck_assert_double_eq_tol(unreduced.point.x[j], reduced.point.x[j],
                                1e-4 * (1.0 + fabs(reduced.point.x[j])));
    settings.max_iterations = SETTING_AUTOMATIC;
    expect_optimum(&problem, &settings, objective);
    solution_free(&reduced);
    solution_free(&unreduced);
    problem_free(&problem);
}
END_TEST

/* (3.24a), at the point that these steps lead to. */
static double merit_after(Ipm *ipm, const Variables *from, Lengths lengths)
{
    Iterate *iterate = &ipm->iterate;
    vector_copy(variables_length(&iterate->layout), iterate->at.x, from->x);
    ipm->step.lengths = lengths;
    step_take(&ipm->step, iterate);
    iterate_evaluate(iterate);
    return pow(iterate->progress.residual_norm, 2.0) + iterate->progress.mu * iterate->layout.pairs.count;
}

START_TEST(no_steps_have_a_lower_merit_than_those_of_the_rule)
{
    Problem problem;
    plant_optimal(_i, &SHAPE, &problem, NULL);
    Settings settings = settings_for("pc");
    Iterating at;
    iterating_begin(&at, &problem, &settings, NULL);
    Ipm *ipm = &at.ipm;
    const Layout *layout = &ipm->iterate.layout;
    Variables from = variables_new(layout, &ipm->arena);
    vector_copy(variables_length(layout), from.x, ipm->iterate.at.x);
    double *r = arena_doubles(&ipm->arena, layout->pairs.count);
    for (Index p = 0; p < layout->pairs.count; p++)
        r[p] = _i * ipm->iterate.progress.mu - from.t[p] * from.w[p];
    newton_solve(&ipm->newton, (NewtonRhs){.dual_fraction = 1.0, .primal_fraction = 1.0, .r = r},
                 &ipm->step.direction);
    Lengths longest = {1.0, _i % 2 ? 1.0 : 0.5},
            best = merit_step(&ipm->iterate, &ipm->step.direction, 1.0, longest);
    ck_assert(best.primal <= longest.primal && best.dual <= longest.dual);
    double least = merit_after(ipm, &from, best);
    for (int a = 0; a <= 20; a++)
        for (int b = 0; b <= 20; b++)
            ck_assert_double_ge(merit_after(ipm, &from, (Lengths){a / 20.0, b / 20.0 * longest.dual}),
                                least - 1e-5 * fabs(least));
    iterating_free(&at);
    problem_free(&problem);
}
END_TEST

START_TEST(pc_solves_by_the_rules_of_the_thesis_along_other_iterates)
{
    Problem problem;
    double objective = plant_optimal(_i, &(Shape){35, 70, 3, 25, 0.0}, &problem, NULL);
    Settings settings = settings_for(_i < 2 ? "pc" : "auto");
    Solution usual = expect_objective(&problem, &settings, NULL, objective);
    settings.step_rule = _i % 2 ? STEP_RULE_MERIT : STEP_RULE_MEHROTRA;
    settings.start_rule = _i % 2 ? START_RULE_MEHROTRA : START_RULE_AFFINE;
    Solution other = expect_objective(&problem, &settings, NULL, objective);
    ck_assert_mem_ne(usual.point.x, other.point.x, problem.n * sizeof(double));
    solution_free(&usual);
    solution_free(&other);
    problem_free(&problem);
}
END_TEST

/* For x^2 / 2 on x >= 0, the affine step from x = s and z = 2 s leads to 2 s / 3 in both. */
START_TEST(the_affine_start_keeps_x_and_is_at_least_one)
{
    double s = _i ? 0.3 : 30.0;
    Problem problem =
        problem_from_dense(&(DenseProblem){.n = 1, .q = (double[]){1}, .col_lo = (double[]){0}});
    Point start;
    ck_assert(!point_init(&start, 0, 1));
    start.x[0] = s;
    start.z[0] = 2.0 * s;
    Settings settings = settings_for("pc");
    settings.presolve = settings.scaling = false;
    settings.start_rule = START_RULE_AFFINE;
    Iterating at;
    iterating_begin(&at, &problem, &settings, &start);
    const Variables *first = &at.ipm.iterate.at;
    ck_assert_double_eq(first->x[0], s);
    ck_assert_double_eq_tol(first->t[0], _i ? 1.0 : 20.0, 1e-4);
    ck_assert_double_eq_tol(first->w[0], _i ? 1.0 : 20.0, 1e-4);
    iterating_free(&at);
    point_free(&start);
    problem_free(&problem);
}
END_TEST

START_TEST(the_quartic_trajectory_is_the_linear_one_in_another_parameter)
{
    Path quartic = path_of(TRAJECTORY_PSSZ_QUARTIC, 0.1, 0.3),
         linear = path_of(TRAJECTORY_PSSZ_LINEAR, 0.1, 0.3);
    const double *ours[] = {quartic.residual, quartic.own, quartic.mean};
    const double *theirs[] = {linear.residual, linear.own, linear.mean};
    for (int k = 0; k < 3; k++)
        for (int tenths = 0; tenths <= 10; tenths++)
            ck_assert_double_eq_tol(
                polynomial_value(TRAJECTORY_DEGREE, ours[k], tenths / 10.0),
                polynomial_value(TRAJECTORY_DEGREE, theirs[k], 1.0 - pow(1.0 - tenths / 10.0, 2.0)), 1e-14);
    Problem problem;
    double objective = plant_optimal(0, &SHAPE, &problem, NULL);
    Settings settings = settings_for("arc");
    settings.trajectory = TRAJECTORY_PSSZ_QUARTIC;
    expect_optimum(&problem, &settings, objective);
    problem_free(&problem);
}
END_TEST

/* Starts with the state of the method, so that one pointer is the context of both. */
typedef struct {
    Arc arc;
    double most; /* of t w / mu */
} Watch;

static bool note_products(void *context, const Ipm *ipm)
{
    Watch *watch = context;
    const Iterate *iterate = &ipm->iterate;
    for (Index p = 0; p < iterate->layout.pairs.count; p++)
        watch->most = larger(iterate->at.t[p] * iterate->at.w[p] / iterate->progress.mu, watch->most);
    return false;
}

START_TEST(the_upper_limit_holds_every_product_down)
{
    Problem problem;
    ck_assert(!family_degtrid(&(Member){.n = 50}, &problem));
    Settings settings = settings_for("arc");
    settings.start_rule = START_RULE_FAR;
    settings.gamma_upper = _i ? 3.0 : 0.0;
    Iterating at;
    iterating_begin(&at, &problem, &settings, NULL);
    Watch watch = {0};
    IpmMethod method = arc_method(&watch.arc);
    method.leave = note_products;
    ck_assert(!arc_init(&watch.arc, &at.ipm, &settings) && !ipm_iterate(&at.ipm, &method));
    ck_assert(run_is_solved(&at.run));
    ck_assert_msg((watch.most <= 3.0) == _i, "the largest product is %g mu", watch.most);
    iterating_free(&at);
    problem_free(&problem);
}
END_TEST

/* I + 1e20 (1, 1) (1, 1)' is singular once it is formed, but takes (1, -1) to itself. */
START_TEST(an_update_by_a_huge_column_keeps_the_small_eigenvalue)
{
    Arena arena = {0};
    Dense l = matrix_zero(&arena, 2, 2), b = matrix_zero(&arena, 2, 1);
    double work[2 * CHOLESKY_WORK_COLUMNS], v[] = {1.0, -1.0};
    dense_set_identity(l);
    dense_fill(b, 1e10);
    ck_assert(!cholesky_update(l, b, work, NULL));
    cholesky_solve(l, v);
    ck_assert(fabs(v[0] - 1.0) < 1e-5 && fabs(v[1] + 1.0) < 1e-5);
    arena_free(&arena);
}
END_TEST

/* (x - y)^2 / 2 with  1e8 (x + y) >= 2e8.  The least squares for the first multipliers have a matrix of rank
 * one, whose rounding is far above their regularization. */
START_TEST(the_newton_methods_take_a_huge_row_without_scaling)
{
    Problem problem = problem_from_dense(&(DenseProblem){.m = 1,
                                                         .n = 2,
                                                         .q = (double[]){1, -1, -1, 1},
                                                         .c = (double[]){1, 1},
                                                         .a = (double[]){1e8, 1e8},
                                                         .row_lo = (double[]){2e8}});
    Settings settings = settings_for(_i ? "newton-barrier" : "newton-affine");
    settings.presolve = settings.scaling = false;
    expect_optimum(&problem, &settings, 2.0);
    problem_free(&problem);
}
END_TEST

START_TEST(an_expensive_factor_shrinks_with_the_inactive_set)
{
    enum {
        N = 1500,
        M = 150
    };
    Problem problem;
    ck_assert(!family_coupled(&(Member){.n = N, .m = M}, &problem));
    Kkt *whole, *kkt;
    KktLender lender = system_lender(&whole);
    ck_assert(!kkt_new(&problem.a, &problem.q, KKT_AUTO, (Resources){0}, &whole));
    ck_assert(!kkt_new_updating(&problem.a, &problem.q, KKT_AUTO, &lender, (Resources){0}, &kkt));
    double diagonal[N + M], v[N + M], product[N + M];
    vector_fill(N + M, diagonal, 1e-3);
    ck_assert(!kkt_factor(kkt, diagonal, diagonal + N, &KKT_QUASI_DEFINITE));
    ck_assert_double_eq(kkt_size(kkt)->ldl.entries, kkt_size(whole)->ldl.entries);
    for (Index j = 0; j < N; j += 2)
        diagonal[j] = KKT_DROPPED;
    ck_assert(!kkt_factor(kkt, diagonal, diagonal + N, &KKT_QUASI_DEFINITE));
    ck_assert_double_lt(kkt_size(kkt)->ldl.entries, kkt_size(whole)->ldl.entries / 3.0);
    vector_fill(N + M, v, 1.0);
    kkt_solve(kkt, v);
    kkt_multiply(kkt, diagonal, diagonal + N, v, product);
    for (Index k = 0; k < N + M; k++)
        ck_assert_double_eq_tol(product[k], diagonal[k] != KKT_DROPPED, 1e-9);
    ck_assert(kkt_parts_pay(whole));
    kkt_free(kkt);
    kkt_free(whole);

    Settings settings = settings_for("lagrangian");
    expect_optimum(&problem, &settings, NAN);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(variants)
{
    tcase_add_loop_test(tests, the_unreduced_system_gives_the_steps_of_the_reduced_one, 0, 12);
    tcase_add_loop_test(tests, no_steps_have_a_lower_merit_than_those_of_the_rule, 0, 8);
    tcase_add_loop_test(tests, pc_solves_by_the_rules_of_the_thesis_along_other_iterates, 0, 4);
    tcase_add_loop_test(tests, the_affine_start_keeps_x_and_is_at_least_one, 0, 2);
    tcase_add_test(tests, the_quartic_trajectory_is_the_linear_one_in_another_parameter);
    tcase_add_loop_test(tests, the_upper_limit_holds_every_product_down, 0, 2);
    tcase_add_test(tests, an_update_by_a_huge_column_keeps_the_small_eigenvalue);
    tcase_add_loop_test(tests, the_newton_methods_take_a_huge_row_without_scaling, 0, 2);
    tcase_add_test(tests, an_expensive_factor_shrinks_with_the_inactive_set);
}
