/* The rays that a tableau shows, handed to the verifier. Both return whether the claim holds. */
#ifndef CQP_CORE_METHODS_SIMPLEX_RAYS_H
#define CQP_CORE_METHODS_SIMPLEX_RAYS_H

#include "core/methods/simplex/tableau.h"

/* For t->rho, if nothing can remove the excess of the variable at this position over its bound. */
bool offer_infeasible_row(Tableau *t, Index position, double excess);

/* For t->column, if nothing stops its variable in this direction. */
bool offer_endless_column(Tableau *t, Index k, double direction);

#endif
