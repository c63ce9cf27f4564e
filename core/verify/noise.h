/* A floor forgives noise. But a tiny number may also be the last of a chain that carries a cost, or a side,
 * through large coefficients. So an equation that is off by a fraction of its terms casts that doubt on its
 * unknowns, and they on their other equations. Noise dies out before it reaches a cost or a side.
 *
 * Both tests read the rows and multipliers that the verifier saw last, and add to the verdict only if a cost
 * or side is in doubt by more than tol. */
#ifndef CQP_CORE_VERIFY_NOISE_H
#define CQP_CORE_VERIFY_NOISE_H

#include "core/verify/verifier.h"

/* A column counts as off only if it gains more than `harmless` by moving. */
void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict);

/* Overwrites the multipliers, so it comes second. */
void noise_test_values(const Verifier *verifier, const Point *point, Verdict *verdict);

#endif
