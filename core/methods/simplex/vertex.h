/* The basic solution as an answer. */
#ifndef CQP_CORE_METHODS_SIMPLEX_VERTEX_H
#define CQP_CORE_METHODS_SIMPLEX_VERTEX_H

#include "core/methods/simplex/tableau.h"

/* Refines the basic solution of the problem's own bounds and costs, in the tableau too. If it is then optimal
 * within the tolerance, or `anyway`, offers it with its basis and returns true. */
bool vertex_offer_if(Tableau *t, bool anyway);

/* Only refines it. */
void vertex_refine(Tableau *t);

/* Of a presolved problem: hands on the basis, for the whole model to start from. */
void vertex_hand_on(Tableau *t);

/* Remembers it as it stands, for a run that may end without a solution. */
void vertex_offer_estimate(Tableau *t);

#endif
