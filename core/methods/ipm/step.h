/* Step lengths along a straight direction. */
#ifndef CQP_CORE_METHODS_IPM_STEP_H
#define CQP_CORE_METHODS_IPM_STEP_H

#include "core/methods/ipm/iterate.h"

typedef struct {
    double primal, dual; /* for x and t; for y and w */
} Lengths;

/* The longest steps, up to 1, that keep t and w nonnegative. */
Lengths step_to_boundary(const Ipm *ipm, const Variables *d);

/* The same along (1 - weight) a + weight b. */
Lengths step_to_boundary_between(const Ipm *ipm, const Variables *a, const Variables *b, double weight);

/* The mean of t w after the step. */
double step_complementarity(const Ipm *ipm, const Variables *d, Lengths lengths);

/* Those of step_to_boundary times tau = max(0.995, 1 - mu), where the boundary is what ends them. */
Lengths step_fraction(const Ipm *ipm, const Variables *d);

/* Mehrotra's rule: each step leaves the pair that blocks it a hundredth of the new mean product. */
Lengths step_mehrotra(const Ipm *ipm, const Variables *d);

/* Unequal steps add (primal - dual) Q dx to the dual residual. Makes them equal if that would raise it. */
Lengths step_guard_quadratic(const Ipm *ipm, const Variables *d, Lengths lengths);

/* Moves the iterate along ipm->step. */
void step_take(Ipm *ipm, Lengths lengths);

#endif
