/* The integers that address a matrix. */
#ifndef CQP_LINALG_INDEX_H
#define CQP_LINALG_INDEX_H

#include <stdint.h>

typedef int32_t Index;   /* a row or a column, or a count of them */
typedef int32_t Nonzero; /* a place among the entries of a sparse matrix, or a count of them */
typedef int64_t Offset;  /* the same in a factor, which may have more than 2^31 entries */

#endif
