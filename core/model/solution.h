/* How a solve ended. */
#ifndef CQP_CORE_MODEL_SOLUTION_H
#define CQP_CORE_MODEL_SOLUTION_H

#include "core/model/measures.h"
#include "core/model/point.h"
#include "core/model/result.h"

#include <stddef.h>

typedef enum {
    STATUS_OPTIMAL,
    STATUS_LOCAL_OPTIMAL,
    STATUS_ERROR,
    STATUS_INPUT_ERROR,
    STATUS_INFEASIBLE,
    STATUS_UNBOUNDED,
    STATUS_TIME_LIMIT,
    STATUS_ITERATION_LIMIT,
    STATUS_INACCURATE,
    STATUS_UNSUPPORTED,
    STATUS_INTERRUPTED,
    STATUS_COUNT,
} Status;

/* Where a column or row of an exactly complementary solution lies. Equal sides count as the one that the
 * multiplier points at. */
typedef enum {
    SIDE_LOWER = -1,
    SIDE_BETWEEN = 0,
    SIDE_UPPER = 1,
} Side;

enum {
    MESSAGE_SIZE = 320,
    MAX_PLAN_STEPS = 28
};

/* A step of the plan that has run. Its ending is converged, infeasible or unbounded only with a claim. */
typedef struct {
    const char *name; /* a static string */
    bool is_fallback;
    MethodResult result; /* only the simplex method counts its work */
} StepRecord;

/* {0} may be freed. */
typedef struct {
    Status status;
    Error error;        /* behind STATUS_ERROR */
    Point point;        /* x is NULL if there is none; when infeasible, y and z are the Farkas ray */
    double *activity;   /* [m] Ax, whenever there is a point */
    double *ray;        /* [n] when unbounded, else NULL */
    signed char *side;  /* [n + m] a Side for each column, then each row, after a crossover; else NULL */
    signed char *basis; /* [n + m] if the point is an optimal vertex of an LP (basis.h); else NULL */
    /* [2 (n + m)] if asked for, with a basis: from where to where each cost, and then each row's side, can
     * move alone while the basis stays optimal. */
    double *ranges;
    Measures measures; /* of the point */
    long iterations;   /* of every step, but for trials that lost */
    int analyses;      /* of the pattern of the KKT system, that could not be taken from an earlier solve */
    bool was_searched; /* for a discrete problem; only then are the next two set */
    double bound;      /* no solution has a lower objective */
    long nodes;
    const char *method; /* the method that found the point; a static string */
    StepRecord steps[MAX_PLAN_STEPS];
    int step_count;
    char message[MESSAGE_SIZE]; /* why the status is what it is; may be empty */
} Solution;

/* STATUS_ERROR, with the error in words. */
Solution solution_of_error(Error error, const char *method);

void solution_free(Solution *solution);

/* Frees the basis, with the sides and the ranges. */
void solution_drop_basis(Solution *solution);

/* The word for a status in every file and message, such as "time_limit". */
const char *status_name(Status status);

/* The status with this word in any case, or STATUS_COUNT. */
Status status_named(const char *word, size_t length);

/* Whether the status is a verified claim: optimal, local_optimal, infeasible or unbounded. */
bool status_is_proven(Status status);

#endif
