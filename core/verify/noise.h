/* A floor forgives noise. But a tiny number may also be the last of a chain that carries a cost, or a side,
 * through large coefficients. So the larger side of an equation that needs the floor shrinks until it holds
 * without, and so does that of each equation which this upsets. Only noise leaves no cost or side unmet,
 * and the objective where it was.
 *
 * Both tests try that on the rows and multipliers that the verifier saw last, in its workspace. They add to
 * the verdict only if they fail at full accuracy. */
#ifndef CQP_CORE_VERIFY_NOISE_H
#define CQP_CORE_VERIFY_NOISE_H

#include "core/verify/verifier.h"

/* A column is upset only if it gains more than `harmless` by moving. */
void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict);

/* The objective may rise by the limits of `objective`. Overwrites the multipliers, so it comes second. */
void noise_test_values(const Verifier *verifier, const Point *point, Test objective, Verdict *verdict);

#endif
