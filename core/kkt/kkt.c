#include "core/kkt/backend.h"

#include <stdlib.h>

/* The replacement is enough to keep the noise of a lost pivot from spreading, and little enough for
 * refinement to make up for. */
const PivotRule KKT_QUASI_DEFINITE = {.signs_known = true, .lost = 1e-16, .replacement = 1e-8, .floor = 1e-7};
const PivotRule KKT_INDEFINITE = {.signs_known = false, .lost = 1e-16};

static Kkt *create(const Sparse *a, const Sparse *q)
{
    Kkt *kkt = calloc(1, sizeof *kkt);
    if (kkt)
        *kkt = (Kkt){.n = a->cols, .m = a->rows, .a = a, .q = q && sparse_count(q) > 0 ? q : NULL};
    return kkt;
}

/* After the back end, whose analysis has its own peak of memory. */
static Error complete(Kkt **result, Error error)
{
    Kkt *kkt = *result;
    if (!error) {
        size_t length = (size_t)kkt->n + kkt->m;
        kkt->dropped = arena_unset(&kkt->arena, length, sizeof(Index));
        kkt->krylov = krylov_new(length, &kkt->arena);
        error = kkt->arena.failed ? ERROR_MEMORY : ERROR_NONE;
    }
    if (error) {
        kkt_free(kkt);
        *result = NULL;
    }
    return error;
}

Error kkt_new(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, Kkt **kkt)
{
    *kkt = create(a, q);
    return complete(kkt, *kkt ? sparse_backend_init(*kkt, wanted, resources) : ERROR_MEMORY);
}

Error kkt_new_dense(const Sparse *a, const Sparse *q, Resources resources, Kkt **kkt)
{
    *kkt = create(a, q);
    return complete(kkt, *kkt ? dense_backend_init(*kkt, resources) : ERROR_MEMORY);
}

void kkt_free(Kkt *kkt)
{
    if (!kkt)
        return;
    if (kkt->state)
        kkt->backend->free(kkt->state);
    arena_free(&kkt->arena);
    free(kkt);
}

void kkt_refresh(Kkt *kkt)
{
    kkt->inertia = (LdlInertia){0};
    kkt->backend->refresh(kkt->state);
}

const KktSize *kkt_size(const Kkt *kkt)
{
    return &kkt->size;
}

double kkt_work(const Kkt *kkt)
{
    return kkt->work;
}

LdlInertia kkt_inertia(const Kkt *kkt)
{
    return kkt->inertia;
}

Error kkt_factor(Kkt *kkt, const double *p, const double *d, const PivotRule *rule)
{
    kkt->dropped_count = 0;
    for (Index j = 0; j < kkt->n; j++)
        if (p[j] == KKT_DROPPED)
            kkt->dropped[kkt->dropped_count++] = j;
    for (Index i = 0; i < kkt->m; i++)
        if (d[i] == KKT_DROPPED)
            kkt->dropped[kkt->dropped_count++] = kkt->n + i;
    kkt->work += kkt->size.ldl.factor_cost;
    return kkt->backend->factor(kkt->state, p, d, rule, &kkt->inertia);
}

void kkt_solve(Kkt *kkt, double *v)
{
    kkt_clear_dropped(kkt, v);
    kkt->backend->solve(kkt->state, v);
    kkt_clear_dropped(kkt, v);
    kkt->work += kkt->size.ldl.solve_cost;
}

void kkt_multiply(Kkt *kkt, const double *p, const double *d, const double *v, double *product)
{
    const Sparse *a = kkt->a, *q = kkt->q;
    const double *v_rows = v + kkt->n;
    double *rows = product + kkt->n;
    for (Index i = 0; i < kkt->m; i++)
        rows[i] = -d[i] * v_rows[i];
    for (Index j = 0; j < kkt->n; j++) {
        double x = v[j], total = p[j] * x;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            total += a->value[k] * v_rows[a->index[k]];
            rows[a->index[k]] += a->value[k] * x;
        }
        product[j] = p[j] == KKT_DROPPED ? 0.0 : q ? total + sparse_column_dot(q, j, v) : total;
    }
    for (Index i = 0; i < kkt->m; i++)
        if (d[i] == KKT_DROPPED)
            rows[i] = 0.0;
    kkt->work += kkt->size.refine_cost;
}
