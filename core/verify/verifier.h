/* The one definition of each claim. The solver and `cqp check` both ask here, about the original model.
 * docs/verification.md has the formulas. */
#ifndef CQP_CORE_VERIFY_VERIFIER_H
#define CQP_CORE_VERIFY_VERIFIER_H

#include "core/prepare/convexity.h"
#include "core/verify/certificate.h"
#include "core/verify/optimality.h"

/* For the answers of other solvers, which stop at 1e-7. */
#define FOREIGN_TOLERANCE 1e-6

typedef struct {
    double relative;
    double absolute;  /* 0 for none */
    double precision; /* of the point's numbers, if they were written with few digits; else 0 */
} Tolerances;

/* {0} may be freed. */
typedef struct {
    const Problem *problem;
    Tolerances tolerances;
    Convexity convexity;
    Resources resources;
    Units units;
    Certifier certifier;
    Evaluator evaluator; /* its activity is Ax for the last point that was verified */
    double *direction;   /* [n] see Verdict.has_direction */
    Arena arena;
} Verifier;

/* What a verifier leaves to the next, for a problem with the same A and Q. Either may be NULL. */
typedef struct {
    ArenaStore *store;
    Scaling *scaling; /* see units_init */
} VerifierMemory;

/* `memory` may be NULL. Call verifier_free also after an error. */
Error verifier_init(Verifier *verifier, const Problem *problem, Tolerances tolerances, Convexity convexity,
                    Resources resources, const VerifierMemory *memory);
void verifier_free(Verifier *verifier);

typedef enum {
    TEST_PRIMAL,
    TEST_ABSOLUTE_PRIMAL,
    TEST_VIOLATION,
    TEST_DUAL,
    TEST_ABSOLUTE_DUAL,
    TEST_COLUMN_RESIDUAL,
    TEST_GAP,
    TEST_ABSOLUTE_GAP,
    TEST_OBJECTIVE_ERROR,
    TEST_REMOTENESS,
    TEST_FARKAS_RAY,
    TEST_FARKAS_ROUNDING,
    TEST_DESCENT_RAY,
    TEST_KINDS
} TestKind;

/* A claim needs  value <= limit. */
typedef struct {
    TestKind kind;
    double value;
    double limit;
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
    bool has_direction;  /* the second order fails along Verifier.direction: see second_order.h */
    bool only_close_ray; /* a Farkas ray is not clear, but meets STANDARD_CLOSE */
    Error error;         /* that kept a test from running; the claim then does not hold */
} Verdict;

/* How much is asked of a point. Each implies those after it. */
typedef enum {
    STANDARD_CLEAR, /* the solver stops */
    STANDARD_CLOSE, /* it looks harder, and claims the point when that grows dear or fails */
    STANDARD_FILE,  /* `cqp check`, which cannot look harder, finds no fault */
} Standard;

/* `optimal`; or for a problem that is not convex, `local_optimal`. Both that and a problem that is convex
 * only with the allowance add a second-order test. */
Verdict verify_solution(const Verifier *verifier, const Point *point, Standard standard);

/* The same without the second-order test, which costs factorizations. This proves nothing if that is due. */
Verdict verify_first_order(const Verifier *verifier, const Point *point, Standard standard);

/* The same by another standard, for the point that was verified last. */
Verdict verify_again(const Verifier *verifier, const Point *point, const Verdict *last, Standard standard);

/* Only the rows and bounds, for a point whose multipliers are unknown, and zero. */
Verdict verify_feasible(const Verifier *verifier, const Point *point, Standard standard);

/* The rest sharpen their rays in place: see certificate.h. */

/* `infeasible`, by the Farkas ray y[m], z[n]. But for a file, z is set from y. */
Verdict verify_infeasible(Verifier *verifier, double *y, double *z, Standard standard);

/* That the objective falls without end along d[n], from any feasible point. For y, see certificate.h. */
Verdict verify_descent(Verifier *verifier, const double *y, double *d);

/* `unbounded`, by a feasible point whose multipliers are zero, and a direction of endless descent from it. */
Verdict verify_unbounded(Verifier *verifier, const Point *point, double *d, Standard standard);

#endif
