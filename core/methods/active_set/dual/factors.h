/* Goldfarb and Idnani's factors. With H = Q + E, and the normals of the active sides as the columns of N,
 *
 *     J J' = H^-1   and   J'N = [ R ; 0 ],   where J = [ J1  J2 ] and R is upper triangular.
 *
 * E is diagonal, and zero but for the columns that would leave Q singular. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_DUAL_FACTORS_H
#define CQP_CORE_METHODS_ACTIVE_SET_DUAL_FACTORS_H

#include "linalg/dense/small.h"

typedef struct {
    Dense j, r; /* n by n */
    int active; /* columns of N */
} DualFactors;

/* Factors a semidefinite Q, with no side active. The arena's `failed` tells whether there was room. */
DualFactors dual_factors_new(const Sparse *q, Arena *arena);

static inline Dense dual_factors_null_space(const DualFactors *factors)
{
    Dense j = factors->j;
    return dense_block(j, 0, factors->active, j.rows, j.cols - factors->active);
}

/* v[active] = R^-1 v,  and  v = R^-T v. */
void dual_factors_solve(const DualFactors *factors, double *v);
void dual_factors_solve_transposed(const DualFactors *factors, double *v);

/* Appends a normal a, given  d = J'a  and  z = J2 d2,  which is not zero. Overwrites both. */
void dual_factors_add(DualFactors *factors, double *d, double *z);

/* Removes a column of N. d[n] = J'a stays so. */
void dual_factors_drop(DualFactors *factors, int place, double *d);

#endif
