/* Access to OpenBLAS, which also holds LAPACK. Each call runs on the thread that makes it. */
#ifndef CQP_LINALG_BLAS_H
#define CQP_LINALG_BLAS_H

#include "linalg/error.h"

/* Call before so many threads use BLAS or LAPACK at once, from the main thread; later calls cost nothing.
 * OpenBLAS maps a large work buffer on first use and retries for ever if it cannot, so this secures the
 * buffers or returns ERROR_MEMORY. */
Error blas_reserve(int threads);

#endif
