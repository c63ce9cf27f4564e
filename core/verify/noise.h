/* A floor forgives noise. But a tiny number may also be the last of a chain that carries a cost, or a side,
 * through large coefficients. Only noise can be set to zero, with all that this upsets, and leave no cost or
 * side unmet.
 *
 * Both tests try that in the verifier's workspace, and add to the verdict only if it fails. */
#ifndef CQP_CORE_VERIFY_NOISE_H
#define CQP_CORE_VERIFY_NOISE_H

#include "core/verify/verifier.h"

/* A column is upset if its equation is off by tol of its terms, or for reduced accuracy by the root of that,
 * and it gains more than `harmless` by moving. */
void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict);

/* A row is upset if it is off by the fourth root of tol. `error` is the largest such fraction at the point.
 */
void noise_test_values(const Verifier *verifier, const Point *point, double error, Verdict *verdict);

#endif
