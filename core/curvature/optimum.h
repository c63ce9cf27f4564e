/* What a point that meets the KKT conditions is, where the objective may not be convex. The solver and `cqp
 * check` both ask here. */
#ifndef CQP_CORE_CURVATURE_OPTIMUM_H
#define CQP_CORE_CURVATURE_OPTIMUM_H

#include "core/model/point.h"
#include "core/prepare/convexity.h"

typedef enum {
    OPTIMUM_NONE, /* a saddle or a maximum */
    OPTIMUM_LOCAL,
    OPTIMUM_GLOBAL,
} Optimum;

typedef struct {
    const Problem *problem;
    Convexity convexity;
    double tol;
    Resources resources;
} CurvatureTest;

/* A point is global if none is lower by more than `room`, beyond its first-order error. For `direction`, see
 * second_order_test. */
Error optimum_classify(const CurvatureTest *test, const Point *point, double room, Optimum *optimum,
                       double *direction);

#endif
