/* The continuous problems that a discrete one holds: its relaxation, and what is left once a point has
 * decided all that is discrete. They share its matrices and costs, and have their own sides. */
#ifndef CQP_CORE_MODEL_RESTRICTION_H
#define CQP_CORE_MODEL_RESTRICTION_H

#include "core/model/discrete.h"
#include "linalg/system/arena.h"

/* Its sides lie in the arena, whose `failed` tells whether that worked. */
Problem restriction_new(const Problem *problem, Arena *arena);

/* Without the sets and the conditional rows. */
void restriction_relax(Problem *restricted, const Problem *problem, const Discrete *discrete);

/* Fixes each integer column at the whole number nearest x, frees the rows whose indicator is off, and fixes
 * at zero each semicontinuous column that is nearer to that than to its bounds, and all members of a set but
 * the largest neighbours. With a ray[n], what moves along it counts as large, and only indicators are fixed
 * among the integer columns. Sides may then cross. */
void restriction_fix(Problem *restricted, const Problem *problem, const Discrete *discrete, const double *x,
                     const double *ray);

#endif
