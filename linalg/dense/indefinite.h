/* Dense symmetric factorization P A P' = L D L' with the pivoting of Bunch and Kaufman. */
#ifndef CQP_LINALG_DENSE_INDEFINITE_H
#define CQP_LINALG_DENSE_INDEFINITE_H

#include "linalg/dense/dense.h"

typedef struct {
    Dense factor; /* the matrix last factored */
    int negative; /* how many of its eigenvalues are */
    int *pivots;
    double *work;
    int work_size;
} Indefinite;

/* Room for orders up to n, from the arena, whose `failed` tells whether that worked. */
Indefinite indefinite_new(Arena *arena, int n);

/* Overwrites the lower triangle of A, which the solves then read. ERROR_PIVOT if A is singular. */
Error indefinite_factor(Indefinite *indefinite, Dense a);

/* Replaces v by the solution of A s = v. */
void indefinite_solve(const Indefinite *indefinite, double *v);

#endif
