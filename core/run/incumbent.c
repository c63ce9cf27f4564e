#include "core/run/incumbent.h"

#include "core/model/basis.h"
#include "core/run/ray_refiner.h"

#include <stdlib.h>
#include <string.h>

/* Within these residuals, the multipliers of a point tell what its rows are worth. */
static const double PRICED = 1e-8;

/* The tolerance of a solve is about its optimum. The point of `unbounded` has this one. */
static const double FEASIBLE = 1e-8;

/* That point is near the sides if  |A||x| <= MAX_ROW_GROWTH * (|side| + largest |a| * u)  in each row. */
static const double MAX_ROW_GROWTH = 1e4;

Error incumbent_init(Incumbent *incumbent, const CurvatureTest *model, double abs_tol, Arena *arena)
{
    Index m = model->problem->m, n = model->problem->n;
    *incumbent = (Incumbent){.curvature = *model,
                             .solution = {.status = STATUS_INACCURATE, .activity = vector_new(m, 0.0)},
                             .descent = vector_new(n, 0.0),
                             .direction = arena_doubles(arena, model->convexity == CONVEX ? 0 : n)};
    if (!verifier_init(&incumbent->verifier, model->problem, (Tolerances){model->tol, abs_tol, 0.0}, arena) ||
        !incumbent->solution.activity || !incumbent->descent)
        return ERROR_MEMORY;
    return point_init(&incumbent->solution.point, m, n);
}

void incumbent_free(Incumbent *incumbent)
{
    solution_free(&incumbent->solution);
    free(incumbent->descent);
    point_free(&incumbent->illegible_ray);
    *incumbent = (Incumbent){0};
}

/* Makes the point that the verifier saw last the incumbent. */
static void adopt(Incumbent *incumbent, const Point *point, const Verdict *verdict, const char *method)
{
    Solution *solution = &incumbent->solution;
    point_copy(&solution->point, point);
    extended_round(point->m, incumbent->verifier.rows, solution->activity);
    solution->measures = verdict->measures;
    solution->method = method;
    solution_drop_basis(solution);
    incumbent->has_point = true;
    incumbent->x_is_uncertain = false;
    incumbent->excess = verdict->excess;
}

static void move_within_bounds(const Problem *problem, Point *point)
{
    for (Index j = 0; j < problem->n; j++)
        if (point->x[j] < problem->col_lo[j])
            point->x[j] = problem->col_lo[j];
        else if (point->x[j] > problem->col_up[j])
            point->x[j] = problem->col_up[j];
}

Verdict incumbent_verify(const Incumbent *incumbent, Point *point)
{
    move_within_bounds(incumbent->verifier.problem, point);
    return verify_first_order(&incumbent->verifier, point);
}

/* A point that holds to reduced accuracy beats one that does not. */
static bool keep_if_best(Incumbent *incumbent, const Point *point, const Verdict *verdict, const char *method)
{
    bool better = !incumbent->has_point || verdict->excess <= incumbent->excess;
    bool reduced = verdict->accuracy >= ACCURACY_REDUCED;
    if (incumbent->solution.status != STATUS_INACCURATE ||
        (reduced == incumbent->has_reduced_accuracy ? !better : !reduced))
        return false;
    adopt(incumbent, point, verdict, method);
    incumbent->has_reduced_accuracy = reduced;
    return true;
}

Finding incumbent_consider(Incumbent *incumbent, const Point *point, const Verdict *verdict,
                           const char *method)
{
    return (Finding){verdict->accuracy == ACCURACY_FULL, keep_if_best(incumbent, point, verdict, method),
                     .measures = verdict->measures};
}

/* Sets the status if the point has this accuracy, and is no saddle. */
static Finding claim_solution(Incumbent *incumbent, const Point *point, const Verdict *verdict,
                              Accuracy needed)
{
    Finding finding = {.measures = verdict->measures};
    Optimum optimum;
    if (verdict->accuracy < needed ||
        (finding.error =
             optimum_classify(&incumbent->curvature, point, verdict->room, &optimum, incumbent->direction)))
        return finding;
    finding.is_saddle = optimum == OPTIMUM_NONE;
    finding.holds = !finding.is_saddle;
    if (finding.holds)
        incumbent->solution.status = optimum == OPTIMUM_GLOBAL ? STATUS_OPTIMAL : STATUS_LOCAL_OPTIMAL;
    return finding;
}

Finding incumbent_try_solution(Incumbent *incumbent, const Point *point, const Verdict *verdict,
                               const char *method)
{
    Finding finding = claim_solution(incumbent, point, verdict, ACCURACY_FULL);
    finding.kept = finding.holds || keep_if_best(incumbent, point, verdict, method);
    if (finding.holds) {
        adopt(incumbent, point, verdict, method);
        incumbent->solution.message[0] = '\0';
    }
    return finding;
}

Finding incumbent_settle(Incumbent *incumbent)
{
    if (!incumbent->has_reduced_accuracy || incumbent->has_descent)
        return (Finding){.holds = false};
    Verdict verdict = incumbent_verify(incumbent, &incumbent->solution.point);
    return claim_solution(incumbent, &incumbent->solution.point, &verdict, ACCURACY_REDUCED);
}

static void claim_infeasible(Incumbent *incumbent, Point *ray, double backward_error, const char *method)
{
    Verdict verdict = incumbent_verify(incumbent, ray);
    verdict.measures.backward_error = backward_error;
    adopt(incumbent, ray, &verdict, method);
    incumbent->solution.status = STATUS_INFEASIBLE;
}

bool incumbent_try_infeasible(Incumbent *incumbent, Point *ray, const char *method, Error *error)
{
    Verdict verdict = verify_infeasible(&incumbent->verifier, ray);
    bool holds = verdict.accuracy == ACCURACY_FULL;
    if (holds && ray_is_legible(incumbent->verifier.problem, ray)) {
        claim_infeasible(incumbent, ray, verdict.measures.backward_error, method);
        return true;
    }
    if (holds && !incumbent->illegible_ray.x &&
        !(*error = point_init(&incumbent->illegible_ray, ray->m, ray->n))) {
        point_copy(&incumbent->illegible_ray, ray);
        incumbent->illegible_ray_method = method;
    }
    return false;
}

bool incumbent_settle_infeasible(Incumbent *incumbent)
{
    Point *ray = &incumbent->illegible_ray;
    if (ray->x)
        claim_infeasible(incumbent, ray, verify_infeasible(&incumbent->verifier, ray).measures.backward_error,
                         incumbent->illegible_ray_method);
    return ray->x;
}

/* A model within rounding of the border is both bounded and not. If the best point has multipliers that show
 * the first,  -c'd <= RAY_ROUNDING * |y|'|A||d|  for the ray last verified, a solution is the more useful
 * answer. */
static bool is_explained(const Incumbent *incumbent, const double *d)
{
    const Problem *problem = incumbent->verifier.problem;
    const Solution *best = &incumbent->solution;
    if (!incumbent->has_point ||
        larger(best->measures.relative.primal, best->measures.relative.dual) > PRICED ||
        curved_descent_in_doubt(problem, NULL, d, NULL) <= 1.0)
        return false;
    double rounding = 0.0;
    for (Index i = 0; i < problem->m; i++)
        rounding += RAY_ROUNDING * fabs(best->point.y[i]) * incumbent->verifier.rows[i].terms;
    return -vector_dot(problem->n, problem->c, d) <= rounding;
}

bool incumbent_try_descent(Incumbent *incumbent, const double *d)
{
    if (!incumbent->descent || verify_descent(&incumbent->verifier, NULL, d).accuracy != ACCURACY_FULL ||
        is_explained(incumbent, d))
        return false;
    vector_copy(incumbent->verifier.problem->n, incumbent->descent, d);
    incumbent->has_descent = true;
    return true;
}

/* For the point that the verifier saw last. */
static bool is_near_the_sides(const Verifier *verifier)
{
    const Problem *problem = verifier->problem;
    for (Index i = 0; i < problem->m; i++) {
        double side = smaller(fabs(problem->row_lo[i]), fabs(problem->row_up[i]));
        double ordinary = verifier->floors.value * verifier->floors.rows[i].largest;
        if (verifier->rows[i].terms > MAX_ROW_GROWTH * (side + ordinary))
            return false;
    }
    return true;
}

bool incumbent_try_unbounded(Incumbent *incumbent, Point *point, const double *d, bool least,
                             const char *method)
{
    if (!incumbent->descent)
        return false;
    Verifier verifier = incumbent->verifier;
    verifier.tolerances = (Tolerances){.relative = FEASIBLE};
    move_within_bounds(verifier.problem, point);
    Verdict verdict = verify_unbounded(&verifier, point, incumbent->curvature.convexity == CONVEX, d);
    if (least ? verdict.accuracy == ACCURACY_NONE
              : verdict.accuracy != ACCURACY_FULL || !is_near_the_sides(&verifier))
        return false;
    adopt(incumbent, point, &verdict, method);
    if (d != incumbent->descent)
        vector_copy(point->n, incumbent->descent, d);
    incumbent->solution.status = STATUS_UNBOUNDED;
    incumbent->solution.ray = incumbent->descent;
    incumbent->descent = NULL;
    incumbent->has_descent = false;
    return true;
}

static Side side_of(double value, double lo, double up)
{
    return value <= lo ? SIDE_LOWER : value >= up ? SIDE_UPPER : SIDE_BETWEEN;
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
        solution->side[k] = (signed char)(side[k] == BASIS_FREE ? SIDE_BETWEEN : side[k]);
        if (k < n && side[k] == SIDE_BETWEEN)
            solution->side[k] =
                (signed char)side_of(solution->point.x[k], problem->col_lo[k], problem->col_up[k]);
        if (problem_is_fixed(problem, k))
            solution->side[k] = point_multiplier(&solution->point, k) < 0.0 ? SIDE_UPPER : SIDE_LOWER;
    }
    return ERROR_NONE;
}

Error incumbent_set_basis(Incumbent *incumbent, const signed char *basis)
{
    const Problem *problem = incumbent->verifier.problem;
    Solution *solution = &incumbent->solution;
    size_t count = (size_t)problem->n + problem->m;
    solution_drop_basis(solution);
    solution->basis = malloc(count + 1);
    if (!solution->basis)
        return ERROR_MEMORY;
    memcpy(solution->basis, basis, count);
    return ERROR_NONE;
}
