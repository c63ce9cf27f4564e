/* Access to OpenBLAS, which also holds LAPACK. Each call runs on the thread that makes it. */
#ifndef CQP_LINALG_SYSTEM_BLAS_H
#define CQP_LINALG_SYSTEM_BLAS_H

#include "linalg/error.h"

/* Call before so many threads use BLAS or LAPACK, from the main thread; later calls cost nothing. OpenBLAS
 * maps a large work buffer on first use and retries for ever if it cannot, so this secures the buffers first.
 * It may secure fewer than asked, and returns ERROR_MEMORY only if it has none. */
Error blas_reserve(int threads);

/* Around each call from one of several threads: waits until a buffer is free. */
void blas_enter(void);
void blas_leave(void);

#endif
