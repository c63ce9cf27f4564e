/* Access to OpenBLAS, which also holds LAPACK, from any number of solvers and threads. OpenBLAS may be a
 * serial or a threaded build. */
#ifndef CQP_LINALG_SYSTEM_BLAS_H
#define CQP_LINALG_SYSTEM_BLAS_H

#include "linalg/error.h"

/* Call before BLAS or LAPACK is used; later calls cost little. OpenBLAS maps a large work buffer on first use
 * and retries for ever if it cannot, so this secures one first. */
Error blas_reserve(void);

/* Every call of OpenBLAS goes through this. It waits until a buffer is free, and keeps the call on its
 * thread. */
#define BLAS_CALL(call) (blas_enter(), (call), blas_leave())
void blas_enter(void);
void blas_leave(void);

#endif
