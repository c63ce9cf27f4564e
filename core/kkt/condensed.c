#include "core/kkt/condensed.h"

#include "core/kkt/kkt.h"
#include "linalg/dense/cholesky.h"

#include <math.h>

Condensed condensed_new(const Sparse *a, const Sparse *q, Arena *arena)
{
    Index n = a->cols, m = a->rows;
    return (Condensed){a,
                       q,
                       dense_new(arena, n, n),
                       dense_new(arena, n, m),
                       dense_new(arena, n, n),
                       arena_doubles(arena, m),
                       arena_ints(arena, n),
                       .packed = arena_doubles(arena, n)};
}

static Error form_sum(Condensed *condensed, const double *d, const Deadline *deadline)
{
    Index n = condensed->a->cols, count = 0;
    condensed->formed = false;
    dense_from_sparse(condensed->weighted, condensed->a, DENSE_TRANSPOSED);
    for (Index i = 0; i < condensed->a->rows; i++) {
        condensed->d[i] = d[i];
        if (d[i] >= KKT_DROPPED)
            continue;
        vector_copy(n, dense_column(condensed->weighted, count), dense_column(condensed->weighted, i));
        vector_scale(n, dense_column(condensed->weighted, count++), 1.0 / sqrt(d[i]));
    }
    if (condensed->q)
        dense_from_sparse(condensed->sum, condensed->q, DENSE_PLAIN);
    else
        dense_fill(condensed->sum, 0.0);
    Error error =
        dense_add_gram_until(condensed->sum, dense_block(condensed->weighted, 0, 0, n, count), deadline);
    condensed->formed = !error;
    return error;
}

static Dense factor_of(const Condensed *condensed)
{
    int count = condensed->kept_count;
    return (Dense){count, count, count > 0 ? count : 1, condensed->factor.value};
}

Error condensed_factor(Condensed *condensed, const double *p, const double *d, const Deadline *deadline)
{
    bool same = condensed->formed;
    for (Index i = 0; i < condensed->a->rows; i++)
        same = same && d[i] == condensed->d[i];
    Error error = same ? ERROR_NONE : form_sum(condensed, d, deadline);
    if (error)
        return error;
    condensed->kept_count = 0;
    for (Index j = 0; j < condensed->a->cols; j++)
        if (p[j] < KKT_DROPPED)
            condensed->kept[condensed->kept_count++] = j;
    Dense factor = factor_of(condensed);
    for (Index j = 0; j < factor.cols; j++) {
        const double *from = dense_column(condensed->sum, condensed->kept[j]);
        double *to = dense_column(factor, j);
        for (Index i = j; i < factor.rows; i++)
            to[i] = from[condensed->kept[i]];
        to[j] += p[condensed->kept[j]];
    }
    return cholesky_factor(factor, deadline);
}

void condensed_solve(const Condensed *condensed, double *v)
{
    const Sparse *a = condensed->a;
    double *rows = v + a->cols;
    for (Index i = 0; i < a->rows; i++)
        rows[i] /= condensed->d[i];
    for (int k = 0; k < condensed->kept_count; k++)
        condensed->packed[k] = v[condensed->kept[k]] + sparse_column_dot(a, condensed->kept[k], rows);
    cholesky_solve(factor_of(condensed), condensed->packed);
    for (Index i = 0; i < a->rows; i++)
        rows[i] *= -condensed->d[i];
    for (int k = 0; k < condensed->kept_count; k++) {
        v[condensed->kept[k]] = condensed->packed[k];
        sparse_add_column(a, condensed->kept[k], condensed->packed[k], rows);
    }
    for (Index i = 0; i < a->rows; i++)
        rows[i] /= condensed->d[i];
}
