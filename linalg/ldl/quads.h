/* Small operations on vectors of four, for the kernels. They take pointers, since a vector argument would
 * depend on the instructions. */
#ifndef CQP_LINALG_LDL_QUADS_H
#define CQP_LINALG_LDL_QUADS_H

#include "linalg/simd.h"

#define QUAD_AT(p) (*(Quad *)(p))
#define UNROLLED _Pragma("GCC unroll 8")

SIMD_INLINE void quads_transpose(Quad *q)
{
    Quad a = {q[0][0], q[1][0], q[0][2], q[1][2]}, b = {q[0][1], q[1][1], q[0][3], q[1][3]};
    Quad c = {q[2][0], q[3][0], q[2][2], q[3][2]}, d = {q[2][1], q[3][1], q[2][3], q[3][3]};
    q[0] = (Quad){a[0], a[1], c[0], c[1]};
    q[1] = (Quad){b[0], b[1], d[0], d[1]};
    q[2] = (Quad){a[2], a[3], c[2], c[3]};
    q[3] = (Quad){b[2], b[3], d[2], d[3]};
}

SIMD_INLINE double quad_sum(const Quad *q)
{
    return ((*q)[0] + (*q)[2]) + ((*q)[1] + (*q)[3]);
}

#endif
