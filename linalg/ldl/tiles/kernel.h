/* An update that scatters as it multiplies, written once for any width of vector. Define TILE_LANES before
 * including this. A tile is three vectors of rows by TILE_LANES columns, and stays in registers. */
#ifndef CQP_LINALG_LDL_TILES_KERNEL_H
#define CQP_LINALG_LDL_TILES_KERNEL_H

#include "linalg/ldl/blocks.h"
#include "linalg/simd.h"

enum {
    TILE_ROWS = 3 * TILE_LANES
};

typedef double Lanes __attribute__((vector_size(8 * TILE_LANES), aligned(8), may_alias));

/* Subtracts one tile, `vectors` high, whose rows of L start at `l` and whose columns of D L' are in w. */
SIMD_INLINE void update_tile(const BlockUpdate *u, const double *l, size_t stride, const double *w, int i,
                             int j, const int vectors)
{
    Lanes sum[TILE_LANES][3] = {0};
    for (int k = 0; k < u->depth; k++, l += stride, w += TILE_LANES)
#pragma GCC unroll 8
        for (int c = 0; c < TILE_LANES; c++)
#pragma GCC unroll 3
            for (int q = 0; q < vectors; q++)
                sum[c][q] += ((const Lanes *)l)[q] * w[c];

    const int *place = u->place + i;
    int rows = u->rows - i, columns = u->columns - j;
    double *target[TILE_LANES];
    for (int c = 0; c < TILE_LANES; c++)
        target[c] = c < columns ? u->target + u->place[j + c] * u->target_stride : NULL;
#pragma GCC unroll 3
    for (int q = 0; q < vectors; q++, place += TILE_LANES, rows -= TILE_LANES) {
        if (rows >= TILE_LANES && place[TILE_LANES - 1] - place[0] == TILE_LANES - 1) {
#pragma GCC unroll 8
            for (int c = 0; c < TILE_LANES; c++)
                if (target[c])
                    *(Lanes *)(target[c] + place[0]) -= sum[c][q];
            continue;
        }
#pragma GCC unroll 8
        for (int c = 0; c < TILE_LANES; c++)
#pragma GCC unroll 8
            for (int r = 0; r < TILE_LANES; r++)
                if (r < rows && target[c])
                    target[c][place[r]] -= sum[c][q][r];
    }
}

SIMD_INLINE void update_by_tiles(const BlockUpdate *u, double *work)
{
    double *packed = work + (-(size_t)work & 63) / sizeof *work, *w = packed + TILE_ROWS * BLOCK_MAX_WIDTH;
    for (int k = 0; k < u->depth; k++)
        for (int j = 0; j < u->columns; j += TILE_LANES)
            *(Lanes *)(w + j * u->depth + k * TILE_LANES) =
                *(const Lanes *)(u->l + j + k * u->l_stride) * u->d[k];
    bool packs = u->columns > 3 * TILE_LANES && u->depth > 8;
    for (int i = 0; i < u->rows; i += TILE_ROWS) {
        for (int k = 0; packs && k < u->depth; k++) {
            const double *from = u->l + i + k * u->l_stride;
            for (int q = 0; q < 3; q++) {
                ((Lanes *)packed)[3 * k + q] = ((const Lanes *)from)[q];
                __builtin_prefetch(from + TILE_ROWS + (q + 1) * TILE_LANES - 1, 0, 2);
            }
        }
        const double *l = packs ? packed : u->l + i;
        size_t stride = packs ? TILE_ROWS : u->l_stride;
        for (int j = 0; j < u->columns && j < i + TILE_ROWS; j += TILE_LANES) {
            if (u->rows - i > TILE_LANES)
                update_tile(u, l, stride, w + j * u->depth, i, j, 3);
            else
                update_tile(u, l, stride, w + j * u->depth, i, j, 1);
        }
    }
}

#endif
