#include "core/methods/eqp/gltr.h"

#include "linalg/vector.h"

#include <math.h>

enum {
    BISECTIONS = 80
};

/* A new vector below this share of the last product is rounding. */
static const double EXHAUSTED = 1e-7;

Gltr gltr_new(Index n, Arena *arena)
{
    return (Gltr){.n = n,
                  .basis = arena_unset(arena, (size_t)n * (GLTR_MAX_VECTORS + 1), sizeof(double)),
                  .r = arena_doubles(arena, n),
                  .image = arena_doubles(arena, n),
                  .last_image = arena_doubles(arena, n)};
}

/* Solves (T + lambda I) h = -gradient_norm e1. Returns |h|, or INFINITY unless that matrix is definite. */
static double solve_shifted(const Gltr *gltr, double lambda, double *h)
{
    double pivot[GLTR_MAX_VECTORS] = {0};
    for (int k = 0; k < gltr->count; k++) {
        double factor = k > 0 ? gltr->below[k - 1] / pivot[k - 1] : 0.0;
        pivot[k] = gltr->diagonal[k] + lambda - (k > 0 ? factor * gltr->below[k - 1] : 0.0);
        h[k] = k > 0 ? -factor * h[k - 1] : -gltr->gradient_norm;
        if (!(pivot[k] > 0.0))
            return INFINITY;
    }
    for (int k = gltr->count - 1; k >= 0; k--)
        h[k] = (h[k] - (k + 1 < gltr->count ? gltr->below[k] * h[k + 1] : 0.0)) / pivot[k];
    return vector_norm_2(gltr->count, h);
}

/* The least lambda >= lowest for which solve_shifted is within the radius, by bisection. */
static double least_shift(const Gltr *gltr, double lowest, double radius, double *h)
{
    if (solve_shifted(gltr, lowest, h) < radius)
        return lowest;
    double highest = gltr->gradient_norm / radius + 1.0 + vector_norm_inf(gltr->count, gltr->diagonal) +
                     2.0 * vector_norm_inf(gltr->count, gltr->below);
    for (int k = 0; k < BISECTIONS; k++) {
        double middle = (lowest + highest) / 2.0;
        *(solve_shifted(gltr, middle, h) < radius ? &highest : &lowest) = middle;
    }
    solve_shifted(gltr, highest, h);
    return highest;
}

void gltr_build(Gltr *gltr, const Eqp *eqp, const double *g, double radius, double accuracy)
{
    Index n = gltr->n;
    double h[GLTR_MAX_VECTORS] = {0};
    vector_copy(n, gltr->r, g);
    vector_fill(n, gltr->image, 0.0);
    for (gltr->count = 0;; gltr->count++) {
        int k = gltr->count;
        double *q = gltr->basis + (size_t)k * n;
        eqp->project(eqp->context, gltr->r, q);
        double norm = sqrt(larger(vector_dot(n, gltr->r, q), 0.0));
        *(k == 0 ? &gltr->gradient_norm : &gltr->below[k - 1]) = norm;
        if (k > 0)
            least_shift(gltr, 0.0, radius, h);
        if (!(norm > 0.0 && norm < INFINITY) || k == GLTR_MAX_VECTORS ||
            (k > 0 && (norm <= EXHAUSTED * (1.0 + fabs(gltr->diagonal[k - 1])) ||
                       norm * fabs(h[k - 1]) <= accuracy * gltr->gradient_norm)))
            return;
        /* r becomes Hq less its parts along Mq and the Mq before. */
        double *image = gltr->r, *r = gltr->last_image;
        gltr->last_image = gltr->image;
        gltr->image = image;
        gltr->r = r;
        vector_scale(n, q, 1.0 / norm);
        vector_scale(n, image, 1.0 / norm);
        eqp->multiply(eqp->context, q, r);
        gltr->diagonal[k] = vector_dot(n, q, r);
        vector_add_scaled(n, r, -gltr->diagonal[k], image);
        vector_add_scaled(n, r, k > 0 ? -norm : 0.0, gltr->last_image);
    }
}

GltrStep gltr_step(const Gltr *gltr, double radius, double *s)
{
    double h[GLTR_MAX_VECTORS] = {0};
    double lambda = least_shift(gltr, 0.0, radius, h);
    vector_fill(gltr->n, s, 0.0);
    for (int k = 0; k < gltr->count; k++)
        vector_add_scaled(gltr->n, s, h[k], gltr->basis + (size_t)k * gltr->n);
    return (GltrStep){vector_norm_2(gltr->count, h), lambda > 0.0};
}

double gltr_leftmost(const Gltr *gltr)
{
    double h[GLTR_MAX_VECTORS];
    return -least_shift(gltr, -1.0, INFINITY, h); /* H never exceeds M */
}
