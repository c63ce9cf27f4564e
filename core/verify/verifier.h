/* The one definition of each claim. The solver and `cqp check` both ask here, about the original model.
 * Nothing here changes a point or a ray, or factors a matrix. docs/verification.md has the formulas. */
#ifndef CQP_CORE_VERIFY_VERIFIER_H
#define CQP_CORE_VERIFY_VERIFIER_H

#include "core/model/measures.h"
#include "core/model/point.h"
#include "core/verify/floors.h"
#include "linalg/extended.h"

/* Reduced accuracy is the same test with this many times the backward error. */
#define REDUCED_ACCURACY 100.0

/* The backward error that a ray may have, at any tolerance: the rounding of data with 15 digits. */
#define RAY_ROUNDING 2e-14

typedef struct {
    double relative;
    double absolute;  /* 0 for none */
    double precision; /* of the point's numbers, if they were written with few digits; else 0 */
} Tolerances;

/* The verifier of one problem. */
typedef struct {
    const Problem *problem;
    Tolerances tolerances;
    Floors floors;
    Dot *rows;          /* [m] workspace; it is left with Ax, for the last point */
    double *y;          /* [m] workspace */
    double *per_row;    /* [2 m] workspace */
    double *per_column; /* [2 n] workspace */
} Verifier;

/* Takes its arrays from the arena. False if that has failed. */
bool verifier_init(Verifier *verifier, const Problem *problem, Tolerances tolerances, Arena *arena);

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
    TEST_UNMET_COST,
    TEST_UNMET_SIDE,
    TEST_NOISE_WORTH,
    TEST_FARKAS_RAY,
    TEST_DESCENT_RAY,
    TEST_RAY_GAIN,
    TEST_DISCRETENESS,
    TEST_KINDS
} TestKind;

/* A claim needs  value <= limit;  or for reduced accuracy,  value <= reduced_limit. */
typedef struct {
    TestKind kind;
    double value, limit, reduced_limit;
    Index place; /* column j, or n + i for row i, that sets the value; or -1 */
} Test;

typedef enum {
    ACCURACY_NONE,
    ACCURACY_REDUCED,
    ACCURACY_FULL,
} Accuracy;

typedef struct {
    Accuracy accuracy;
    bool needs_floor; /* else the backward error in the measures has none */
    double room;      /* what the objective error leaves of its limit */
    double excess;    /* the largest value over its limit */
    Test tests[TEST_KINDS];
    int test_count;
    Measures measures; /* of the point; of a ray, only the backward error */
} Verdict;

void verdict_add(Verdict *verdict, Test test);

/* The KKT conditions. They prove `optimal` if the objective is convex; else see core/curvature. */
Verdict verify_first_order(const Verifier *verifier, const Point *point);

/* The rows and bounds alone. */
Verdict verify_feasible(const Verifier *verifier, const Point *point);

/* `infeasible`, by the y and z of a Farkas ray. Any will do if the sides of a row or column cross. */
Verdict verify_infeasible(const Verifier *verifier, const Point *ray);

/* That no row or bound stops the given d[n], and  Qd = 0 and c'd < 0,  or  d'Qd < 0.  If x[n] is not NULL,
 * also d'Qd = 0 and (Qx + c)'d < 0,  which proves descent from that point alone. */
Verdict verify_descent(const Verifier *verifier, const double *x, const double *given);

/* At most 1 if d descends in one of the last two ways. rounding[m] is that of the inexact rows, or NULL. */
double curved_descent_in_doubt(const Problem *problem, const double *x, const double *d,
                               const double *rounding);

/* `unbounded`, by a feasible point whose multipliers are zero, and a ray of descent from it. */
Verdict verify_unbounded(const Verifier *verifier, const Point *point, bool convex, const double *d);

#endif
