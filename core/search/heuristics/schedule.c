/* When each heuristic runs, and for how long. Each kind may take a fraction of the tree's work, which grows
 * with its successes. */
#include "core/search/heuristics/heuristics.h"

typedef enum {
    RUN_ROUNDING,
    RUN_DIVE,
    RUN_RENS,
    RUN_RINS,
} Kind;

static double problem_size(const Worker *worker)
{
    const Problem *problem = &worker->search->mip.problem;
    return (double)sparse_count(&problem->a) + problem->n + problem->m;
}

/* Returns to the node afterwards. */
static void run(Worker *worker, Kind kind, Index slot, double budget)
{
    Relaxation *relaxation = worker->relaxation;
    Index depth = worker->domain.depth;
    double bound = worker->bound, began = worker_work(worker), objective = worker->incumbent.objective;
    bool has_slot = kind < RUN_RENS && relaxation_mark(relaxation, slot, false);
    if (kind == RUN_ROUNDING)
        round_and_propagate(worker, budget);
    else if (kind == RUN_DIVE)
        dive(worker, (DiveRule)(worker->dives++ % DIVE_RULES), slot + 1, budget);
    else
        search_neighbourhood(worker, kind == RUN_RINS, budget);
    domain_backtrack(&worker->domain, depth);
    if (has_slot)
        relaxation->kind->rewind(relaxation, slot);
    worker->bound = bound;
    Effort *effort = &worker->efforts[kind >= RUN_RENS];
    effort->work += worker_work(worker) - began;
    effort->runs++;
    effort->successes += worker->incumbent.objective < objective;
}

void heuristics_run_first(Worker *worker)
{
    if (worker->incumbent.objective == INFINITY && worker->search->depth == 0 &&
        worker->search->mip.gate_count == 0)
        feasibility_jump(worker, HEURISTICS.least_work + HEURISTICS.jump_per_entry * problem_size(worker));
}

static double root_budget(const Worker *worker, double fraction)
{
    return fraction * (worker->search->work + worker_work(worker) + HEURISTICS.least_work +
                       HEURISTICS.work_per_entry * problem_size(worker));
}

bool heuristics_run_in_round(Worker *worker, int round)
{
    if (worker->is_unbounded || worker->candidate_count == 0)
        return false;
    bool found = round_simply(worker);
    if (found || (round + 1) % HEURISTICS.rounding_period != 0)
        return found;
    bool is_first = round == HEURISTICS.rounding_period - 1;
    run(worker, is_first && worker->search->depth == 0 ? RUN_DIVE : RUN_ROUNDING, 0,
        root_budget(worker, is_first ? HEURISTICS.dive_budget : HEURISTICS.rounding_budget));
    return true;
}

bool heuristics_run_at_root(Worker *worker, int turn)
{
    const Search *search = worker->search;
    if (worker->is_unbounded || worker->candidate_count == 0 ||
        turn >= (search->depth == 0 ? HEURISTICS.root_turns : HEURISTICS.inner_turns))
        return false;
    Kind kind = turn == 0 ? RUN_DIVE : turn == 1 ? RUN_RENS : worker->has_guide ? RUN_RINS : RUN_DIVE;
    if (kind == RUN_DIVE || search->depth == 0)
        run(worker, kind, 0,
            root_budget(worker, kind == RUN_DIVE ? HEURISTICS.dive_budget : HEURISTICS.neighbourhood_budget));
    return true;
}

/* What is left of its fraction. */
static double credit_of(const Worker *worker, const Effort *effort, double fraction)
{
    double luck = (1.0 + HEURISTICS.success_weight * (double)effort->successes) /
                  (1.0 + HEURISTICS.failure_weight * (double)effort->runs);
    luck = worker->incumbent.objective == INFINITY ? larger(luck, 1.0)
                                                   : clamp(luck, HEURISTICS.least_luck, HEURISTICS.most_luck);
    return fraction * luck * (worker_work(worker) - worker->efforts[0].work - worker->efforts[1].work) -
           effort->work;
}

bool heuristics_run_at_node(Worker *worker, Index slot, bool begins_plunge)
{
    if (worker->is_unbounded || worker->candidate_count == 0)
        return false;
    if (round_simply(worker))
        return true;
    if (!begins_plunge)
        return false;
    if (worker->search->depth == 0 &&
        credit_of(worker, &worker->efforts[1], HEURISTICS.neighbourhood_fraction) > 0.0) {
        Kind kind =
            worker->has_guide && worker->efforts[1].runs % HEURISTICS.rens_period != 0 ? RUN_RINS : RUN_RENS;
        run(worker, kind, slot, root_budget(worker, HEURISTICS.tree_budget));
        return true;
    }
    if (credit_of(worker, &worker->efforts[0], HEURISTICS.dive_fraction) > 0.0) {
        run(worker, RUN_DIVE, slot, root_budget(worker, HEURISTICS.tree_budget));
        return true;
    }
    return false;
}
