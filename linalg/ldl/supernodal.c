#include "linalg/ldl/supernodal.h"

#include "linalg/ldl/blocks.h"
#include "linalg/ldl/panels.h"
#include "linalg/ldl/pivot.h"
#include "linalg/ldl/sweeps.h"
#include "linalg/system/blas.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* Columns of a panel are factored in groups of this many; between groups, by updates. */
enum {
    GROUP = 4
};

/* No smaller panel can take an update that is worth a call of BLAS. */
enum {
    BLAS_HEIGHT = 900
};

/* An update this deep, and as high as that, takes long enough to look at the deadline before it. */
enum {
    LONG_DEPTH = 32
};

typedef struct {
    Index *position; /* [n] of each row in the present panel */
    Index *place;    /* [tallest] */
    double *work;
    LdlInertia inertia;
} Worker;

struct Supernodal {
    Index n;
    const Index *order;
    Panels panels;
    Sweeps sweeps;
    double *l, *d;
    Index *identity; /* [tallest] */
    bool blas;
    Team *team; /* NULL on one thread */
    Worker *workers;
    int worker_count;
    Arena arena;

    /* Of the factorization under way. */
    const double *values;
    const LdlPivoting *pivoting;
    const Deadline *deadline;
    atomic_bool *done; /* by panel */
    atomic_int next_run, failure;
};

Error supernodal_new(const Supernodes *supernodes, const Sparse *upper, int threads, Resources resources,
                     Supernodal **result)
{
    Supernodal *kernel = *result = calloc(1, sizeof *kernel);
    if (!kernel)
        return ERROR_MEMORY;
    Arena *arena = &kernel->arena;
    Panels *panels = &kernel->panels;
    kernel->n = upper->cols;
    kernel->order = supernodes->order;
    Error error = panels_plan(panels, supernodes, upper, resources.deadline, arena);
    if (error)
        return error;

    Offset size = panels->panel[panels->count].offset;
    kernel->worker_count = team_start(resources.team, threads);
    kernel->team = kernel->worker_count > 1 ? resources.team : NULL;
    kernel->l = arena_unset(arena, size + BLOCK_PADDING, sizeof(double));
    kernel->d = arena_doubles(arena, kernel->n);
    kernel->identity = arena_ints(arena, panels->tallest);
    kernel->done = arena_array(arena, panels->count, sizeof *kernel->done);
    kernel->workers = arena_array(arena, kernel->worker_count, sizeof(Worker));
    for (int k = 0; kernel->workers && k < kernel->worker_count; k++)
        kernel->workers[k] = (Worker){arena_unset(arena, kernel->n, sizeof(int)),
                                      arena_ints(arena, panels->tallest),
                                      arena_unset(arena, BLOCK_WORK_SIZE, sizeof(double)),
                                      {0}};
    if (arena->failed)
        return ERROR_MEMORY;
    vector_fill(BLOCK_PADDING, kernel->l + size, 0.0);
    for (Index i = 0; i < panels->tallest; i++)
        kernel->identity[i] = i;
    /* Under a cap on memory, the buffers of OpenBLAS may not fit where the factor does. */
    kernel->blas = panels->tallest >= BLAS_HEIGHT && block_wants_blas() && blas_is_concurrent() &&
                   blas_reserve(kernel->worker_count) == ERROR_NONE;
    kernel->sweeps = (Sweeps){.panels = panels, .order = kernel->order, .l = kernel->l, .d = kernel->d};
    return sweeps_plan(&kernel->sweeps, kernel->n, arena);
}

void supernodal_free(Supernodal *kernel)
{
    if (!kernel)
        return;
    arena_free(&kernel->arena);
    free(kernel);
}

/* False if the factorization has failed meanwhile. */
static bool await(Supernodal *kernel, int source)
{
    for (int pauses = 0; !atomic_load_explicit(&kernel->done[source], memory_order_acquire);
         team_pause(&pauses)) {
        if (team_has_waited_long(pauses) && deadline_reached(kernel->deadline))
            kernel->failure = ERROR_STOPPED;
        if (kernel->failure)
            return false;
    }
    return true;
}

static bool gather_updates(Supernodal *kernel, Worker *worker, const Panel *panel)
{
    for (Index i = 0; i < panel->height; i++)
        worker->position[panel->row[i]] = i;
    for (Offset k = panel->update_start; k < panel[1].update_start; k++) {
        PanelUpdate plan = kernel->panels.updates[k];
        const Panel *source = &kernel->panels.panel[plan.source];
        BlockUpdate update = {
            .rows = source->height - plan.first,
            .columns = plan.count,
            .depth = source->width,
            .l = kernel->l + source->offset + plan.first,
            .d = kernel->d + source->row[0],
            .l_stride = source->height,
            .target = kernel->l + panel->offset,
            .target_stride = panel->height,
            .place = worker->place,
        };
        for (Index i = 0; i < update.rows; i++)
            worker->place[i] = worker->position[source->row[plan.first + i]];
        if (update.depth >= LONG_DEPTH && update.rows >= BLAS_HEIGHT && deadline_reached(kernel->deadline))
            kernel->failure = ERROR_STOPPED;
        if (kernel->failure || !await(kernel, plan.source))
            return false;
        block_update(&update, kernel->blas, worker->work);
    }
    return true;
}

static bool factor_group(Supernodal *kernel, Worker *worker, const Panel *panel, int first, int end)
{
    size_t height = panel->height;
    double *l = kernel->l + panel->offset;
    for (Index j = first; j < end; j++) {
        double *column = l + j * height;
        double d = pivot_checked(kernel->pivoting, kernel->order[panel->row[j]], column[j], &worker->inertia);
        if (d == 0.0) {
            kernel->failure = ERROR_PIVOT;
            return false;
        }
        kernel->d[panel->row[j]] = d;
        for (int c = j + 1; c < end; c++)
            block_subtract(panel->height - c, l + c * height + c, column[c] / d, column + c);
        block_scale(panel->height - j - 1, column + j + 1, 1.0 / d);
    }
    return true;
}

/* Recursive halving, unrolled: after group g, the last 2^k groups update the next 2^k, for the largest
 * 2^k that divides g. */
static bool factor_columns(Supernodal *kernel, Worker *worker, const Panel *panel)
{
    size_t height = panel->height;
    double *l = kernel->l + panel->offset;
    for (int first = 0; first < panel->width; first += GROUP) {
        int end = first + GROUP < panel->width ? first + GROUP : panel->width;
        int span = end & -end;
        if (!factor_group(kernel, worker, panel, first, end))
            return false;
        if (end == panel->width)
            break;
        BlockUpdate update = {
            .rows = panel->height - end,
            .columns = panel->width - end < span ? panel->width - end : span,
            .depth = span,
            .l = l + (end - span) * height + end,
            .d = kernel->d + panel->row[end - span],
            .l_stride = height,
            .target = l + end * height + end,
            .target_stride = height,
            .place = kernel->identity,
        };
        block_update(&update, kernel->blas, worker->work);
    }
    return true;
}

static bool factor_panel(Supernodal *kernel, Worker *worker, int k)
{
    const Panel *panel = &kernel->panels.panel[k];
    const PanelEntry *entries = kernel->panels.entries;
    double *l = kernel->l + panel->offset;
    memset(l, 0, (panel[1].offset - panel->offset) * sizeof *l);
    for (Nonzero at = panel->entry_start; at < panel[1].entry_start; at++)
        l[entries[at].place] = kernel->values[entries[at].source];
    if (panel->update_start < panel[1].update_start && !gather_updates(kernel, worker, panel))
        return false;
    if (!factor_columns(kernel, worker, panel))
        return false;
    atomic_store_explicit(&kernel->done[k], true, memory_order_release);
    return true;
}

static void factor_runs(void *context, int member)
{
    Supernodal *kernel = context;
    Worker worker = kernel->workers[member];
    worker.inertia = (LdlInertia){0};
    for (int r; !kernel->failure && (r = kernel->next_run++) < kernel->panels.run_count;) {
        PanelRun run = kernel->panels.runs[r];
        for (int k = run.first; k < run.end; k++) {
            if (deadline_reached_at(kernel->deadline, k - run.first))
                kernel->failure = ERROR_STOPPED;
            if (kernel->failure || !factor_panel(kernel, &worker, k))
                break;
        }
    }
    kernel->workers[member].inertia = worker.inertia;
}

Error supernodal_factor(Supernodal *kernel, const double *values, const LdlPivoting *pivoting,
                        const Deadline *deadline, LdlInertia *inertia)
{
    kernel->values = values;
    kernel->pivoting = pivoting;
    kernel->deadline = deadline;
    kernel->next_run = 0;
    kernel->failure = ERROR_NONE;
    for (int k = 0; k < kernel->panels.count; k++)
        atomic_store_explicit(&kernel->done[k], false, memory_order_relaxed);
    team_run(kernel->team, kernel->worker_count, factor_runs, kernel);
    for (int k = 0; k < kernel->worker_count; k++) {
        inertia->positive += kernel->workers[k].inertia.positive;
        inertia->negative += kernel->workers[k].inertia.negative;
        inertia->replaced += kernel->workers[k].inertia.replaced;
    }
    return (Error)kernel->failure;
}

void supernodal_solve(Supernodal *kernel, double *b)
{
    sweeps_solve(&kernel->sweeps, kernel->team, b);
}
