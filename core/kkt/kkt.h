/* The system  K = [ Q + diag(p)  A' ; A  -diag(d) ],  analysed once and factored for any p and d.
 * A vector of the system has n entries for the columns, then m for the rows. */
#ifndef CQP_CORE_KKT_KKT_H
#define CQP_CORE_KKT_KKT_H

#include "core/model/settings.h"
#include "linalg/ldl/ldl.h"

/* As p[j] or d[i], takes that column or row out of the system: its entry of every solution is zero, and
 * its entry of the right side is ignored. This is how an active set is imposed. */
#define KKT_DROPPED 1e100

typedef struct Kkt Kkt;

typedef struct {
    LdlSize ldl;        /* its costs include forming the normal equations */
    int condensed;      /* columns eliminated into normal equations; 0 for the augmented system */
    double refine_cost; /* of one product with K, in the unit of LdlSize */
} KktSize;

/* Analyses K. q holds both triangles, or is NULL for Q = 0; a and q must outlive the system.
 * On failure *kkt is NULL. */
Error kkt_new(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, Kkt **kkt);
/* The same for dense data, by condensed.h. It takes only d > 0, reports a lost pivot as ERROR_PIVOT, and has
 * no kkt_factor_indefinite. */
Error kkt_new_dense(const Sparse *a, const Sparse *q, Resources resources, Kkt **kkt);

void kkt_free(Kkt *kkt); /* accepts NULL */

const KktSize *kkt_size(const Kkt *kkt);

/* Modelled cost of all factorizations, solves and products so far, in the unit of LdlSize. */
double kkt_work(const Kkt *kkt);

/* Factors K for semidefinite Q, p[n] >= 0 and d[m] >= 0, which are read but not kept. Q + diag(p) and
 * diag(d) should be definite; pivots that rounding has destroyed are replaced, and counted in
 * kkt_replaced. Allocates nothing. After an error, no solve is valid until a later call succeeds. */
Error kkt_factor(Kkt *kkt, const double *p, const double *d);
int kkt_replaced(const Kkt *kkt);

/* Factors K for any symmetric Q and any p, with d > 0; ERROR_PIVOT if a pivot vanishes. K has n positive
 * pivots exactly when Q + diag(p) + A' diag(d)^-1 A is definite. */
Error kkt_factor_indefinite(Kkt *kkt, const double *p, const double *d, LdlInertia *inertia);

/* Replaces v by the solution of K s = v with the last factorization. */
void kkt_solve(Kkt *kkt, double *v);

/* product = K v for the given diagonals, with zeros where they are KKT_DROPPED. */
void kkt_multiply(Kkt *kkt, const double *p, const double *d, const double *v, double *product);

/* What kkt_solve_refined aims at. The diagonals may differ from those that were factored, which is how
 * a regularization is removed; the same entries must be KKT_DROPPED. */
typedef struct {
    const double *p, *d;
    double column_tolerance, row_tolerance; /* on the largest residual of each block; positive */
    int max_steps;                          /* solves after the first */
} KktTarget;

typedef struct {
    double excess; /* the largest residual over its tolerance: at most 1 on success */
    int steps;
} KktRefined;

/* Solves K s = rhs by iterative refinement, and by Krylov steps where that is slow. */
KktRefined kkt_solve_refined(Kkt *kkt, const KktTarget *target, const double *rhs, double *s);

/* The same, from an estimate in s that is zero where K is dropped. */
KktRefined kkt_refine(Kkt *kkt, const KktTarget *target, const double *rhs, double *s);

#endif
