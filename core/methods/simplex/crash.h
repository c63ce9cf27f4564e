/* A first basis. */
#ifndef CQP_CORE_METHODS_SIMPLEX_CRASH_H
#define CQP_CORE_METHODS_SIMPLEX_CRASH_H

#include "core/methods/simplex/tableau.h"

/* For a tableau without a basis. */
void crash_basis(Tableau *t);

#endif
