/* The relaxation that is solved from scratch, and verified, at each node. */
#include "core/search/relax/relaxation.h"

#include <stdlib.h>

typedef struct {
    Relaxation base;
    const Problem *problem;
    ContinuousSolver solver;
} Verified;

static Ending take_solution(Relaxation *relaxation, const Solution *solution, Index n)
{
    Status status = solution->status;
    relaxation->has_slope = status == STATUS_OPTIMAL;
    relaxation->objective = relaxation->bound =
        status == STATUS_OPTIMAL ? solution->measures.objective : -INFINITY;
    if (solution->point.x) {
        vector_copy(n, relaxation->x, solution->point.x);
        vector_copy(n, relaxation->slope, solution->point.z);
    }
    if (status == STATUS_ERROR && !relaxation->error)
        relaxation->error = solution->error;
    return status == STATUS_OPTIMAL                                      ? ENDING_CONVERGED
           : status == STATUS_INFEASIBLE                                 ? ENDING_INFEASIBLE
           : status == STATUS_UNBOUNDED                                  ? ENDING_UNBOUNDED
           : status == STATUS_TIME_LIMIT || status == STATUS_INTERRUPTED ? ENDING_LIMIT
           : status == STATUS_ERROR                                      ? ENDING_FAILED
                                                                         : ENDING_STALLED;
}

Ending relaxation_solve_verified(Relaxation *relaxation, ContinuousSolver solver, const Problem *problem,
                                 const Domain *domain)
{
    Problem node = *problem;
    node.col_lo = vector_new(2 * node.n, 0.0);
    Solution solution = solution_of_error(ERROR_MEMORY, "");
    if (node.col_lo) {
        node.col_up = node.col_lo + node.n;
        domain_copy_bounds(domain, &node);
        solver.solve(solver.context, &node, false, &solution);
    }
    double size = (double)sparse_count(&node.a) + sparse_count(&node.q) + node.m + node.n;
    relaxation->iterations += solution.iterations;
    relaxation->work += 5e4 + size * (300.0 + 10.0 * (double)solution.iterations);
    Ending ending = take_solution(relaxation, &solution, node.n);
    solution_free(&solution);
    free(node.col_lo);
    return ending;
}

static Ending solve(Relaxation *relaxation, const Domain *domain, Limits limits)
{
    const Verified *verified = (Verified *)relaxation;
    Ending ending = relaxation_solve_verified(relaxation, verified->solver, verified->problem, domain);
    return ending == ENDING_CONVERGED && relaxation->bound >= limits.cutoff ? ENDING_CUTOFF : ending;
}

static Relaxation *clone(Relaxation *relaxation, const Domain *domain)
{
    (void)domain;
    return verified_new(((Verified *)relaxation)->problem, ((Verified *)relaxation)->solver);
}

static void release(Relaxation *relaxation)
{
    free(relaxation->x);
    free(relaxation);
}

Relaxation *verified_new(const Problem *problem, ContinuousSolver solver)
{
    static const RelaxationKind kind = {.solve = solve, .probe = solve, .clone = clone, .free = release};
    Verified *verified = malloc(sizeof *verified);
    double *x = vector_new(2 * problem->n, 0.0);
    if (!verified || !x) {
        free(verified);
        free(x);
        return NULL;
    }
    *verified = (Verified){{&kind, .x = x, .slope = x + problem->n}, problem, solver};
    return &verified->base;
}
