/* The one definition of each claim. The solver and `cqp check` both ask here, about the original model. */
#ifndef CQP_CORE_VERIFY_VERIFIER_H
#define CQP_CORE_VERIFY_VERIFIER_H

#include "core/verify/optimality.h"
#include "linalg/system/resources.h"

/* The error that the solver allows a ray: see certificate.h. */
#define CERTIFICATE_TOLERANCE 1e-8

typedef struct {
    double relative;
    double absolute; /* 0 for none */
    double certificate;
} Tolerances;

typedef struct {
    const Problem *problem;
    Tolerances tolerances;
    bool convex;
    Resources resources;
    Evaluator evaluator; /* its activity is Ax for the last point that was verified */
    double *direction;   /* [n] see Verdict.has_direction */
} Verifier;

/* Takes its arrays from the arena, whose `failed` tells whether that worked. */
Verifier verifier_new(const Problem *problem, Tolerances tolerances, bool convex, Resources resources,
                      Arena *arena);

typedef enum {
    TEST_PRIMAL,
    TEST_ABSOLUTE_PRIMAL,
    TEST_DUAL,
    TEST_GAP,
    TEST_ABSOLUTE_DUAL,
    TEST_ABSOLUTE_GAP,
    TEST_OBJECTIVE_ERROR,
    TEST_SIDE_VIOLATION,
    TEST_FARKAS_RAY,
    TEST_DESCENT_RAY,
    TEST_KINDS
} TestKind;

/* A claim needs  value <= limit.  The solver goes on, while it has anything left to try, until  value <= aim.
 */
typedef struct {
    TestKind kind;
    double value;
    double limit;
    double aim;
    Index place; /* column j, or n + i for row i, that sets the value; or -1 */
} Test;

typedef enum {
    SECOND_ORDER_UNTESTED,
    SECOND_ORDER_HOLDS,
    SECOND_ORDER_FAILS,
} SecondOrder;

typedef struct {
    bool holds;
    double excess; /* the largest value over its limit */
    Test tests[TEST_KINDS];
    int test_count;
    Measures measures; /* of the point, if the claim has one */
    SecondOrder second_order;
    bool has_direction; /* the second order fails along Verifier.direction: see second_order.h */
    Error error;        /* that kept a test from running; the claim then does not hold */
} Verdict;

typedef enum {
    STANDARD_LIMIT,
    STANDARD_AIM,
} Standard;

/* `optimal`; or for a problem that is not convex, `local_optimal`, which adds the second-order test. */
Verdict verify_solution(const Verifier *verifier, const Point *point, Standard standard);

/* The same without the second-order test, which costs factorizations. This proves nothing if that is due. */
Verdict verify_first_order(const Verifier *verifier, const Point *point, Standard standard);

/* Only the rows and bounds, for a point whose multipliers are unknown, and zero. */
Verdict verify_feasible(const Verifier *verifier, const Point *point);

/* `infeasible`, by the Farkas ray y[m], z[n]. */
Verdict verify_infeasible(const Verifier *verifier, const double *y, const double *z);

/* That the objective falls without end along d[n], from any feasible point. */
Verdict verify_descent(const Verifier *verifier, const double *d);

/* `unbounded`, by such a direction and a feasible point whose multipliers are zero. */
Verdict verify_unbounded(const Verifier *verifier, const Point *point, const double *d);

#endif
