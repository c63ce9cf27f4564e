#include "core/verify/verifier.h"

#include "core/verify/certificate.h"
#include "core/verify/second_order.h"

#include <math.h>

/* The three relative measures can all be small at a wrong point: see measures.h. Two guards see to that, with
 * u = max(tol, GUARD_FLOOR):
 *
 *                        aim       limit
 *     objective_error    10 u      100 u
 *     side_violation     1000 u    none, since a row whose terms are 1e12 cannot be met to 1e-5
 */
static const double GUARD_FLOOR = 1e-10;
static const double OBJECTIVE_AIM = 10.0;
static const double OBJECTIVE_LIMIT = 100.0;
static const double SIDE_AIM = 1000.0;

/* The feasible point of an unbounded model has  side_violation <= UNBOUNDED_SIDE_LIMIT * the tolerance of
 * rays. */
static const double UNBOUNDED_SIDE_LIMIT = 10.0;

Verifier verifier_new(const Problem *problem, Tolerances tolerances, bool convex, Resources resources,
                      Arena *arena)
{
    return (Verifier){.problem = problem,
                      .tolerances = tolerances,
                      .convex = convex,
                      .resources = resources,
                      .evaluator = evaluator_new(problem, arena),
                      .direction = arena_doubles(arena, convex ? 0 : problem->n)};
}

static void add_test(Verdict *verdict, Test test, Standard standard)
{
    verdict->tests[verdict->test_count++] = test;
    verdict->holds &= test.value <= (standard == STANDARD_AIM ? test.aim : test.limit);
    verdict->excess = larger(test.value / test.limit, verdict->excess);
}

static void require(Verdict *verdict, TestKind kind, double value, double limit, Index place)
{
    add_test(verdict, (Test){kind, value, limit, limit, place}, STANDARD_LIMIT);
}

Verdict verify_feasible(const Verifier *verifier, const Point *point)
{
    Tolerances tol = verifier->tolerances;
    Verdict verdict = {.holds = true, .measures = optimality_measure(&verifier->evaluator, point)};
    const Measures *measures = &verdict.measures;
    require(&verdict, TEST_PRIMAL, measures->relative.primal, tol.relative, measures->worst_primal);
    if (tol.absolute > 0.0)
        require(&verdict, TEST_ABSOLUTE_PRIMAL, measures->absolute.primal, tol.absolute,
                measures->worst_primal);
    return verdict;
}

Verdict verify_first_order(const Verifier *verifier, const Point *point, Standard standard)
{
    Tolerances tol = verifier->tolerances;
    Verdict verdict = verify_feasible(verifier, point);
    const Measures *measures = &verdict.measures;
    require(&verdict, TEST_DUAL, measures->relative.dual, tol.relative, measures->worst_dual);
    require(&verdict, TEST_GAP, measures->relative.gap, tol.relative, measures->worst_gap);
    if (tol.absolute > 0.0) {
        require(&verdict, TEST_ABSOLUTE_DUAL, measures->absolute.dual, tol.absolute, measures->worst_dual);
        require(&verdict, TEST_ABSOLUTE_GAP, measures->absolute.gap, tol.absolute, measures->worst_gap);
    }
    double unit = larger(tol.relative, GUARD_FLOOR);
    add_test(&verdict,
             (Test){TEST_OBJECTIVE_ERROR, measures->objective_error, OBJECTIVE_LIMIT * unit,
                    OBJECTIVE_AIM * unit, -1},
             standard);
    add_test(&verdict,
             (Test){TEST_SIDE_VIOLATION, measures->side_violation, INFINITY, SIDE_AIM * unit,
                    measures->worst_side},
             standard);
    return verdict;
}

Verdict verify_solution(const Verifier *verifier, const Point *point, Standard standard)
{
    Verdict verdict = verify_first_order(verifier, point, standard);
    if (!verdict.holds || verifier->convex)
        return verdict;
    verdict.error = second_order_test(verifier->problem, point, verifier->tolerances.relative,
                                      verifier->resources, &verdict.holds, verifier->direction);
    if (verdict.error)
        return verdict;
    verdict.second_order = verdict.holds ? SECOND_ORDER_HOLDS : SECOND_ORDER_FAILS;
    verdict.has_direction = !verdict.holds && vector_norm_inf(point->n, verifier->direction) > 0.0;
    return verdict;
}

static Verdict verify_ray(const Verifier *verifier, TestKind kind, RayError ray)
{
    Verdict verdict = {.holds = true};
    require(&verdict, kind, ray.error, verifier->tolerances.certificate, ray.worst);
    return verdict;
}

Verdict verify_infeasible(const Verifier *verifier, const double *y, const double *z)
{
    return verify_ray(verifier, TEST_FARKAS_RAY, certificate_farkas_error(&verifier->evaluator, y, z));
}

Verdict verify_descent(const Verifier *verifier, const double *d)
{
    return verify_ray(verifier, TEST_DESCENT_RAY, certificate_descent_error(&verifier->evaluator, d));
}

Verdict verify_unbounded(const Verifier *verifier, const Point *point, const double *d)
{
    Tolerances tol = verifier->tolerances;
    Verdict verdict = verify_descent(verifier, d);
    verdict.measures = optimality_measure(&verifier->evaluator, point);
    const Measures *measures = &verdict.measures;
    require(&verdict, TEST_PRIMAL, measures->relative.primal, smaller(tol.relative, tol.certificate),
            measures->worst_primal);
    require(&verdict, TEST_SIDE_VIOLATION, measures->side_violation, UNBOUNDED_SIDE_LIMIT * tol.certificate,
            measures->worst_side);
    return verdict;
}
