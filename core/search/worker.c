/* The life of a worker, its limits and its turns. */
#include "core/search/state.h"

Worker *worker_new(Search *search, int number)
{
    Worker *worker = calloc(1, sizeof *worker);
    if (!worker)
        return NULL;
    size_t n = search->mip.problem.n;
    long most = search->request->limits.iterations;
    worker->search = search;
    worker->number = number;
    worker->random =
        (Random){(uint64_t)(number + 1000 * search->restarts + search->request->settings->seed * 7919)};
    worker->incumbent = (Incumbent){INFINITY, INFINITY, INFINITY};
    worker->solutions = -1;
    worker->lower = worker->bound = search->lower;
    worker->busy_bound = worker->dropped = worker->applied_cutoff = INFINITY;
    worker->iteration_allowance = most - search->iterations;
    worker->history = arena_unset(&worker->arena, 2 * n, sizeof(History));
    worker->candidates = arena_unset(&worker->arena, n, sizeof(Candidate));
    worker->guide = arena_unset(&worker->arena, n, sizeof(double));
    worker->point = arena_unset(&worker->arena, n, sizeof(double));
    worker->ranked = arena_unset(&worker->arena, n, sizeof(Ranked));
    if (worker->arena.failed || domain_init(&worker->domain, &search->mip, search->rows, search->global)) {
        worker_free(worker);
        return NULL;
    }
    memset(worker->history, 0, 2 * n * sizeof(History));
    for (size_t s = 0; s < 2 * n; s++)
        history_add(worker, (Observation){(Index)s, search->legacy.history[s]});
    worker_follow_incumbent(worker);
    return worker;
}

void worker_free(Worker *worker)
{
    if (!worker)
        return;
    Search *search = worker->search;
    if (worker_error(worker))
        search_stop(search, ENDING_FAILED, worker_error(worker));
    search->work += worker_work(worker);
    search->dropped = smaller(worker->dropped, search->dropped);
    if (worker->relaxation) {
        search->iterations += worker->relaxation->iterations - worker->reported_iterations;
        worker->relaxation->kind->free(worker->relaxation);
    }
    domain_free(&worker->domain);
    free(worker->inbox.item);
    free(worker->outbox.item);
    queue_free(&worker->queue);
    free(worker->frames);
    arena_free(&worker->arena);
    free(worker);
}

/* A search within another runs on the clock of the worker that waits for it. */
static void show_clock(Worker *worker)
{
    double time = worker_work(worker);
    for (Worker *parent; (parent = worker->search->request->parent); worker = parent)
        time += worker->search->work + worker_work(parent);
    atomic_store_explicit(&worker->clock, time - worker->origin, memory_order_release);
}

Limits worker_limits(const Worker *worker)
{
    const Search *search = worker->search;
    long used = worker->relaxation ? worker->relaxation->iterations - worker->reported_iterations : 0;
    return (Limits){worker->iteration_allowance - used,
                    search->request->limits.work - search->work - worker_work(worker),
                    worker->incumbent.enough};
}

bool worker_may_go_on(Worker *worker)
{
    show_clock(worker);
    Limits left = worker_limits(worker);
    return left.iterations > 0 && left.work > 0.0 && !worker_error(worker) &&
           worker->incumbent.objective > -INFINITY &&
           !deadline_reached(worker->search->request->resources.deadline);
}

void worker_take_turn(Worker *worker)
{
    const Search *search = worker->search;
    if (search->worker_count < 2)
        return;
    show_clock(worker);
    double own = atomic_load_explicit(&worker->clock, memory_order_relaxed);
    for (int k = 0; k < search->worker_count; k++)
        for (int pauses = 0; k != worker->number; team_pause(&pauses)) {
            double other = atomic_load_explicit(&search->workers[k]->clock, memory_order_acquire);
            if (other > own || (other == own && k > worker->number))
                break;
            if (team_has_waited_long(pauses))
                deadline_reached(
                    search->request->resources.deadline); /* only the first learns of a cancellation */
        }
}

void worker_end_turn(Worker *worker)
{
    worker->work += SEARCH.turn_work;
    show_clock(worker);
}
