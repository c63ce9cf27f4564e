/* The back end for dense data: the Cholesky factor of  Q + diag(p) + A' diag(d)^-1 A  on the columns that are
 * not dropped. The product is formed again only when d changes. */
#include "core/kkt/backend.h"
#include "linalg/dense/cholesky.h"

#include <stdlib.h>

typedef struct {
    const Sparse *a, *q;
    const Deadline *deadline;
    Dense sum;      /* Q + A' diag(d)^-1 A */
    double *d;      /* that `sum` is for */
    bool formed;    /* whether it is for any */
    Dense weighted; /* room for rows of A, as columns */
    Dense factor;
    Index *kept; /* the columns that are not dropped */
    Index kept_count;
    double *packed; /* a vector on those */
    Arena arena;
} DenseBackend;

static Error form_sum(DenseBackend *backend, const double *d)
{
    Index n = backend->a->cols, count = 0;
    backend->formed = false;
    dense_from_sparse(backend->weighted, backend->a, DENSE_TRANSPOSED);
    for (Index i = 0; i < backend->a->rows; i++) {
        backend->d[i] = d[i];
        if (d[i] == KKT_DROPPED)
            continue;
        vector_copy(n, dense_column(backend->weighted, count), dense_column(backend->weighted, i));
        vector_scale(n, dense_column(backend->weighted, count++), 1.0 / sqrt(d[i]));
    }
    if (backend->q)
        dense_from_sparse(backend->sum, backend->q, DENSE_PLAIN);
    else
        dense_fill(backend->sum, 0.0);
    Error error =
        dense_add_gram_until(backend->sum, dense_block(backend->weighted, 0, 0, n, count), backend->deadline);
    backend->formed = !error;
    return error;
}

static Dense factor_of(const DenseBackend *backend)
{
    Index count = backend->kept_count;
    return (Dense){count, count, count > 0 ? count : 1, backend->factor.value};
}

static Error factor(void *state, const double *p, const double *d, const PivotRule *rule, LdlInertia *inertia)
{
    (void)rule;
    DenseBackend *backend = state;
    *inertia = (LdlInertia){.positive = backend->a->cols, .negative = backend->a->rows};
    bool same = backend->formed;
    for (Index i = 0; i < backend->a->rows; i++)
        same = same && d[i] == backend->d[i];
    Error error = same ? ERROR_NONE : form_sum(backend, d);
    if (error)
        return error;
    backend->kept_count = 0;
    for (Index j = 0; j < backend->a->cols; j++)
        if (p[j] != KKT_DROPPED)
            backend->kept[backend->kept_count++] = j;
    Dense l = factor_of(backend);
    for (Index j = 0; j < l.cols; j++) {
        const double *from = dense_column(backend->sum, backend->kept[j]);
        double *to = dense_column(l, j);
        for (Index i = j; i < l.rows; i++)
            to[i] = from[backend->kept[i]];
        to[j] += p[backend->kept[j]];
    }
    return cholesky_factor(l, backend->deadline);
}

static void solve(void *state, double *v)
{
    const DenseBackend *backend = state;
    const Sparse *a = backend->a;
    double *rows = v + a->cols;
    for (Index i = 0; i < a->rows; i++)
        rows[i] /= backend->d[i];
    for (Index k = 0; k < backend->kept_count; k++)
        backend->packed[k] = v[backend->kept[k]] + sparse_column_dot(a, backend->kept[k], rows);
    cholesky_solve(factor_of(backend), backend->packed);
    for (Index i = 0; i < a->rows; i++)
        rows[i] = backend->d[i] == KKT_DROPPED ? 0.0 : rows[i] * -backend->d[i];
    for (Index k = 0; k < backend->kept_count; k++) {
        v[backend->kept[k]] = backend->packed[k];
        sparse_add_column(a, backend->kept[k], backend->packed[k], rows);
    }
    for (Index i = 0; i < a->rows; i++)
        rows[i] /= backend->d[i];
}

static void refresh(void *state)
{
    DenseBackend *backend = state;
    backend->formed = false;
}

static void destroy(void *state)
{
    DenseBackend *backend = state;
    arena_free(&backend->arena);
    free(backend);
}

Error dense_backend_init(Kkt *kkt, Resources resources)
{
    static const KktBackend FUNCTIONS = {NULL, NULL, factor, solve, refresh, destroy};
    DenseBackend *backend = calloc(1, sizeof *backend);
    kkt->backend = &FUNCTIONS;
    kkt->state = backend;
    if (!backend)
        return ERROR_MEMORY;
    Index n = kkt->n, m = kkt->m;
    Arena *arena = &backend->arena;
    *backend = (DenseBackend){.a = kkt->a, .q = kkt->q, .deadline = resources.deadline};
    backend->sum = dense_new(arena, n, n);
    backend->d = arena_doubles(arena, m);
    backend->weighted = dense_new(arena, n, m);
    backend->factor = dense_new(arena, n, n);
    backend->kept = arena_ints(arena, n);
    backend->packed = arena_doubles(arena, n);
    return arena->failed ? ERROR_MEMORY : ERROR_NONE;
}
