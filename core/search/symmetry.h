/* Breaks the symmetry of a linear problem by Schreier-Sims cuts (Salvagnin, 2018). Some optimum has a leading
 * column at the largest value of its orbit. The same then holds for a next leader, among the permutations
 * that leave the first in place, and so on. */
#ifndef CQP_CORE_SEARCH_SYMMETRY_H
#define CQP_CORE_SEARCH_SYMMETRY_H

#include "core/search/mip.h"

/* Appends the rows, and adds its work to *work. */
Error symmetry_break(Mip *mip, double *work);

#endif
