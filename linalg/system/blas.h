/* Access to OpenBLAS, which also holds LAPACK, from any number of solvers and threads. OpenBLAS may be a
 * serial or a threaded build. */
#ifndef CQP_LINALG_SYSTEM_BLAS_H
#define CQP_LINALG_SYSTEM_BLAS_H

#include "linalg/error.h"

#include <stdbool.h>

/* Whether several threads can be in OpenBLAS at once. If not, they take turns. */
bool blas_is_concurrent(void);

/* Call before so many threads use BLAS or LAPACK; later calls cost little. OpenBLAS maps a large work buffer
 * on first use and retries for ever if it cannot, so this secures the buffers first. It may secure fewer than
 * asked, and returns ERROR_MEMORY only if it has none. */
Error blas_reserve(int threads);

/* Every call of OpenBLAS goes through this. It waits until a buffer is free, and keeps the call on its
 * thread. */
#define BLAS_CALL(call) (blas_enter(), (call), blas_leave())
void blas_enter(void);
void blas_leave(void);

#endif
