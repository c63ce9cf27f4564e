#include "linalg/extended.h"

SIMD_PROCEDURE(extended_multiply, (const Sparse *a, const double *x, Dot *rows), (a, x, rows))
{
    for (Index i = 0; i < a->rows; i++)
        rows[i] = (Dot){0};
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero k = a->start[j], end = x[j] != 0.0 ? a->start[j + 1] : 0; k < end; k++)
            dot_add(&rows[a->index[k]], a->value[k], x[j]);
}

void extended_round(Index count, const Dot *dots, double *values)
{
    for (Index i = 0; i < count; i++)
        values[i] = sum_value(dots[i].sum);
}
