/* The back end that factors the matrix of reduced.h as L D L'. */
#include "core/kkt/backend.h"
#include "core/kkt/form.h"

#include <stdlib.h>

/* Smaller pivots count as zero; their inverses would overflow a product. */
static const double MIN_PIVOT = 1e-60;

/* The arrays go by the rows of the reduced matrix. */
typedef struct {
    Form form;
    signed char *sign;
    double *least, *instead; /* see LdlPivoting */
    double *vector;
    Arena arena;
} SparseBackend;

static LdlPivoting apply_rule(const SparseBackend *backend, const PivotRule *rule)
{
    const Reduced *reduced = &backend->form.reduced;
    for (Index k = 0; k < reduced->upper.cols; k++) {
        double size = rule->size ? rule->size[k] : fabs(reduced_diagonal(reduced, k));
        backend->sign[k] = (signed char)(!rule->signs_known ? 0 : k < reduced->kept ? 1 : -1);
        backend->least[k] = rule->lost * size + MIN_PIVOT;
        backend->instead[k] = rule->replacement * size + rule->floor;
    }
    return (LdlPivoting){backend->sign, backend->least, rule->signs_known ? backend->instead : NULL};
}

/* The condensed columns are pivots too. Counts those that are negative; ERROR_PIVOT if one vanishes. */
static Error count_condensed(const Reduced *reduced, const double *p, Index *negative)
{
    for (Index j = 0; j < reduced->a->cols; j++) {
        if (reduced->place[j] >= 0)
            continue;
        double pivot = reduced->q_diagonal[j] + p[j];
        if (!(fabs(pivot) > MIN_PIVOT))
            return ERROR_PIVOT;
        *negative += pivot < 0.0;
    }
    return ERROR_NONE;
}

static Error factor(void *state, const double *p, const double *d, const PivotRule *rule, LdlInertia *inertia)
{
    SparseBackend *backend = state;
    Form *form = &backend->form;
    Index negative = 0;
    Error error = rule->signs_known ? ERROR_NONE : count_condensed(&form->reduced, p, &negative);
    if (!error)
        error = reduced_assemble(&form->reduced, p, d, MIN_PIVOT);
    if (error)
        return error;
    LdlPivoting pivoting = apply_rule(backend, rule);
    error = ldl_factor(form->ldl, form->reduced.upper.value, &pivoting, inertia);
    inertia->negative += negative;
    inertia->positive += form->size.condensed - negative;
    return error;
}

static void solve(void *state, double *v)
{
    SparseBackend *backend = state;
    Form *form = &backend->form;
    if (form->size.condensed == 0) {
        ldl_solve(form->ldl, v);
        return;
    }
    reduced_restrict(&form->reduced, v, backend->vector);
    ldl_solve(form->ldl, backend->vector);
    reduced_expand(&form->reduced, backend->vector, v);
}

static void refresh(void *state)
{
    SparseBackend *backend = state;
    reduced_refresh(&backend->form.reduced);
}

static void destroy(void *state)
{
    SparseBackend *backend = state;
    form_free(&backend->form);
    arena_free(&backend->arena);
    free(backend);
}

static Error reorder(Kkt *kkt)
{
    SparseBackend *backend = kkt->state;
    Error error = form_reorder(&backend->form);
    kkt->size = backend->form.size;
    return error;
}

static Error allocate(Kkt *kkt)
{
    SparseBackend *backend = kkt->state;
    Error error = form_allocate(&backend->form, &kkt->products, kkt->resources);
    if (error)
        return error;
    size_t size = backend->form.reduced.upper.cols;
    kkt->size = backend->form.size;
    backend->sign = arena_array(&backend->arena, size, sizeof *backend->sign);
    backend->least = arena_unset(&backend->arena, size, sizeof(double));
    backend->instead = arena_unset(&backend->arena, size, sizeof(double));
    backend->vector = arena_unset(&backend->arena, size, sizeof(double));
    return backend->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

Error sparse_backend_init(Kkt *kkt, KktForm wanted, Resources resources)
{
    static const KktBackend FUNCTIONS = {reorder, allocate, factor, solve, refresh, destroy};
    SparseBackend *backend = calloc(1, sizeof *backend);
    kkt->backend = &FUNCTIONS;
    kkt->state = backend;
    Error error = backend ? form_choose(&backend->form, kkt->a, kkt->q, wanted, resources) : ERROR_MEMORY;
    if (!error)
        kkt->size = backend->form.size;
    return error;
}
