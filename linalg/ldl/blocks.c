#include "linalg/ldl/blocks.h"

#include "linalg/ldl/tiles/tiles.h"
#include "linalg/simd.h"
#include "linalg/system/blas.h"

#include <cblas.h>
#include <string.h>
#include <strings.h>

/* From this size on, dgemm makes up for its call, its packing and a separate scatter. */
enum {
    BLAS_DEPTH = 96,
    BLAS_COLUMNS = 96,
    BLAS_ROWS = 512
};

/* From this size on, the tiles of AVX-512 are mostly full. */
enum {
    WIDE_DEPTH = 6,
    WIDE_COLUMNS = 6,
    WIDE_ROWS = 16
};

static void update_by_one_column(const BlockUpdate *u)
{
    for (int j = 0; j < u->columns; j++) {
        double *target = u->target + u->place[j] * u->target_stride, factor = u->l[j] * u->d[0];
        for (int i = j; i < u->rows; i++)
            target[u->place[i]] -= u->l[i] * factor;
    }
}

static void update_by_dgemm(const BlockUpdate *u, double *work)
{
    double *w = work, *product = work + (BLOCK_MAX_WIDTH + 32) * BLOCK_MAX_WIDTH;
    for (int k = 0; k < u->depth; k++)
        for (int j = 0; j < u->columns; j++)
            w[j + k * u->columns] = u->l[j + k * u->l_stride] * u->d[k];
    if (u->place[u->rows - 1] - u->place[0] == u->rows - 1) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, u->rows, u->columns, u->depth, -1.0, u->l,
                    (int)u->l_stride, w, u->columns, 1.0, u->target + u->place[0] * (u->target_stride + 1),
                    (int)u->target_stride);
        return;
    }
    for (int first = 0; first < u->rows; first += BLAS_ROWS) {
        int rows = u->rows - first < BLAS_ROWS ? u->rows - first : BLAS_ROWS;
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows, u->columns, u->depth, 1.0, u->l + first,
                    (int)u->l_stride, w, u->columns, 0.0, product, rows);
        for (int j = 0; j < u->columns; j++) {
            double *target = u->target + u->place[j] * u->target_stride;
            for (int i = 0; i < rows; i++)
                target[u->place[first + i]] -= product[i + j * rows];
        }
    }
}

bool block_wants_blas(void)
{
    /* An OpenBLAS that does not know the processor falls back on narrower vectors than the tiles have. */
    static const struct {
        const char *name;
        int lanes;
    } CORES[] = {{"Haswell", 4}, {"Zen", 4}, {"SkylakeX", 8}, {"Cooperlake", 8}, {"SapphireRapids", 8}};
    int lanes = 2;
    for (size_t k = 0; k < sizeof CORES / sizeof *CORES; k++)
        if (strcasecmp(openblas_get_corename(), CORES[k].name) == 0)
            lanes = CORES[k].lanes;
    return lanes >= simd_width();
}

void block_update(const BlockUpdate *update, bool blas, double *work)
{
    int lanes = simd_width();
    if (update->depth == 1 && (update->columns <= 2 || update->rows < 12))
        update_by_one_column(update);
    else if (blas && update->depth >= BLAS_DEPTH && update->columns >= BLAS_COLUMNS &&
             update->rows >= BLAS_ROWS)
        BLAS_CALL(update_by_dgemm(update, work));
    else if (lanes == 8 && update->depth >= WIDE_DEPTH && update->columns >= WIDE_COLUMNS &&
             update->rows >= WIDE_ROWS)
        tiles_update_8(update, work);
    else if (lanes >= 4)
        tiles_update_4(update, work);
    else
        tiles_update_2(update, work);
}

SIMD_INLINE void subtract(int rows, double *restrict v, double factor, const double *restrict u)
{
    int i = 0;
    for (; i + 4 <= rows; i += 4)
        *(Quad *)(v + i) -= *(const Quad *)(u + i) * factor;
    for (; i < rows; i++)
        v[i] -= u[i] * factor;
}

SIMD_PROCEDURE(block_subtract, (int rows, double *v, double factor, const double *u), (rows, v, factor, u))
{
    subtract(rows, v, factor, u);
}

SIMD_PROCEDURE(block_scale, (int rows, double *v, double factor), (rows, v, factor))
{
    int i = 0;
    for (; i + 4 <= rows; i += 4)
        *(Quad *)(v + i) *= factor;
    for (; i < rows; i++)
        v[i] *= factor;
}

/* The solves take `group` columns in one pass over the rows: four while they last, then the rest. */
SIMD_INLINE void forward_group(int height, const double *l, int j, const int group, double *v)
{
    const double *column = l + (size_t)j * height;
    double x[4];
#pragma GCC unroll 4
    for (int c = 0; c < group; c++) {
        x[c] = v[j + c];
#pragma GCC unroll 4
        for (int before = 0; before < c; before++)
            x[c] -= column[before * height + j + c] * x[before];
        v[j + c] = x[c];
    }
    for (int i = j + group; i < height; i += 4) {
        Quad sum = *(Quad *)(v + i);
#pragma GCC unroll 4
        for (int c = 0; c < group; c++)
            sum -= *(const Quad *)(column + c * height + i) * x[c];
        *(Quad *)(v + i) = sum;
    }
}

SIMD_PROCEDURE(block_forward,
               (int height, int width, const double *l, const int *row, double *x, double *work),
               (height, width, l, row, x, work))
{
    double *own = x + row[0];
    if (width <= 2) {
        double first = own[0], second = 0.0;
        if (width == 2) {
            own[1] -= l[1] * first;
            second = own[1];
        }
        const double *last = l + (width - 1) * height;
        for (int i = width; i < height; i++)
            x[row[i]] -= l[i] * first + last[i] * second;
        return;
    }
    memcpy(work, own, width * sizeof *work);
    memset(work + width, 0, (height - width + 4) * sizeof *work);
    int j = 0;
    for (; j + 4 <= width; j += 4)
        forward_group(height, l, j, 4, work);
    if (width - j == 3)
        forward_group(height, l, j, 3, work);
    else if (width - j == 2)
        forward_group(height, l, j, 2, work);
    else if (width - j == 1)
        forward_group(height, l, j, 1, work);
    memcpy(own, work, width * sizeof *work);
    for (int i = width; i < height; i++)
        x[row[i]] += work[i];
}

SIMD_INLINE void backward_group(int height, const double *l, int j, const int group, double *v)
{
    const double *column = l + (size_t)j * height;
    Quad sum[4] = {0};
    int i = height;
    for (; i - 4 >= j + group; i -= 4)
#pragma GCC unroll 4
        for (int c = 0; c < group; c++)
            sum[c] += *(const Quad *)(column + c * height + i - 4) * *(const Quad *)(v + i - 4);
    double x[4];
#pragma GCC unroll 4
    for (int c = 0; c < group; c++)
        x[c] = v[j + c] - ((sum[c][0] + sum[c][1]) + (sum[c][2] + sum[c][3]));
    while (i-- > j + group) {
#pragma GCC unroll 4
        for (int c = 0; c < group; c++)
            x[c] -= column[c * height + i] * v[i];
    }
#pragma GCC unroll 4
    for (int c = group - 1; c >= 0; c--) {
#pragma GCC unroll 4
        for (int after = c + 1; after < group; after++)
            x[c] -= column[c * height + j + after] * x[after];
        v[j + c] = x[c];
    }
}

SIMD_PROCEDURE(block_backward,
               (int height, int width, const double *l, const int *row, double *x, double *work),
               (height, width, l, row, x, work))
{
    double *own = x + row[0];
    if (width <= 2) {
        double first = 0.0, second = 0.0;
        const double *last = l + (width - 1) * height;
        for (int i = height - 1; i >= width; i--) {
            first += l[i] * x[row[i]];
            second += last[i] * x[row[i]];
        }
        if (width == 2) {
            own[1] -= second;
            first += l[1] * own[1];
        }
        own[0] -= first;
        return;
    }
    for (int i = 0; i < height; i++)
        work[i] = x[row[i]];
    int j = width - width % 4;
    if (width - j == 3)
        backward_group(height, l, j, 3, work);
    else if (width - j == 2)
        backward_group(height, l, j, 2, work);
    else if (width - j == 1)
        backward_group(height, l, j, 1, work);
    for (j -= 4; j >= 0; j -= 4)
        backward_group(height, l, j, 4, work);
    memcpy(own, work, width * sizeof *work);
}
