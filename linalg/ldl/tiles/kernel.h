/* An update that scatters as it multiplies, written once for any width of vector. A tile is three vectors of
 * rows by TILE_LANES columns, and stays in registers. Before including this, define
 *
 *     TILE_LANES              the doubles in a vector,
 *     TILE_TARGET             the instructions that it takes,
 *     TILE_LOAD_FIRST(p, n)   a vector of the 0 < n <= TILE_LANES doubles at p, and zeros. It reads no
 * others: past a panel lies one that another thread may be writing. */
#ifndef CQP_LINALG_LDL_TILES_KERNEL_H
#define CQP_LINALG_LDL_TILES_KERNEL_H

#include "linalg/ldl/blocks.h"
#include "linalg/simd.h"

enum {
    TILE_ROWS = 3 * TILE_LANES
};

typedef double Lanes __attribute__((vector_size(8 * TILE_LANES), aligned(8), may_alias));

#define TILE_INLINE TILE_TARGET SIMD_INLINE

/* The part of an update that one tile takes. */
typedef struct {
    int i, j;        /* its first row and column */
    const double *l; /* its rows of L */
    size_t stride;
    const double *w; /* its columns of D L' */
} Tile;

/* Vector q of a column that has `rows` rows in `vectors` vectors. */
TILE_INLINE Lanes load_rows(const double *column, const int q, const int vectors, const bool ragged, int rows)
{
    const double *at = column + q * TILE_LANES;
    return ragged && q == vectors - 1 ? (Lanes)TILE_LOAD_FIRST(at, rows - q * TILE_LANES)
                                      : *(const Lanes *)at;
}

/* Subtracts one tile, `vectors` high. If it is ragged, the last of them holds the last row of the update. */
TILE_INLINE void update_tile(const BlockUpdate *u, Tile tile, const int vectors, const bool ragged)
{
    int i = tile.i, j = tile.j;
    const double *l = tile.l, *w = tile.w;
    Lanes sum[TILE_LANES][3] = {0};
    for (int k = 0; k < u->depth; k++, l += tile.stride, w += TILE_LANES) {
        Lanes column[3];
#pragma GCC unroll 3
        for (int q = 0; q < vectors; q++)
            column[q] = load_rows(l, q, vectors, ragged, u->rows - i);
#pragma GCC unroll 8
        for (int c = 0; c < TILE_LANES; c++)
#pragma GCC unroll 3
            for (int q = 0; q < vectors; q++)
                sum[c][q] += column[q] * w[c];
    }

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

/* w = D L' on the columns of the update, in strips of TILE_LANES. */
TILE_INLINE void pack_columns(const BlockUpdate *u, double *w)
{
    int last = (u->columns - 1) / TILE_LANES * TILE_LANES;
    for (int k = 0; k < u->depth; k++) {
        const double *l = u->l + k * u->l_stride;
        double *strip = w + k * TILE_LANES;
        for (int j = 0; j < last; j += TILE_LANES)
            *(Lanes *)(strip + j * u->depth) = *(const Lanes *)(l + j) * u->d[k];
        *(Lanes *)(strip + last * u->depth) = (Lanes)TILE_LOAD_FIRST(l + last, u->columns - last) * u->d[k];
    }
}

/* Copies TILE_ROWS rows of L, from row i, side by side. */
TILE_INLINE void pack_rows(const BlockUpdate *u, int i, double *packed)
{
    for (int k = 0; k < u->depth; k++) {
        const double *from = u->l + i + k * u->l_stride;
        for (int q = 0; q < 3; q++) {
            ((Lanes *)packed)[3 * k + q] = ((const Lanes *)from)[q];
            __builtin_prefetch(from + TILE_ROWS + (q + 1) * TILE_LANES - 1, 0, 2);
        }
    }
}

TILE_INLINE void update_by_tiles(const BlockUpdate *u, double *work)
{
    double *packed = work + (-(size_t)work & 63) / sizeof *work;
    double *w = packed + TILE_ROWS * BLOCK_MAX_WIDTH;
    pack_columns(u, w);
    bool packs = u->columns > 3 * TILE_LANES && u->depth > 8;
    int i = 0;
    for (; i + TILE_ROWS <= u->rows; i += TILE_ROWS) {
        if (packs)
            pack_rows(u, i, packed);
        const double *l = packs ? packed : u->l + i;
        size_t stride = packs ? TILE_ROWS : u->l_stride;
        for (int j = 0; j < u->columns && j < i + TILE_ROWS; j += TILE_LANES)
            update_tile(u, (Tile){i, j, l, stride, w + j * u->depth}, 3, false);
    }
    for (int j = 0; i < u->rows && j < u->columns; j += TILE_LANES) {
        Tile tile = {i, j, u->l + i, u->l_stride, w + j * u->depth};
        if (u->rows - i > 2 * TILE_LANES)
            update_tile(u, tile, 3, true);
        else if (u->rows - i > TILE_LANES)
            update_tile(u, tile, 2, true);
        else
            update_tile(u, tile, 1, true);
    }
}

#endif
