#include "core/curvature/optimum.h"

#include "core/curvature/global.h"
#include "core/curvature/second_order.h"

Error optimum_classify(const CurvatureTest *test, const Point *point, double room, Optimum *optimum,
                       double *direction)
{
    bool global = test->convexity == CONVEX, local = false, nearly = test->convexity == NEARLY_CONVEX;
    Error error = nearly ? global_test(test->problem, point, room, test->resources, &global) : ERROR_NONE;
    if (!error && !global)
        error = second_order_test(&(SecondOrderTest){test->problem, test->tol, nearly, test->resources},
                                  point, &local, direction);
    *optimum = global ? OPTIMUM_GLOBAL : local ? OPTIMUM_LOCAL : OPTIMUM_NONE;
    return error;
}
