/* A discrete problem as a Mip. Its columns come first, and then binaries for its semicontinuous columns and
 * its sets. Each choice becomes big-M rows where the rows imply a moderate M, and else gates. */
#ifndef CQP_CORE_SEARCH_LOWERING_H
#define CQP_CORE_SEARCH_LOWERING_H

#include "core/model/discrete.h"
#include "core/search/mip.h"

/* The column is zero unless binary `on` is 1 and binary `off` is 0. Either may be -1 for none. */
typedef struct {
    Index column, on, off;
} Switch;

/* {0} may be freed. */
typedef struct {
    Mip mip;
    Switch *switches;
    Index switch_count;
} Lowering;

/* Call lowering_free also after an error. */
Error lowering_init(Lowering *lowering, const Problem *problem, const Discrete *discrete);
void lowering_free(Lowering *lowering);

/* A point pattern[n] of the problem that decides all as x does, a point of the Mip with whole binaries. */
void lowering_raise_point(const Lowering *lowering, const Problem *problem, const double *x, double *pattern);

/* Sets is_free[j] to 1 for the switched columns that x leaves on, and to 0 for those that it does not. */
void lowering_find_free(const Lowering *lowering, const double *x, double *is_free);

/* What a start for the problem decides, for the Mip; NaN for the rest. False if that is nothing. */
bool lowering_lower_start(const Lowering *lowering, Index n, const double *given, double *start);

#endif
