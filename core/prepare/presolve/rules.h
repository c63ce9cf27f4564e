/* The families of rules, a file for each. A rule that does not apply changes nothing. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_RULES_H
#define CQP_CORE_PREPARE_PRESOLVE_RULES_H

#include "core/prepare/presolve/reducer.h"

/* rows.c: empty, singleton, redundant and forcing rows. */
void reduce_row(Reducer *reducer, Index i);

/* columns.c: fixed, empty and dominated columns, and column singletons. */
void reduce_column(Reducer *reducer, Index j);

/* doubleton.c: an equation in two columns. */
void reduce_doubleton(Reducer *reducer, Index i);

/* parallel.c: rows, and columns, that are multiples of each other. */
void reduce_parallel(Reducer *reducer);

/* implied.c: rows that other rows imply; or for the dual, columns that other columns dominate, and
 * inequalities that they make equations. */
void reduce_implied(Reducer *reducer, bool dual);

/* integer.c: tighter bounds, coefficients and sides; inequalities that may be equations; and continuous
 * columns that are whole anyway. */
void reduce_integer_row(Reducer *reducer, Index i);
void reduce_single_lock(Reducer *reducer, Index j, double direction);
void reduce_implied_integers(Reducer *reducer);

/* dominance.c: binaries that others make needless. */
void reduce_dominated_binaries(Reducer *reducer, long budget);

/* substitution.c: columns that are as good as free. Stops when reducer->work reaches the budget. */
void reduce_free_columns(Reducer *reducer, long budget);

#endif
