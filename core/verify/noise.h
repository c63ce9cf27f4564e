/* A floor forgives noise. But a tiny number may also be the last of a chain that carries a cost, or a side,
 * through large coefficients. Only noise can be set to zero, with all that this upsets, and leave no cost or
 * side unmet.
 *
 * Both tests try that in the verifier's workspace, and add to the verdict only if it fails. */
#ifndef CQP_CORE_VERIFY_NOISE_H
#define CQP_CORE_VERIFY_NOISE_H

#include "core/verify/verifier.h"

/* An equation is upset if it is off by this fraction of its terms. */
static inline double upset_fraction(const Verifier *verifier)
{
    return sqrt(sqrt(verifier->tolerances.relative));
}

/* Verifier.y must hold the point's usable multipliers. A column that gains no more than `harmless` by moving
 * is not upset. */
void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict);

void noise_test_values(const Verifier *verifier, const Point *point, Verdict *verdict);

#endif
