/* The factorization that opens a major iteration (Gould and Toint, section 3.2.1):
 *
 *     K = [ M  A' ]   on the columns that are free and the rows that are held,   M = Q + diag(shift).
 *         [ A  -D ]
 *
 * The shift makes M definite on the null space of those rows. D is tiny, and lets them be dependent.
 * As everywhere in this method, index k is column k, or row k - n. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_WORKING_SET_REFERENCE_H
#define CQP_CORE_METHODS_ACTIVE_SET_WORKING_SET_REFERENCE_H

#include "core/model/problem.h"
#include "linalg/ldl/ldl.h"
#include "linalg/system/arena.h"
#include "linalg/system/resources.h"

typedef struct {
    Index n, total;   /* columns; columns and rows */
    Sparse whole;     /* [Q A'; A 0] over all of them, with every diagonal entry stored */
    double *diagonal; /* [total] what K adds to it: the shift, then -D */
    double *size;     /* [total] the pivot to expect: of a column in M, of a row in A M^-1 A' */
    int *position;    /* [total] in the factored matrix, or -1 */
    double work;      /* of all factorizations and solves so far, in the unit of LdlSize */

    /* The rest is private. */
    bool convex;
    double least_shift, shift;
    double *margin; /* [n] Q(j, j) less the other entries of its column, without signs */
    int *members;   /* the inverse of `position` */
    Sparse upper;
    signed char *sign;
    double *least, *instead, *packed;
    LdlOptions options;
    Ldl *ldl;
    Arena arena;
} Reference;

/* The problem's matrices are copied. reference_free is due also after an error. */
Error reference_init(Reference *reference, const Problem *problem, Resources resources, bool convex);
void reference_free(Reference *reference);

/* Orders and factors K for the working set held[total]. */
Error reference_factor(Reference *reference, const bool *held);

/* Replaces v[total] by K^-1 v. Entries outside K are ignored, and become zero. */
void reference_solve(Reference *reference, double *v);

/* Modelled cost of the last reference_factor. */
double reference_cost(const Reference *reference);

#endif
