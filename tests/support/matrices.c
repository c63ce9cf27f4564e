#include "tests/support/matrices.h"

#include "linalg/vector.h"

#include <check.h>
#include <math.h>

Dense matrix_zero(Arena *arena, int rows, int cols)
{
    Dense a = dense_new(arena, rows, cols);
    ck_assert(!arena->failed);
    return a;
}

Dense matrix_random(Arena *arena, Random *random, int rows, int cols)
{
    Dense a = matrix_zero(arena, rows, cols);
    for (int j = 0; j < cols; j++)
        for (int i = 0; i < rows; i++)
            *dense_at(a, i, j) = random_normal(random);
    return a;
}

Dense matrix_copy(Arena *arena, Dense a)
{
    Dense copy = matrix_zero(arena, a.rows, a.cols);
    dense_copy(copy, a);
    return copy;
}

static double entry(Dense a, DenseOp op, int i, int j)
{
    return op == DENSE_PLAIN ? *dense_at(a, i, j) : *dense_at(a, j, i);
}

Dense matrix_product(Arena *arena, Dense a, DenseOp a_op, Dense b, DenseOp b_op)
{
    int inner = a_op == DENSE_PLAIN ? a.cols : a.rows;
    Dense c = matrix_zero(arena, a.rows + a.cols - inner, b.rows + b.cols - inner);
    for (int j = 0; j < c.cols; j++)
        for (int k = 0; k < inner; k++)
            for (int i = 0; i < c.rows; i++)
                *dense_at(c, i, j) += entry(a, a_op, i, k) * entry(b, b_op, k, j);
    return c;
}

Dense matrix_lower(Arena *arena, Dense a)
{
    Dense lower = matrix_copy(arena, a);
    for (int j = 0; j < a.cols; j++)
        for (int i = 0; i < j && i < a.rows; i++)
            *dense_at(lower, i, j) = 0.0;
    return lower;
}

Dense matrix_upper(Arena *arena, Dense a)
{
    Dense upper = matrix_copy(arena, a);
    for (int j = 0; j < a.cols; j++)
        for (int i = j + 1; i < a.rows; i++)
            *dense_at(upper, i, j) = 0.0;
    return upper;
}

double matrix_distance(Dense a, Dense b)
{
    ck_assert(a.rows == b.rows && a.cols == b.cols);
    double distance = 0.0;
    for (int j = 0; j < a.cols; j++)
        for (int i = 0; i < a.rows; i++) {
            double difference = fabs(*dense_at(a, i, j) - *dense_at(b, i, j));
            distance = larger(distance, isnan(difference) ? INFINITY : difference);
        }
    return distance;
}

double matrix_orthogonality_error(Arena *arena, Dense q)
{
    Dense identity = matrix_zero(arena, q.cols, q.cols);
    dense_set_identity(identity);
    return matrix_distance(matrix_product(arena, q, DENSE_TRANSPOSED, q, DENSE_PLAIN), identity);
}
