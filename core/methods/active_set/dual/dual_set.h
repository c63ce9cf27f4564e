/* Goldfarb and Idnani's dual active-set method, with dense factors, for a convex QP. It needs no scaling and
 * no start. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_DUAL_DUAL_SET_H
#define CQP_CORE_METHODS_ACTIVE_SET_DUAL_DUAL_SET_H

#include "core/model/point.h"
#include "core/model/result.h"

typedef struct DualSet DualSet;

/* It lives in the arena, and is NULL if that has no room. The problem must outlive it. */
DualSet *dual_set_new(const Problem *problem, Arena *arena);

/* An iteration adds a side, drops one, or corrects the point. A call ends after about so many, once the side
 * under way is added, and the next goes on. It stalls on a problem without a solution. */
MethodResult dual_set_solve(DualSet *set, long iterations);

typedef struct {
    double primal, dual; /* the largest residuals */
    double objective;
    int active;
} DualSetReport;

DualSetReport dual_set_report(DualSet *set);

void dual_set_get_point(const DualSet *set, Point *point);

#endif
