#include "linalg/dense/eigen.h"

#include "linalg/dense/lapack.h"
#include "linalg/vector.h"

#include <math.h>

Eigen eigen_new(Arena *arena, int n)
{
    int work_size = LAPACK_WORK_COLUMNS * (n + 1);
    return (Eigen){.values = arena_doubles(arena, n),
                   .work = arena_doubles(arena, work_size),
                   .support = arena_ints(arena, 2 * n + 2),
                   .int_work = arena_ints(arena, work_size),
                   .work_size = work_size};
}

/* The `count` smallest eigenvalues, into eigen->values, and their vectors if there is a place for them. */
static Error find_smallest(const Eigen *eigen, Dense a, int count, Dense vectors)
{
    for (int j = 0; j < a.cols; j++)
        if (!vector_is_finite(a.rows - j, dense_at(a, j, j)))
            return ERROR_PIVOT;
    int first = 1, found = 0, info = 0;
    double unused = 0.0;
    BLAS_CALL(dsyevr_(vectors.value ? "V" : "N", "I", "L", &a.rows, a.value, &a.stride, &unused, &unused,
                      &first, &count, &unused, &found, eigen->values, vectors.value, &vectors.stride,
                      eigen->support, eigen->work, &eigen->work_size, eigen->int_work, &eigen->work_size,
                      &info, 1, 1, 1));
    return info == 0 && found == count ? ERROR_NONE : ERROR_PIVOT;
}

Error eigen_smallest(const Eigen *eigen, Dense a, double *value, double *vector)
{
    *value = INFINITY;
    if (a.rows == 0)
        return ERROR_NONE;
    Error error = find_smallest(eigen, a, 1, (Dense){a.rows, 1, a.rows, vector});
    if (!error)
        *value = eigen->values[0];
    return error;
}

Error eigen_decompose(const Eigen *eigen, Dense a, double *values, Dense vectors)
{
    Error error = a.rows > 0 ? find_smallest(eigen, a, a.rows, vectors) : ERROR_NONE;
    if (!error)
        vector_copy(a.rows, values, eigen->values);
    return error;
}
