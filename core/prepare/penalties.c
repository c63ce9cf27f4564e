#include "core/prepare/penalties.h"

#include <math.h>

/* Penalties lie above the highest gap of more than 2^MIN_GAP in the scaled costs, and are brought down to
 * 2^LEAD times the highest ordinary cost. */
enum {
    MIN_GAP = 14,
    LEAD = 8,
    MAX_EXPONENT = 200
};

/* A smaller cost is more likely an ordinary cost, beside some that only break ties. */
static const double MIN_PENALTY = 1e6;

/* The binary exponent, plus MAX_EXPONENT; 0 for no cost. The scaled Q has entries near 1. */
static int cost_size(const Scaling *scaling, const Problem *problem, Index j)
{
    double cost = fabs(problem->c[j]) * scaling->col[j] * scaling->cost +
                  (problem->q.start[j + 1] > problem->q.start[j]);
    return cost > 0.0 ? (int)clamp(binary_exponent(cost), 1 - MAX_EXPONENT, MAX_EXPONENT) + MAX_EXPONENT : 0;
}

static bool may_be_penalty(const Problem *problem, Index j)
{
    return fabs(problem->c[j]) >= MIN_PENALTY && problem->q.start[j + 1] == problem->q.start[j] &&
           isfinite(problem->c[j] > 0.0 ? problem->col_lo[j] : problem->col_up[j]);
}

/* The size of the highest cost below the gap, or 0 if there are no penalties. */
static int highest_ordinary(const Scaling *scaling, const Problem *problem)
{
    bool occurs[2 * MAX_EXPONENT + 1] = {0};
    int above = 0, lowest_possible = 1;
    for (Index j = 0; j < problem->n; j++) {
        int size = cost_size(scaling, problem, j);
        occurs[size] = true;
        above = size > above ? size : above;
        if (size > lowest_possible && !may_be_penalty(problem, j))
            lowest_possible = size;
    }
    for (int size = above; size >= lowest_possible; size--) {
        if (occurs[size] && above - size > MIN_GAP)
            return size;
        above = occurs[size] ? size : above;
    }
    return 0;
}

void penalties_shrink(Scaling *scaling, const Problem *problem)
{
    int ordinary = highest_ordinary(scaling, problem);
    for (Index j = 0; ordinary > 0 && j < problem->n; j++) {
        int size = cost_size(scaling, problem, j);
        if (size > ordinary)
            scaling->col[j] = ldexp(scaling->col[j], ordinary + LEAD - size);
    }
}
