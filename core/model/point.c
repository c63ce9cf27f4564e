#include "core/model/point.h"

#include "linalg/vector.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static int length(const Point *point)
{
    return point->m + 2 * point->n;
}

Error point_init(Point *point, Index m, Index n)
{
    *point = (Point){0};
    if (m + 2L * n >= INT_MAX)
        return ERROR_TOO_LARGE;
    double *all = vector_new(m + 2 * n, 0.0);
    if (!all)
        return ERROR_MEMORY;
    *point = (Point){.m = m, .n = n, .x = all, .y = all + n, .z = all + n + m};
    return ERROR_NONE;
}

Point point_in(Arena *arena, Index m, Index n)
{
    double *x = arena_doubles(arena, 2 * (size_t)n + m);
    return x ? (Point){m, n, x, x + n, x + n + m} : (Point){0};
}

void point_copy(Point *to, const Point *from)
{
    vector_copy(length(from), to->x, from->x);
}

void point_clear(Point *point)
{
    vector_fill(length(point), point->x, 0.0);
}

bool point_is_finite(const Point *point)
{
    return vector_is_finite(length(point), point->x);
}

static double root_mean_square(Index n, const double *v)
{
    return n > 0 ? vector_norm_2(n, v) / sqrt(n) : 0.0;
}

double point_balance(const Point *point)
{
    const double least_size = 1e-3;
    return (root_mean_square(point->m, point->y) + root_mean_square(point->n, point->z) + least_size) /
           (root_mean_square(point->n, point->x) + least_size);
}

void point_free(Point *point)
{
    free(point->x);
    *point = (Point){0};
}
