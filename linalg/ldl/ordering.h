/* Fill-reducing orders of a symmetric matrix, given by its upper triangle. Row order[k] comes k-th. */
#ifndef CQP_LINALG_LDL_ORDERING_H
#define CQP_LINALG_LDL_ORDERING_H

#include "linalg/sparse.h"
#include "linalg/system/deadline.h"

/* The size of L: its entries below the diagonal, and the sum of its squared column counts. */
typedef struct {
    double entries, flops;
} Fill;

/* The fill is AMD's own estimate, which errs a little on the high side. */
Error ordering_amd(const Sparse *upper, const Deadline *deadline, Index *order, Fill *fill);

Error ordering_metis(const Sparse *upper, const Deadline *deadline, Index *order);

#endif
