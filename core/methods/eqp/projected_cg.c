#include "core/methods/eqp/projected_cg.h"

#include "linalg/vector.h"

ProjectedCg projected_cg_new(Index n, Arena *arena)
{
    return (ProjectedCg){.r = arena_doubles(arena, n),
                         .v = arena_doubles(arena, n),
                         .p = arena_doubles(arena, n),
                         .hp = arena_doubles(arena, n)};
}

/* p = -v + beta p, with beta chosen to make it conjugate to the last p. In exact arithmetic that is the
 * paper's beta; this form also holds when the projection is inexact. */
static void next_direction(const ProjectedCg *cg, Index n, double last_curvature)
{
    double beta = last_curvature > 0.0 ? vector_dot(n, cg->v, cg->hp) / last_curvature : 0.0;
    for (Index j = 0; j < n; j++)
        cg->p[j] = beta * cg->p[j] - cg->v[j];
}

CgResult projected_cg_solve(const ProjectedCg *cg, const Eqp *eqp, const double *g, const CgLimits *limits,
                            double *s)
{
    Index n = eqp->n;
    CgResult result = {.outcome = CG_CUT_SHORT};
    double curvature = 0.0;
    vector_fill(n, s, 0.0);
    vector_fill(n, cg->p, 0.0);
    vector_copy(n, cg->r, g);
    for (;;) {
        eqp->project(eqp->context, cg->r, cg->v);
        if (vector_norm_inf(n, cg->r) <= limits->tolerance) {
            result.outcome = CG_CONVERGED;
            return result;
        }
        next_direction(cg, n, curvature);
        double slope = vector_dot(n, cg->r, cg->p); /* -v'Mv, and g'p because p is conjugate to s */
        if (!(slope < 0.0) || result.iterations >= limits->max_iterations)
            return result;

        eqp->multiply(eqp->context, cg->p, cg->hp);
        result.iterations++;
        curvature = vector_dot(n, cg->p, cg->hp);
        if (curvature <= limits->flat * -slope) {
            vector_copy(n, s, cg->p);
            return (CgResult){CG_ENDLESS, result.iterations, slope, curvature};
        }
        double alpha = -slope / curvature;
        vector_add_scaled(n, s, alpha, cg->p);
        vector_add_scaled(n, cg->r, alpha, cg->hp);
        result.slope += alpha * slope;
        result.curvature = -result.slope;
        if (limits->far_enough && limits->far_enough(eqp->context, s))
            return result;
    }
}
