/* The back end for an active set that changes little. It factors the part R that is kept at some time, and
 * follows later changes with a border (Gould and Toint, section 3.2):
 *
 *     [ K_R  B' ]      solved with the factors of K_R and of  S = C - B K_R^-1 B'.
 *     [ B    C  ]
 *
 * An entry that has joined since brings its own row of K. One that has left is held at zero by a unit vector.
 */
#include "core/kkt/part.h"
#include "linalg/dense/schur.h"

#include <stdlib.h>
#include <string.h>

enum {
    CAPACITY = 100 /* of S */
};

/* Modelled costs, for each entry of S: of a change, and of a solve. */
static const double CHANGE_COST = 3.0;
static const double SOLVE_COST = 1.0;

typedef struct {
    Kkt *kkt;
    Part part;
    Sparse rows;      /* A'; made when it is first needed */
    double *diagonal; /* [n + m] p, then d, as they are now */
    double *wanted;   /* and are to be */
    Schur schur;
    Index *members;          /* the entry for each row of S */
    double *scale;           /* that gives it a unit diagonal */
    double *column, *solved; /* as long as S can be */
    double *scratch;         /* [n + m] */
    double rent;             /* the modelled cost of the border, since R was factored */
    Arena arena;
} Updating;

static bool has_joined(const Updating *backend, Index k)
{
    return backend->part.diagonal[k] == KKT_DROPPED;
}

/* k's row of B times v, which is zero outside R. */
static double border_dot(const Updating *backend, Index k, const double *v)
{
    const Kkt *kkt = backend->kkt;
    if (!has_joined(backend, k))
        return v[k];
    if (k >= kkt->n)
        return sparse_column_dot(&backend->rows, k - kkt->n, v);
    return (kkt->q ? sparse_column_dot(kkt->q, k, v) : 0.0) + sparse_column_dot(kkt->a, k, v + kkt->n);
}

/* v += alpha times k's row of [B C], without p and d. */
static void border_add(const Updating *backend, Index k, double alpha, double *v)
{
    const Kkt *kkt = backend->kkt;
    if (!has_joined(backend, k)) {
        v[k] += alpha;
    } else if (k >= kkt->n) {
        sparse_add_column(&backend->rows, k - kkt->n, alpha, v);
    } else {
        sparse_add_column(kkt->a, k, alpha, v + kkt->n);
        if (kkt->q)
            sparse_add_column(kkt->q, k, alpha, v);
    }
}

/* The modelled cost of `eliminate`, and of one pass over S. */
static double border_cost(const Updating *backend, int size, double entry_cost)
{
    const Kkt *kkt = backend->kkt;
    double row = kkt->size.refine_cost / (kkt->n + kkt->m);
    return kkt->size.ldl.solve_cost + size * (row + entry_cost * size);
}

static void charge(Updating *backend, double entry_cost)
{
    double cost = border_cost(backend, backend->schur.size, entry_cost);
    backend->rent += cost;
    backend->kkt->work += cost;
}

/* `column` becomes the right side for S, and v becomes K_R^-1 v. */
static void eliminate(const Updating *backend, double *v)
{
    for (int i = 0; i < backend->schur.size; i++)
        backend->column[i] = has_joined(backend, backend->members[i]) ? v[backend->members[i]] : 0.0;
    part_solve(&backend->part, v);
    for (int i = 0; i < backend->schur.size; i++)
        backend->column[i] =
            backend->scale[i] * (backend->column[i] - border_dot(backend, backend->members[i], v));
}

static void append_member(Updating *backend, Index k)
{
    Index n = backend->kkt->n;
    int size = backend->schur.size;
    double *v = backend->scratch;
    vector_fill(n + backend->kkt->m, v, 0.0);
    border_add(backend, k, 1.0, v);
    double own = !has_joined(backend, k) ? 0.0 : k < n ? v[k] + backend->wanted[k] : -backend->wanted[k];
    eliminate(backend, v);
    double corner = own - border_dot(backend, k, v), scale = corner != 0.0 ? 1.0 / sqrt(fabs(corner)) : 1.0;
    vector_scale(size, backend->column, scale);
    backend->members[size] = k;
    backend->scale[size] = scale;
    schur_append(&backend->schur, backend->column, corner * scale * scale);
    charge(backend, CHANGE_COST);
}

static void remove_member(Updating *backend, int i)
{
    schur_remove(&backend->schur, i);
    int later = backend->schur.size - i;
    memmove(backend->members + i, backend->members + i + 1, later * sizeof *backend->members);
    memmove(backend->scale + i, backend->scale + i + 1, later * sizeof *backend->scale);
    backend->kkt->work += CHANGE_COST * backend->schur.size * backend->schur.size;
}

/* The border goes on until it has cost as much as new factors would. */
static bool update_pays(const Updating *backend)
{
    const double *wanted = backend->wanted, *now = backend->diagonal, *factored = backend->part.diagonal;
    int size = 0, appended = 0;
    if (!backend->part.is_factored)
        return false;
    for (Index k = 0; k < backend->kkt->n + backend->kkt->m; k++) {
        bool dropped = wanted[k] == KKT_DROPPED, in_border = dropped != (factored[k] == KKT_DROPPED);
        double used = smaller(factored[k], now[k]);
        if (!dropped && used != KKT_DROPPED && used != wanted[k])
            return false;
        size += in_border;
        appended += in_border && wanted[k] != now[k];
    }
    return size == 0 || (size <= backend->schur.capacity &&
                         backend->rent + appended * border_cost(backend, size, CHANGE_COST) <=
                             part_cost(&backend->part, wanted));
}

static Error update_border(Updating *backend)
{
    const double *wanted = backend->wanted, *now = backend->diagonal;
    for (int i = backend->schur.size - 1; i >= 0; i--)
        if (wanted[backend->members[i]] != now[backend->members[i]])
            remove_member(backend, i);
    for (Index k = 0; k < backend->kkt->n + backend->kkt->m; k++) {
        if (wanted[k] == now[k] || wanted[k] == backend->part.diagonal[k])
            continue;
        Error error = backend->rows.start ? ERROR_NONE : sparse_transpose(&backend->rows, backend->kkt->a);
        if (error)
            return error;
        append_member(backend, k);
    }
    return ERROR_NONE;
}

static Error factor(void *state, const double *p, const double *d, const PivotRule *rule, LdlInertia *inertia)
{
    Updating *backend = state;
    Kkt *kkt = backend->kkt;
    *inertia = (LdlInertia){.positive = kkt->n, .negative = kkt->m};
    kkt->work -= kkt->size.ldl.factor_cost; /* which kkt_factor has charged */
    vector_copy(kkt->n, backend->wanted, p);
    vector_copy(kkt->m, backend->wanted + kkt->n, d);
    Error error;
    if (update_pays(backend)) {
        error = update_border(backend);
    } else {
        backend->schur.size = 0;
        backend->rent = 0.0;
        error = part_factor(&backend->part, backend->wanted, rule, &kkt->work);
    }
    vector_copy(kkt->n + kkt->m, backend->diagonal, backend->wanted);
    backend->part.is_factored = !error;
    if (!error)
        kkt->size.ldl = backend->part.kkt->size.ldl;
    return error;
}

static void solve(void *state, double *v)
{
    Updating *backend = state;
    int size = backend->schur.size;
    if (size > 0) {
        vector_copy(backend->kkt->n + backend->kkt->m, backend->scratch, v);
        eliminate(backend, backend->scratch);
        schur_solve(&backend->schur, backend->column, backend->solved);
        charge(backend, SOLVE_COST);
    }
    for (int i = 0; i < size; i++) {
        backend->solved[i] *= backend->scale[i];
        border_add(backend, backend->members[i], -backend->solved[i], v);
    }
    part_solve(&backend->part, v);
    for (int i = 0; i < size; i++)
        v[backend->members[i]] = backend->solved[i];
}

static void refresh(void *state)
{
    Updating *backend = state;
    sparse_free(&backend->rows);
    part_refresh(&backend->part);
}

static void destroy(void *state)
{
    Updating *backend = state;
    part_free(&backend->part);
    sparse_free(&backend->rows);
    arena_free(&backend->arena);
    free(backend);
}

Error updating_backend_init(Kkt *kkt, KktForm wanted, const KktLender *lender)
{
    static const KktBackend FUNCTIONS = {NULL, NULL, factor, solve, refresh, destroy};
    Updating *backend = calloc(1, sizeof *backend);
    kkt->backend = &FUNCTIONS;
    kkt->state = backend;
    if (!backend)
        return ERROR_MEMORY;
    Index total = kkt->n + kkt->m;
    int capacity = total < CAPACITY ? total : CAPACITY;
    Arena *arena = &backend->arena;
    kkt->size.refine_cost = 2.0 * sparse_count(kkt->a) + (kkt->q ? sparse_count(kkt->q) : 0) + 2.0 * total;
    backend->kkt = kkt;
    backend->part = part_new(kkt, wanted, lender, arena);
    backend->diagonal = arena_doubles(arena, total);
    backend->wanted = arena_doubles(arena, total);
    backend->scratch = arena_doubles(arena, total);
    backend->schur = schur_new(capacity, arena);
    backend->members = arena_unset(arena, capacity, sizeof(Index));
    backend->scale = arena_doubles(arena, capacity);
    backend->column = arena_doubles(arena, capacity);
    backend->solved = arena_doubles(arena, capacity);
    return arena->failed ? ERROR_MEMORY : ERROR_NONE;
}
