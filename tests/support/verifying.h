/* The verifier at the default tolerance, on points and rays that are written out. */
#ifndef CQP_TESTS_SUPPORT_VERIFYING_H
#define CQP_TESTS_SUPPORT_VERIFYING_H

#include "core/verify/verifier.h"

/* Its arrays are the arena's. */
Verifier verifier_of(const Problem *problem, Arena *arena);

/* The point whose x, y and z lie one after another in `all`. */
Point point_of(const Problem *problem, double *all);

/* Whether a test of this kind fails, even to reduced accuracy. */
bool verdict_fails(const Verdict *verdict, TestKind kind);

#endif
