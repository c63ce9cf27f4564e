#include "tests/support/solving.h"

#include "core/verify/certificate.h"

#include <check.h>
#include <math.h>

Settings settings_for(const char *method)
{
    Settings settings = settings_default();
    settings.method = method;
    return settings;
}

Solution expect_objective(const Problem *problem, const Settings *settings, const Point *start,
                          double objective)
{
    Solution solution;
    solve(&(SolveRequest){.problem = problem, .settings = settings, .start = start}, &solution);
    ck_assert_msg(solution.status == STATUS_OPTIMAL || solution.status == STATUS_LOCAL_OPTIMAL, "%s: %s",
                  settings->method, status_name(solution.status));
    Arena arena = {0};
    Evaluator evaluator = evaluator_new(problem, &arena);
    Measures measures = optimality_measure(&evaluator, &solution.point);
    ck_assert_double_le(optimality_excess(&measures, settings->tol, settings->abs_tol), 1.0);
    ck_assert_msg(fabs(measures.objective - objective) <= 1e-6 * (1.0 + fabs(objective)),
                  "%s: %.12g, not %.12g", settings->method, measures.objective, objective);
    arena_free(&arena);
    return solution;
}

void expect_optimum(const Problem *problem, const Settings *settings, double objective)
{
    Solution solution = expect_objective(problem, settings, NULL, objective);
    solution_free(&solution);
}

void expect_certificate(const Problem *problem, const Settings *settings, Status status)
{
    Solution solution;
    solve(&(SolveRequest){.problem = problem, .settings = settings}, &solution);
    ck_assert_msg(solution.status == status, "%s: %s", settings->method, status_name(solution.status));
    Arena arena = {0};
    Evaluator evaluator = evaluator_new(problem, &arena);
    if (status == STATUS_INFEASIBLE) {
        ck_assert_double_le(certificate_farkas_error(&evaluator, solution.point.y, solution.point.z).error,
                            1e-8);
    } else {
        ck_assert_double_le(certificate_descent_error(&evaluator, solution.ray).error, 1e-8);
        ck_assert_double_le(optimality_measure(&evaluator, &solution.point).relative.primal, 1e-8);
    }
    arena_free(&arena);
    solution_free(&solution);
}
