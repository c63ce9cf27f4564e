/* Seeded discrete problems, and their solution by trying every choice. Only the solver of continuous problems
 * is shared with the search. */
#ifndef CQP_TESTS_SUPPORT_ENUMERATION_H
#define CQP_TESTS_SUPPORT_ENUMERATION_H

#include "core/model/solution.h"
#include "io/model/model.h"

#include <stdint.h>

typedef enum {
    KIND_BINARY,
    KIND_GENERAL,
    KIND_MIXED,
    KIND_BIG_M, /* up to 1e9 */
    KIND_SEMI,
    KIND_SETS,
    KIND_INDICATORS,
    KIND_ALL,
    KIND_QUADRATIC,
    DISCRETE_KINDS
} DiscreteKind;

/* Small enough to enumerate. Some are infeasible, and some unbounded. It has names. */
Model small_discrete_model(uint64_t seed, DiscreteKind kind);

/* A feasible one that needs cuts and a tree: fixed charges on a network, knapsacks, or covers and packings.
 */
Model larger_discrete_model(uint64_t seed);

/* Binaries that should split each row in halves: a large tree over a small LP. */
Model market_split_model(int rows, int columns);

/* The least objective: INFINITY if there is no solution, and -INFINITY if there is no limit. Sets x[n] where
 * it is finite. */
double enumerate(const Model *model, double *x);

/* Whether x is whole, zero and within its bounds exactly where it must be, and meets the rows that hold
 * there. */
bool meets_discrete_model(const Model *model, const double *x);

#endif
