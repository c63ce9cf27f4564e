/* What counts as zero in a model. Where all terms of an equation vanish, no relative change of its numbers
 * explains a residual, however small. So the terms have a floor, which the model's small numbers set.
 *
 * The rule reads only the model. Stored answers rest on it, so it does not change. */
#ifndef CQP_CORE_VERIFY_FLOORS_H
#define CQP_CORE_VERIFY_FLOORS_H

#include "core/model/problem.h"
#include "linalg/system/arena.h"

/* The rounding error of a sum, as a fraction of its terms. */
#define ROUNDING 1e-15

/* The floor of a term whose size is ordinarily t is  FLOOR_WEIGHT * min(FLOOR_WEIGHT * t, 1). */
#define FLOOR_WEIGHT 10.0

typedef struct {
    double least, largest; /* of the |a| that count; both 1 if there is none */
} RowScale;

/* Each of the three is a small one (magnitudes.h), and at most 1. */
typedef struct {
    double value;                /* u: of the |bound| and |side| / least |a| */
    double cost;                 /* of the |c| + u |Q(j, j)| */
    double objective;            /* u times that */
    RowScale *rows;              /* [m] */
    bool has_negligible_entries; /* that do not count in their rows */
} Floors;

/* False if the arena has failed. */
bool floors_init(Floors *floors, const Problem *problem, Arena *arena);

static inline double floor_of(double ordinary)
{
    return FLOOR_WEIGHT * smaller(FLOOR_WEIGHT * ordinary, 1.0);
}

/* An entry that is rounding beside the largest of its row tells nothing of its scale. */
static inline bool entry_counts(double entry, const RowScale *row)
{
    return fabs(entry) > ROUNDING * row->largest;
}

#endif
