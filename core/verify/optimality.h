/* The measures behind `optimal`, in compensated arithmetic. */
#ifndef CQP_CORE_VERIFY_OPTIMALITY_H
#define CQP_CORE_VERIFY_OPTIMALITY_H

#include "core/model/measures.h"
#include "core/model/point.h"
#include "linalg/system/arena.h"
#include "linalg/vector.h"

/* Room to measure points of one problem. After a measurement, `activity` holds Ax. */
typedef struct {
    const Problem *problem;
    double *activity; /* [m] */
    Sum *sums;        /* [m] */
    double *usable_y; /* [m] */
} Evaluator;

/* Takes its arrays from the arena, whose `failed` tells whether that worked. */
Evaluator evaluator_new(const Problem *problem, Arena *arena);

/* Sets evaluator->activity = Ax. */
void evaluator_activity(const Evaluator *evaluator, const double *x);

/* A multiplier that points at an infinite side counts as zero. */
double usable_multiplier(double multiplier, double lo, double up);

/* A point that is not finite has infinite measures. */
Measures optimality_measure(const Evaluator *evaluator, const Point *point);

#endif
