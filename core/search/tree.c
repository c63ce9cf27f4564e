/* The tree: each worker in its turn hands in what it has found, and takes an open node to plunge from. */
#include "core/search/domain/clauses.h"
#include "core/search/restart.h"
#include "linalg/system/growth.h"

static void exchange_histories(Worker *worker)
{
    const Search *search = worker->search;
    for (int k = 0; k < search->worker_count && worker->outbox.count > 0; k++) {
        Observations *inbox = &search->workers[k]->inbox;
        if (k == worker->number || !GROW(inbox->item, inbox->room, inbox->count + worker->outbox.count))
            continue;
        memcpy(inbox->item + inbox->count, worker->outbox.item, worker->outbox.count * sizeof *inbox->item);
        inbox->count += worker->outbox.count;
    }
    for (size_t k = 0; k < worker->inbox.count; k++)
        history_add(worker, worker->inbox.item[k]);
    worker->outbox.count = worker->inbox.count = 0;
}

static void exchange_bounds(Worker *worker)
{
    Search *search = worker->search;
    Domain *domain = &worker->domain;
    if (worker->global_changes == domain->global_changes && worker->global_version == search->global_version)
        return;
    bool has_news = false;
    for (Index s = 0; s < 2 * domain->n; s++) {
        has_news |= domain->global[s] > search->global[s];
        search->global[s] = larger(domain->global[s], search->global[s]);
        if (search->global[s] > domain->global[s]) {
            domain_backtrack(domain, 0);
            domain_tighten(domain, (Bound){s, search->global[s]}, REASON_NONE);
        }
    }
    search->global_version += has_news;
    search->wants_restart |= has_news && search_may_restart(search) && search->depth == 0 &&
                             search_fixed_fraction(search, search->global) > SEARCH.tree_restart_fraction;
    worker->global_version = search->global_version;
    worker->global_changes = domain->global_changes;
    worker->work += 4.0 * domain->n;
}

static void hand_in(Worker *worker)
{
    Search *search = worker->search;
    worker->work += 200.0 * (double)worker->queue.count;
    search->dropped = smaller(queue_prune(&worker->queue, search->incumbent.enough), search->dropped);
    for (Node *node; (node = queue_pop(&worker->queue, BY_BOUND));)
        if (queue_push(&search->queue, node))
            worker->error = ERROR_MEMORY;
    search->nodes += worker->nodes;
    search->granted -= worker->node_allowance;
    search->iterations += worker->relaxation->iterations - worker->reported_iterations;
    search->dropped = smaller(worker->dropped, search->dropped);
    worker->reported_iterations = worker->relaxation->iterations;
    worker->iteration_allowance = search->request->limits.iterations - search->iterations;
    worker->nodes = worker->node_allowance = 0;
    if (worker_error(worker))
        search_stop(search, ENDING_FAILED, worker_error(worker));
    else
        worker->busy_bound = INFINITY;
}

/* Returns the least bound of all that is open. */
static double update_lower_bound(Search *search)
{
    double open = queue_bound(&search->queue);
    for (int k = 0; k < search->worker_count; k++)
        open = smaller(search->workers[k]->busy_bound, open);
    search->lower =
        larger(smaller(smaller(open, search->dropped), search->incumbent.objective), search->lower);
    return open;
}

static double node_room(const Search *search)
{
    double limit = search->request->resources.memory_limit;
    return limit > 0.0 ? SEARCH.queue_fraction * limit : SEARCH.queue_bytes;
}

/* A young tree that has not moved the bound at all may owe that to its first choices, which are now better
 * known. */
static bool is_stagnant(const Worker *worker)
{
    const Search *search = worker->search;
    double work = (worker_work(worker) - worker->origin) * search->worker_count;
    return search->depth == 0 && search->fresh_starts < SEARCH.max_fresh_starts &&
           search_may_restart(search) &&
           search_round_bound(search, search->lower) <=
               search_round_bound(search, search->root_lower) + SEARCH.least_gain * fabs(search->lower) &&
           work > larger(SEARCH.stagnant_work * (1 << 2 * search->fresh_starts), search->root_work);
}

static Order order_at(long plunge)
{
    return plunge % SEARCH.bound_period == 0 ? BY_BOUND : BY_ESTIMATE;
}

/* Takes at most so many, and no more than its share. */
static void take_nodes(Worker *worker, long wanted, bool may_go_on)
{
    Search *search = worker->search;
    long left = search->request->node_limit - search->nodes;
    if (worker->domain.infeasible && worker->domain.depth == 0) {
        queue_prune(&search->queue, -INFINITY);
        witness_check_node(worker, true, "propagation");
    }
    if (update_lower_bound(search) >= search->incumbent.enough)
        search_stop(search, ENDING_CONVERGED, ERROR_NONE);
    else if (!may_go_on || left <= 0)
        search_stop(search, ENDING_LIMIT, ERROR_NONE);
    if (!search->wants_restart && is_stagnant(worker)) {
        search->wants_restart = true;
        search->has_finished_cuts = false;
        search->fresh_starts++;
    }
    if (search->is_over || search->wants_restart || left <= search->granted || search->queue.count == 0)
        return;
    long share = ((long)search->queue.count - 1) / search->worker_count + 1;
    for (long k = 0; k < wanted && k < share; k++)
        if (queue_push(&worker->queue, queue_pop(&search->queue, order_at(worker->plunges + k))))
            worker->error = ERROR_MEMORY;
    worker->busy_bound = worker->error ? search->lower : queue_bound(&worker->queue);
    worker->lower = search->lower;
    worker->is_short_of_memory = search->queue.bytes > node_room(search);
    worker->node_allowance = (left - search->granted - 1) / search->worker_count + 1;
    search->granted += worker->node_allowance;
}

/* What holds in the whole tree is applied at depth 0. */
static void tidy(Worker *worker)
{
    const Search *search = worker->search;
    Domain *domain = &worker->domain;
    bool has_cutoff = worker->incumbent.cutoff < worker->applied_cutoff;
    if (!has_cutoff && !clauses_need_tidying(domain))
        return;
    domain_backtrack(domain, 0);
    if (has_cutoff && search->root_slope)
        node_fix_by_reduced_costs(worker, search->root_slope, search->root_ends, search->root_bound);
    worker->applied_cutoff = worker->incumbent.cutoff;
    if (clauses_need_tidying(domain))
        clauses_tidy(domain, worker_work(worker));
    if (domain_propagate(domain))
        witness_check_node(worker, false, "a bound of the whole tree");
}

/* Turns make the others wait, so in a team a worker goes on for a while with nodes of its own, unless the
 * others may be short of them. Returns how many plunges it has made. */
static long work_alone(Worker *worker, bool is_brief)
{
    long first = worker->plunges;
    for (double end = worker_work(worker) + SEARCH.spell_work; worker->queue.count > 0;) {
        Node *node = queue_pop(&worker->queue, order_at(worker->plunges));
        plunge(worker, node);
        free(node);
        if (is_brief || worker_work(worker) > end || worker->nodes >= worker->node_allowance ||
            !worker_may_go_on(worker))
            break;
        tidy(worker);
    }
    return worker->plunges - first;
}

/* Until the search is over, or wants a restart; or until the worker's work has reached `most`. */
static void work_until(Worker *worker, double most)
{
    Search *search = worker->search;
    for (long plunges = 0;;) {
        tidy(worker);
        bool may_go_on = worker_may_go_on(worker), is_due = worker_work(worker) >= most;
        worker_take_turn(worker);
        hand_in(worker);
        exchange_histories(worker);
        exchange_bounds(worker);
        worker_follow_incumbent(worker);
        if (!is_due)
            take_nodes(worker, search->worker_count > 1 ? plunges + 1 : 1, may_go_on);
        bool ends = search->is_over || search->wants_restart || is_due;
        bool is_brief = search->worker_count == 1 || search->queue.count < (size_t)search->worker_count;
        if (worker->number == 0)
            progress_report(search, search->work + worker_work(worker), false);
        worker->work += worker->queue.count > 0 ? 0.0 : SEARCH.idle_work;
        worker_end_turn(worker);
        if (ends)
            return;
        plunges = work_alone(worker, is_brief);
    }
}

static void work_in_team(void *context, int member)
{
    Worker *worker = ((Search *)context)->workers[member];
    work_until(worker, INFINITY);
    atomic_store_explicit(&worker->clock, INFINITY, memory_order_release);
    /* The team lets no member start once the first has returned. */
    const Search *search = context;
    for (int k = 1; member == 0 && k < search->worker_count; k++)
        for (int pauses = 0; atomic_load(&search->workers[k]->clock) < INFINITY; team_pause(&pauses))
            deadline_reached(search->request->resources.deadline);
}

static Worker *clone_worker(Worker *first, int number)
{
    Search *search = first->search;
    Worker *worker = worker_new(search, number);
    if (worker &&
        !(worker->relaxation = first->relaxation->kind->clone(first->relaxation, &worker->domain))) {
        worker_free(worker);
        return NULL;
    }
    if (worker) {
        memcpy(worker->history, first->history, 2 * sizeof(History) * first->domain.n);
        worker->total = first->total;
        worker->origin = worker_work(worker);
        worker->plunges = number;
    }
    return worker;
}

/* The others join once the tree has shown that it is worth their start. */
static void search_in_team(Search *search, Worker *first)
{
    const Resources *resources = &search->request->resources;
    int members = team_start(resources->team, SEARCH.max_workers), count = 1;
    Worker **workers = search->workers;
    while (count < members && (workers[count] = clone_worker(first, count)))
        count++;
    if (count < members)
        search_stop(search, ENDING_FAILED, ERROR_MEMORY);
    first->origin = worker_work(first);
    atomic_store(&first->clock, 0.0);
    search->worker_count = count;
    team_run(resources->team, count, work_in_team, search);
    search->worker_count = 1;
    while (count > 1)
        worker_free(workers[--count]);
}

void tree_search(Search *search, Worker *first)
{
    Node *root = calloc(1, sizeof *root);
    search->workers = arena_array(&search->arena, SEARCH.max_workers, sizeof(Worker *));
    if (root)
        root->child = (Child){{-1, 0.0}, search->lower, search->lower, search->lower, 0.0, 0.0};
    if (!root || queue_push(&search->queue, root) || !search->workers) {
        search_stop(search, ENDING_FAILED, ERROR_MEMORY);
        return;
    }
    search->workers[0] = first;
    search->root_lower = search->lower;
    search->root_work = first->origin = worker_work(first);
    search->worker_count = 1;
    work_until(first, search->request->resources.team ? worker_work(first) + SEARCH.serial_work : INFINITY);
    if (!search->is_over && !search->wants_restart)
        search_in_team(search, first);
    update_lower_bound(search);
    search->worker_count = 0;
    if (search->is_over)
        progress_report(search, search->work + worker_work(first), true);
    queue_free(&search->queue);
    if (!search->is_over)
        restart_from(search, first);
}
