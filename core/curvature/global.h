/* A proof that a KKT point is a global minimum although Q is not semidefinite. For any feasible x + s,
 *
 *     f(x + s) - f(x) = z's + y'As + s'Qs / 2.
 *
 * A column at a bound that can move by R has  z s >= |z| s^2 / R,  and so has a row; an equality has a's = 0.
 * Any column with a range may also spend a part e of the room in the objective. So the point is global if
 *
 *     H = Q + diag(2 |z| / R + 2 e / R^2) + A' diag(2 |y| / R) A
 *
 * is semidefinite. The ranges are those of the sides, narrowed by what each row alone implies. */
#ifndef CQP_CORE_CURVATURE_GLOBAL_H
#define CQP_CORE_CURVATURE_GLOBAL_H

#include "core/model/point.h"
#include "linalg/system/resources.h"

Error global_test(const Problem *problem, const Point *point, double room, Resources resources, bool *holds);

#endif
