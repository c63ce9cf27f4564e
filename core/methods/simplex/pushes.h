/* From an optimal point to a basis that is optimal but for rounding (Megiddo; Bixby and Saltzman). */
#ifndef CQP_CORE_METHODS_SIMPLEX_PUSHES_H
#define CQP_CORE_METHODS_SIMPLEX_PUSHES_H

#include "core/methods/simplex/progress.h"

/* For a tableau without a basis. It leaves the problem's own bounds and costs. */
void push_to_basis(Progress *progress, const Point *point);

/* Moves every nonbasic variable that is not at a bound to one, or into the basis. One that nothing stops
 * either way goes to zero. */
void push_values(Progress *progress);

#endif
