#include "linalg/dense/small.h"

#include "linalg/simd.h"

Dense small_new(Arena *arena, int rows, int cols)
{
    int stride = rows > 0 ? rows : 1;
    return (Dense){rows, cols, stride, arena_doubles(arena, (size_t)stride * (size_t)cols)};
}

SIMD_PROCEDURE(small_add_product, (Dense a, const double *v, double *y), (a, v, y))
{
    double *restrict sum = y;
    int j = 0;
    for (; j + 4 <= a.cols; j += 4) {
        const double *first = dense_column(a, j), *second = first + a.stride, *third = second + a.stride,
                     *fourth = third + a.stride;
        double f = v[j], g = v[j + 1], h = v[j + 2], k = v[j + 3];
        if (f == 0.0 && g == 0.0 && h == 0.0 && k == 0.0)
            continue;
        for (int i = 0; i < a.rows; i++)
            sum[i] = sum[i] + f * first[i] + g * second[i] + h * third[i] + k * fourth[i];
    }
    for (; j < a.cols; j++)
        vector_add_scaled(a.rows, sum, v[j], dense_column(a, j));
}

void small_multiply_transposed(Dense a, const double *v, double *y)
{
    for (int j = 0; j < a.cols; j++)
        y[j] = vector_dot(a.rows, dense_column(a, j), v);
}

void small_add_outer(Dense a, const double *u, const double *v)
{
    for (int j = 0; j < a.cols; j++)
        if (v[j] != 0.0)
            vector_add_scaled(a.rows, dense_column(a, j), v[j], u);
}

double small_reduce_column(Dense l, int j, double *row)
{
    for (int k = 0; k < j; k++)
        row[k] = -*dense_at(l, j, k);
    small_add_product(dense_block(l, j, 0, l.rows - j, j), row, dense_at(l, j, j));
    return *dense_at(l, j, j);
}
