#include "core/kkt/backend.h"

#include "linalg/simd.h"

#include <stdlib.h>

/* The replacement is enough to keep the noise of a lost pivot from spreading, and little enough for
 * refinement to make up for. */
const PivotRule KKT_QUASI_DEFINITE = {.signs_known = true, .lost = 1e-16, .replacement = 1e-8, .floor = 1e-7};
const PivotRule KKT_INDEFINITE = {.signs_known = false, .lost = 1e-16};

static Kkt *create(const Sparse *a, const Sparse *q, Resources resources)
{
    Kkt *kkt = calloc(1, sizeof *kkt);
    if (kkt)
        *kkt = (Kkt){.n = a->cols,
                     .m = a->rows,
                     .a = a,
                     .q = q && sparse_count(q) > 0 ? q : NULL,
                     .resources = resources};
    return kkt;
}

static Error keep_unless(Error error, Kkt **kkt)
{
    if (error) {
        kkt_free(*kkt);
        *kkt = NULL;
    }
    return error;
}

Error kkt_analyse(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, Kkt **kkt)
{
    *kkt = create(a, q, resources);
    return keep_unless(*kkt ? sparse_backend_init(*kkt, wanted, resources) : ERROR_MEMORY, kkt);
}

Error kkt_reorder(Kkt *kkt)
{
    Error error = kkt->is_ordered || !kkt->backend->reorder ? ERROR_NONE : kkt->backend->reorder(kkt);
    kkt->is_ordered = !error;
    return error;
}

double kkt_room(const Kkt *kkt)
{
    return resources_room(kkt->resources, kkt->size.ldl.bytes);
}

bool kkt_fits(const Kkt *kkt)
{
    return kkt->size.bytes <= kkt_room(kkt);
}

Error kkt_allocate(Kkt *kkt)
{
    if (kkt->is_allocated)
        return ERROR_NONE;
    if (!kkt_fits(kkt))
        return ERROR_NO_ROOM;
    Error error = kkt->backend->allocate ? kkt->backend->allocate(kkt) : ERROR_NONE;
    if (error)
        return error == ERROR_MEMORY && kkt_room(kkt) < INFINITY ? ERROR_NO_ROOM : error;
    size_t length = (size_t)kkt->n + kkt->m;
    kkt->products = products_new(kkt->a, kkt->q, kkt->resources.team, &kkt->arena);
    kkt->dropped = arena_unset(&kkt->arena, length, sizeof(Index));
    kkt->krylov = krylov_new(length, &kkt->arena);
    kkt->is_allocated = !kkt->arena.failed;
    return kkt->is_allocated ? ERROR_NONE : ERROR_MEMORY;
}

Error kkt_prepare(Kkt *kkt)
{
    Error error = kkt_reorder(kkt);
    return error ? error : kkt_allocate(kkt);
}

Error kkt_new(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, Kkt **kkt)
{
    Error error = kkt_analyse(a, q, wanted, resources, kkt);
    return keep_unless(error ? error : kkt_prepare(*kkt), kkt);
}

Error kkt_new_dense(const Sparse *a, const Sparse *q, Resources resources, Kkt **kkt)
{
    *kkt = create(a, q, resources);
    Error error = *kkt ? dense_backend_init(*kkt, resources) : ERROR_MEMORY;
    return keep_unless(error ? error : kkt_allocate(*kkt), kkt);
}

Error kkt_new_updating(const Sparse *a, const Sparse *q, KktForm wanted, const KktLender *lender,
                       Resources resources, Kkt **kkt)
{
    *kkt = create(a, q, resources);
    Error error = *kkt ? updating_backend_init(*kkt, wanted, lender) : ERROR_MEMORY;
    return keep_unless(error ? error : kkt_allocate(*kkt), kkt);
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
    if (!kkt->is_allocated)
        return;
    products_refresh(&kkt->products, kkt->a, kkt->q);
    kkt->backend->refresh(kkt->state);
}

const KktSize *kkt_size(const Kkt *kkt)
{
    return &kkt->size;
}

const Products *kkt_products(const Kkt *kkt)
{
    return &kkt->products;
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

SIMD_PROCEDURE(kkt_multiply_section,
               (const Kkt *kkt, const double *p, const double *d, const double *v, Index section,
                double *product),
               (kkt, p, d, v, section, product))
{
    Stretch own = section_entries(&kkt->products, section);
    Index count = own.end - own.begin;
    bool rows = section_has_rows(&kkt->products, section);
    const double *diagonal = rows ? d + (own.begin - kkt->n) : p + own.begin;
    double *restrict dot = SECTION_SCRATCH(own), sign = rows ? -1.0 : 1.0;
    section_product(&kkt->products, section, v, dot);
    v += own.begin;
    product += own.begin;
    for (Index k = 0; kkt->q && !rows && k < count; k++)
        dot[k] += product[k];
    for (Index k = 0; k < count; k++)
        product[k] = diagonal[k] == KKT_DROPPED ? 0.0 : dot[k] + sign * diagonal[k] * v[k];
}

typedef struct {
    const Kkt *kkt;
    const double *p, *d, *v;
    double *product;
} Multiplication;

static void multiply_section(void *context, int section)
{
    const Multiplication *job = context;
    kkt_multiply_section(job->kkt, job->p, job->d, job->v, section, job->product);
}

void kkt_multiply(Kkt *kkt, const double *p, const double *d, const double *v, double *product)
{
    lines_product(&kkt->products.q, v, product);
    team_share(kkt->products.team, kkt->products.sections, multiply_section,
               &(Multiplication){kkt, p, d, v, product});
    kkt->work += kkt->size.refine_cost;
}
