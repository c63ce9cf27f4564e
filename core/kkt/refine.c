/* Iterative refinement, accelerated by the generalised conjugate residual method. */
#include "core/kkt/backend.h"

#include "linalg/system/pages.h"

/* Refinement ends when this many steps together fail to halve the residual. */
enum {
    MAX_SLOW_STEPS = 2
};

Krylov krylov_new(size_t length, Arena *arena)
{
    Krylov krylov = {.residual = arena_doubles(arena, length)};
    /* One block, whose pages cost nothing until refinement gets that far. */
    size_t count = length * 2 * KRYLOV_DIRECTIONS;
    double *block = arena_unset(arena, count, sizeof *block);
    pages_release(block, count * sizeof *block);
    for (size_t k = 0; block && k < KRYLOV_DIRECTIONS; k++) {
        krylov.direction[k] = block + 2 * k * length;
        krylov.image[k] = krylov.direction[k] + length;
    }
    return krylov;
}

/* The inner product in which both tolerances have size 1. */
static double weighted_dot(const Kkt *kkt, const KktTarget *target, const double *u, const double *v)
{
    return vector_dot(kkt->n, u, v) / target->column_tolerance / target->column_tolerance +
           vector_dot(kkt->m, u + kkt->n, v + kkt->n) / target->row_tolerance / target->row_tolerance;
}

static double residual_excess(const Kkt *kkt, const KktTarget *target)
{
    return larger(vector_norm_inf(kkt->n, kkt->krylov.residual) / target->column_tolerance,
                  vector_norm_inf(kkt->m, kkt->krylov.residual + kkt->n) / target->row_tolerance);
}

/* One step of the generalised conjugate residual method, preconditioned by the factorization: a step of
 * iterative refinement, made orthogonal to the k before it, and of the best length. */
static bool krylov_step(Kkt *kkt, const KktTarget *target, int k, double *s)
{
    Index length = kkt->n + kkt->m;
    double *direction = kkt->krylov.direction[k], *image = kkt->krylov.image[k];
    vector_copy(length, direction, kkt->krylov.residual);
    kkt_solve(kkt, direction);
    kkt_multiply(kkt, target->p, target->d, direction, image);
    for (int before = 0; before < k; before++) {
        double overlap = weighted_dot(kkt, target, image, kkt->krylov.image[before]);
        vector_add_scaled(length, image, -overlap, kkt->krylov.image[before]);
        vector_add_scaled(length, direction, -overlap, kkt->krylov.direction[before]);
    }
    double norm = sqrt(weighted_dot(kkt, target, image, image));
    if (!(norm > 0.0 && norm < INFINITY))
        return false;
    vector_scale(length, image, 1.0 / norm);
    vector_scale(length, direction, 1.0 / norm);
    double step = weighted_dot(kkt, target, kkt->krylov.residual, image);
    vector_add_scaled(length, s, step, direction);
    vector_add_scaled(length, kkt->krylov.residual, -step, image);
    return true;
}

KktRefined kkt_refine(Kkt *kkt, const KktTarget *target, const double *rhs, double *s)
{
    Index length = kkt->n + kkt->m;
    kkt_multiply(kkt, target->p, target->d, s, kkt->krylov.residual);
    for (int k = 0; k < length; k++)
        kkt->krylov.residual[k] = rhs[k] - kkt->krylov.residual[k];
    kkt_clear_dropped(kkt, kkt->krylov.residual);

    double squares = weighted_dot(kkt, target, kkt->krylov.residual, kkt->krylov.residual);
    if (!(squares < INFINITY))
        return (KktRefined){INFINITY, 0};
    double excess = residual_excess(kkt, target);
    int step = 0;
    for (int slow = 0; step < target->max_steps && excess > 1.0 && slow < MAX_SLOW_STEPS; step++) {
        if (!krylov_step(kkt, target, step % KRYLOV_DIRECTIONS, s))
            break;
        excess = residual_excess(kkt, target);
        double now = weighted_dot(kkt, target, kkt->krylov.residual, kkt->krylov.residual);
        slow = now > 0.25 * squares ? slow + 1 : 0;
        squares = slow ? squares : now;
    }
    return (KktRefined){excess, step};
}

KktRefined kkt_solve_refined(Kkt *kkt, const KktTarget *target, const double *rhs, double *s)
{
    vector_copy(kkt->n + kkt->m, s, rhs);
    kkt_solve(kkt, s);
    return kkt_refine(kkt, target, rhs, s);
}
