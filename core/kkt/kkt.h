/* The system  K = [ Q + diag(p)  A' ; A  -diag(d) ],  analysed once and factored for any p and d.
 * A vector of the system has n entries for the columns, then m for the rows. */
#ifndef CQP_CORE_KKT_KKT_H
#define CQP_CORE_KKT_KKT_H

#include "core/kkt/products.h"
#include "core/model/settings.h"
#include "linalg/ldl/ldl.h"

#include <math.h>

/* A p[j] or d[i] of this value takes that column or row out of the system: its entry of every solution is
 * zero, and its entry of the right side is ignored. This is how an active set is imposed. */
#define KKT_DROPPED INFINITY

typedef struct Kkt Kkt;

typedef struct {
    LdlSize ldl;        /* its costs include forming the normal equations */
    Index condensed;    /* columns eliminated into normal equations; 0 for the augmented system */
    double refine_cost; /* of one product with K, in the unit of LdlSize */
    double bytes;       /* that a solve with this factor needs in all, by a model */
} KktSize;

/* Analyses K. q holds both triangles, or is NULL for Q = 0; a and q must outlive the system. On failure *kkt
 * is NULL. */
Error kkt_new(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, Kkt **kkt);

/* kkt_new in its three steps. The first orders greedily, which gives a first size. The second may
 * find a better order. The third allocates the factor, or ends in ERROR_NO_ROOM if that cannot fit. Each of
 * the last two does nothing after the first time; after an error in either, the system can only be measured
 * and freed. */
Error kkt_analyse(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, Kkt **kkt);
Error kkt_reorder(Kkt *kkt);
Error kkt_allocate(Kkt *kkt);
Error kkt_prepare(Kkt *kkt); /* the last two */

/* The bytes that KktSize.bytes may come to. */
double kkt_room(const Kkt *kkt);

/* Whether a solve with this factor is within that room. */
bool kkt_fits(const Kkt *kkt);

/* kkt_new for dense data. It takes only d > 0 and known signs, and reports a lost pivot as
 * ERROR_PIVOT. */
Error kkt_new_dense(const Sparse *a, const Sparse *q, Resources resources, Kkt **kkt);

/* Gives a system on all of A and Q, and keeps owning it. */
typedef struct {
    Error (*lend)(const void *context, Kkt **whole);
    const void *context;
} KktLender;

/* kkt_new for an active set that changes little from one factorization to the next. It updates its factors
 * where that is cheaper. It analyses only what is not dropped, or borrows the whole system if that is nearly
 * all. So kkt_factor may allocate, kkt_size is that of the last factors, and the signs must be known. The
 * lender must outlive it. */
Error kkt_new_updating(const Sparse *a, const Sparse *q, KktForm wanted, const KktLender *lender,
                       Resources resources, Kkt **kkt);

/* Whether a factorization costs more than an analysis, so that it may pay to analyse a part anew. */
bool kkt_parts_pay(const Kkt *kkt);

void kkt_free(Kkt *kkt); /* accepts NULL */

/* Takes new values of A and Q, in the same pattern. Allocates nothing. */
void kkt_refresh(Kkt *kkt);

const KktSize *kkt_size(const Kkt *kkt);
const Products *kkt_products(const Kkt *kkt);

/* Modelled cost of all factorizations, solves and products so far, in the unit of LdlSize. */
double kkt_work(const Kkt *kkt);

/* With s the size of its row, a pivot is lost to rounding if it is below  lost * s,  or has the wrong sign.
 * If the signs are known, it becomes  replacement * s + floor.  If not, the factorization ends in
 * ERROR_PIVOT. */
typedef struct {
    bool signs_known; /* Q + diag(p) and diag(d) are definite */
    double lost;
    double replacement;
    double floor;
    const double *size; /* [n + m] s, only for KKT_AUGMENTED; NULL takes the diagonal of what is factored */
} PivotRule;

/* The rule for semidefinite Q, p >= 0 and d >= 0. */
extern const PivotRule KKT_QUASI_DEFINITE;

/* The rule for any symmetric Q and any p, with d > 0. K has n positive pivots exactly when
 * Q + diag(p) + A' diag(d)^-1 A  is definite. */
extern const PivotRule KKT_INDEFINITE;

/* Factors K for p[n] and d[m], which are read but not kept. Allocates nothing. After an error, no solve is
 * valid until a later call succeeds. */
Error kkt_factor(Kkt *kkt, const double *p, const double *d, const PivotRule *rule);

/* The inertia of the last factorization. A dropped column counts as positive, and a dropped row as negative.
 */
LdlInertia kkt_inertia(const Kkt *kkt);

/* Replaces v by the solution of K s = v with the last factorization. */
void kkt_solve(Kkt *kkt, double *v);

/* product = K v for the given diagonals, with zeros where they are KKT_DROPPED. */
void kkt_multiply(Kkt *kkt, const double *p, const double *d, const double *v, double *product);

/* Keeps a tolerance positive, and its square from underflowing. */
#define KKT_MIN_TOLERANCE 1e-100

/* The system and tolerances of iterative refinement. The diagonals may differ from those that were factored,
 * which is how a regularization is removed; the same entries must be KKT_DROPPED. */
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

/* kkt_solve_refined from an estimate in s that is zero where K is dropped. */
KktRefined kkt_refine(Kkt *kkt, const KktTarget *target, const double *rhs, double *s);

#endif
