#include "core/run/incumbent.h"

#include "core/verify/certificate.h"

#include <stdlib.h>

Error incumbent_init(Incumbent *incumbent, Verifier verifier)
{
    Index m = verifier.problem->m, n = verifier.problem->n;
    *incumbent = (Incumbent){.verifier = verifier,
                             .solution = {.status = STATUS_INACCURATE, .activity = vector_new(m, 0.0)},
                             .descent = malloc((n + 1UL) * sizeof(double))};
    if (!incumbent->solution.activity || !incumbent->descent)
        return ERROR_MEMORY;
    return point_init(&incumbent->solution.point, m, n);
}

void incumbent_free(Incumbent *incumbent)
{
    solution_free(&incumbent->solution);
    free(incumbent->descent);
    *incumbent = (Incumbent){0};
}

/* For the point that the verifier saw last. */
static void adopt(Incumbent *incumbent, const Point *point, const Verdict *verdict, const char *method)
{
    Solution *solution = &incumbent->solution;
    point_copy(&solution->point, point);
    vector_copy(point->m, solution->activity, incumbent->verifier.evaluator.activity);
    solution->measures = verdict->measures;
    solution->method = method;
    free(solution->side);
    solution->side = NULL;
    incumbent->has_point = true;
    incumbent->excess = verdict->excess;
}

static bool is_best(const Incumbent *incumbent, const Verdict *verdict)
{
    return incumbent->solution.status == STATUS_INACCURATE &&
           (!incumbent->has_point || verdict->excess <= incumbent->excess);
}

static void claim_solution(Incumbent *incumbent)
{
    incumbent->solution.status = incumbent->verifier.convex ? STATUS_OPTIMAL : STATUS_LOCAL_OPTIMAL;
}

bool incumbent_consider(Incumbent *incumbent, const Point *point, const char *method)
{
    Verdict verdict = verify_first_order(&incumbent->verifier, point, STANDARD_LIMIT);
    bool best = is_best(incumbent, &verdict);
    if (best)
        adopt(incumbent, point, &verdict, method);
    return best;
}

Verdict incumbent_try_solution(Incumbent *incumbent, const Point *point, const char *method, bool *kept)
{
    Verdict verdict = verify_solution(&incumbent->verifier, point, STANDARD_AIM);
    *kept = verdict.holds || is_best(incumbent, &verdict);
    if (*kept)
        adopt(incumbent, point, &verdict, method);
    if (verdict.holds)
        claim_solution(incumbent);
    return verdict;
}

Verdict incumbent_settle(Incumbent *incumbent)
{
    if (!incumbent->has_point)
        return (Verdict){.holds = false};
    Verdict verdict = verify_solution(&incumbent->verifier, &incumbent->solution.point, STANDARD_LIMIT);
    if (verdict.holds)
        claim_solution(incumbent);
    return verdict;
}

bool incumbent_try_infeasible(Incumbent *incumbent, Point *ray, const char *method)
{
    const Verifier *verifier = &incumbent->verifier;
    certificate_complete_farkas(&verifier->evaluator, ray->y, ray->z);
    Verdict verdict = verify_infeasible(verifier, ray->y, ray->z);
    if (!verdict.holds)
        return false;
    verdict.measures = optimality_measure(&verifier->evaluator, ray);
    adopt(incumbent, ray, &verdict, method);
    incumbent->solution.status = STATUS_INFEASIBLE;
    return true;
}

bool incumbent_try_descent(Incumbent *incumbent, const double *d)
{
    if (!incumbent->descent || !verify_descent(&incumbent->verifier, d).holds)
        return false;
    vector_copy(incumbent->verifier.problem->n, incumbent->descent, d);
    incumbent->has_descent = true;
    return true;
}

bool incumbent_try_unbounded(Incumbent *incumbent, const Point *point, const char *method)
{
    if (!incumbent->has_descent)
        return false;
    Verdict verdict = verify_unbounded(&incumbent->verifier, point, incumbent->descent);
    if (!verdict.holds)
        return false;
    adopt(incumbent, point, &verdict, method);
    incumbent->solution.status = STATUS_UNBOUNDED;
    incumbent->solution.ray = incumbent->descent;
    incumbent->descent = NULL;
    incumbent->has_descent = false;
    return true;
}

Error incumbent_set_sides(Incumbent *incumbent, const signed char *side)
{
    const Problem *problem = incumbent->verifier.problem;
    Solution *solution = &incumbent->solution;
    Index n = problem->n, count = n + problem->m;
    free(solution->side);
    solution->side = malloc(count + 1UL);
    if (!solution->side)
        return ERROR_MEMORY;
    for (Index k = 0; k < count; k++) {
        solution->side[k] = side[k];
        if (problem_lower(problem, k) == problem_upper(problem, k))
            solution->side[k] = point_multiplier(&solution->point, k) < 0.0 ? SIDE_UPPER : SIDE_LOWER;
    }
    return ERROR_NONE;
}
