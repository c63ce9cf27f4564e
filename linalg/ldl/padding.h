/* What a supernode costs, which decides how many zeros are worth storing to have fewer of them. */
#ifndef CQP_LINALG_LDL_PADDING_H
#define CQP_LINALG_LDL_PADDING_H

#include "linalg/ldl/blocks.h"

/* In flops of a wide update, over one factorization and the solves with it. */
static inline double supernode_cost(Index width, Index below)
{
    const double scatter_columns = 12.0; /* scattering an update costs as much as so many more columns */
    const double entry = 300.0;          /* that is stored */
    const double row = 400.0;
    const double bookkeeping = 4000.0;
    double w = width, h = below, diagonal = smaller(w, 0.5 * (w + BLOCK_MAX_WIDTH / 2.0));
    return h * h * (w + scatter_columns) + w * w * (h + w / 3.0) +
           entry * block_stride(width) * (h + diagonal + 1.0) + row * h + bookkeeping;
}

#endif
