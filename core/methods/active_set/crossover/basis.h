/* A basis of an LP in the form [A, -I] v = 0, where v = (x, Ax) lies between its sides, with a point and
 * reduced costs that need not be those of the basis. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_BASIS_H
#define CQP_CORE_METHODS_ACTIVE_SET_CROSSOVER_BASIS_H

#include "core/model/solution.h"
#include "core/run/task.h"
#include "linalg/lu/lu.h"

typedef struct {
    const Task *task;
    Index m, total;
    Sparse whole, by_rows;  /* [A, -I] and its transpose */
    double *lo, *up, *cost; /* [total] */
    double *v, *reduced;    /* [total] the reduced costs are z, then y */
    bool *is_basic;         /* [total] */
    double *column;         /* [m] B^-1 times the entering column, or scratch */
    int *list;              /* [total] scratch */
    double primal_tolerance, dual_tolerance;
    Lu lu;
    Arena arena;
} Basis;

/* Call basis_free also after an error. */
Error basis_init(Basis *basis, const Task *task);
void basis_free(Basis *basis);

/* Factors the first `count` columns of basis->list as far as they are independent, and fills up with rows. */
Error basis_factor(Basis *basis, int count, double tolerance);

/* Factors the present basis afresh. */
Error basis_refactor(Basis *basis);

/* Sets the basic values from the others, and the reduced costs for cost[total]. */
void basis_solve_values(Basis *basis);
void basis_solve_costs(Basis *basis, const double *cost);

/* Sets basis->column for column k. */
void basis_solve_column(Basis *basis, Index k);

/* Makes k, whose column is solved, the basic column of this row. */
Error basis_exchange(Basis *basis, Index row, Index k);

/* Moves the nonbasic v[k] towards `target` until it gets there, or a basic value reaches a side and gives
 * way to it. *moved is the distance: INFINITY, with nothing changed, if there is no end. */
Error basis_move(Basis *basis, Index k, double target, double *moved);

#endif
