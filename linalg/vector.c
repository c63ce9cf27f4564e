#include "linalg/vector.h"

#include "linalg/simd.h"
#include "linalg/system/pages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double *vector_new(Index n, double value)
{
    double *v = malloc(((size_t)n + 1) * sizeof *v);
    pages_prefer_huge(v, (size_t)n * sizeof *v);
    if (v)
        vector_fill(n, v, value);
    return v;
}

void vector_fill(Index n, double *v, double value)
{
    for (Index i = 0; i < n; i++)
        v[i] = value;
}

void vector_copy(Index n, double *to, const double *from)
{
    if (n > 0)
        memmove(to, from, (size_t)n * sizeof *to);
}

SIMD_PROCEDURE(vector_scale, (Index n, double *v, double factor), (n, v, factor))
{
    for (Index i = 0; i < n; i++)
        v[i] *= factor;
}

SIMD_PROCEDURE(vector_add_scaled, (Index n, double *y, double alpha, const double *x), (n, y, alpha, x))
{
    for (Index i = 0; i < n; i++)
        y[i] += alpha * x[i];
}

SIMD_PROCEDURE(vector_blend, (Index n, double *y, double weight, const double *x), (n, y, weight, x))
{
    for (Index i = 0; i < n; i++)
        y[i] = x[i] + weight * (y[i] - x[i]);
}

SIMD_FUNCTION(double, vector_dot, (Index n, const double *x, const double *y), (n, x, y))
{
    double part[SIMD_LANES] = {0};
    Index i = 0;
    for (; i + SIMD_LANES <= n; i += SIMD_LANES)
        FOR_LANES (k)
            part[k] += x[i + k] * y[i + k];
    for (; i < n; i++)
        part[0] += x[i] * y[i];
    return lanes_sum(part);
}

SIMD_FUNCTION(double, vector_norm_inf, (Index n, const double *v), (n, v))
{
    double part[SIMD_LANES] = {0};
    Index i = 0;
    for (; i + SIMD_LANES <= n; i += SIMD_LANES)
        FOR_LANES (k)
            part[k] = larger(fabs(v[i + k]), part[k]);
    for (; i < n; i++)
        part[0] = larger(fabs(v[i]), part[0]);
    return lanes_largest(part);
}

SIMD_FUNCTION(double, vector_least_product, (Index n, const double *x, const double *y), (n, x, y))
{
    double part[SIMD_LANES] = {0};
    Index i = 0;
    for (; i + SIMD_LANES <= n; i += SIMD_LANES)
        FOR_LANES (k)
            part[k] = smaller(x[i + k] * y[i + k], part[k]);
    for (; i < n; i++)
        part[0] = smaller(x[i] * y[i], part[0]);
    return lanes_least(part);
}

double vector_norm_2(Index n, const double *v)
{
    return sqrt(vector_dot(n, v, v));
}

bool vector_is_finite(Index n, const double *v)
{
    for (Index i = 0; i < n; i++)
        if (!isfinite(v[i]))
            return false;
    return true;
}
