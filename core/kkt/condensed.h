/* The system of kkt.h for dense data: the Cholesky factor of Q + diag(p) + A' diag(d)^-1 A on the columns
 * that are not dropped. The product is formed again only when d changes. */
#ifndef CQP_CORE_KKT_CONDENSED_H
#define CQP_CORE_KKT_CONDENSED_H

#include "linalg/dense/dense.h"
#include "linalg/system/deadline.h"

typedef struct {
    const Sparse *a, *q;
    Dense sum;      /* Q + A' diag(d)^-1 A */
    Dense weighted; /* room for rows of A, as columns */
    Dense factor;
    double *d; /* that `sum` is for */
    int *kept, kept_count;
    double *packed;
    bool formed;
} Condensed;

/* Takes its arrays from the arena, whose `failed` tells whether that worked. q may be NULL. */
Condensed condensed_new(const Sparse *a, const Sparse *q, Arena *arena);

Error condensed_factor(Condensed *condensed, const double *p, const double *d, const Deadline *deadline);

/* v is zero where the system is dropped. */
void condensed_solve(const Condensed *condensed, double *v);

#endif
