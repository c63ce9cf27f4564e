/* Reliability branching (Achterberg, Koch and Martin, 2005): pseudocosts, which strong branching starts.
 * Conflicts, cutoffs and inferences break their ties. */
#include "core/search/state.h"

#include "linalg/system/growth.h"
#include "linalg/whole.h"

static void add_to(History *history, History added)
{
    *history =
        (History){history->gain + added.gain, history->gains + added.gains, history->tries + added.tries,
                  history->cutoffs + added.cutoffs, history->inferences + added.inferences};
}

void history_add(Worker *worker, Observation observation)
{
    add_to(&worker->history[observation.s], observation.added);
    add_to(&worker->total, observation.added);
}

void branching_observe(Worker *worker, const Child *child, bool is_closed, Index inferences)
{
    if (child->distance == 0.0)
        return;
    double gain = smaller(worker->relaxation->objective, worker->incumbent.cutoff) - child->parent_objective;
    bool counts = worker->has_objective && isfinite(gain);
    Observation observation = {
        child->decision.s,
        {counts ? larger(gain, 0.0) / larger(child->distance, SEARCH.least_distance) : 0.0, counts, 1.0,
         is_closed, inferences}};
    Observations *outbox = &worker->outbox;
    history_add(worker, observation);
    if (worker->search->worker_count > 1 && GROW(outbox->item, outbox->room, outbox->count + 1))
        outbox->item[outbox->count++] = observation;
}

static double mean(double sum, double count, double otherwise)
{
    return count > 0.0 ? sum / count : otherwise;
}

double pseudocost(const Worker *worker, Index s, double distance)
{
    const History *own = &worker->history[s];
    return distance * mean(own->gain, own->gains, mean(worker->total.gain, worker->total.gains, 1.0));
}

/* The product of the two sides over that of the mean, mapped to [0, 1). */
static double relative(double down, double up, double average)
{
    double least = SEARCH.least_factor * average + 1e-30, product = larger(down, least) * larger(up, least);
    return product / (product + average * average + 1e-30);
}

static double score_of(const Worker *worker, Index j, const double gains[2])
{
    const History *up = &worker->history[2 * j], *down = up + 1, *all = &worker->total;
    const double *activity = worker->domain.activity + 2L * j;
    double cutoffs = relative(mean(down->cutoffs, down->tries, 0.0), mean(up->cutoffs, up->tries, 0.0),
                              mean(all->cutoffs, all->tries, 0.0));
    double inferences =
        relative(mean(down->inferences, down->tries, 0.0), mean(up->inferences, up->tries, 0.0),
                 mean(all->inferences, all->tries, 0.0));
    double conflicts =
        relative(activity[0], activity[1], worker->domain.activity_sum / (2.0 * worker->domain.n));
    return relative(gains[0], gains[1], mean(all->gain, all->gains, 0.0)) +
           SEARCH.conflict_weight * conflicts + SEARCH.cutoff_weight * cutoffs +
           SEARCH.inference_weight * inferences;
}

/* The upper child, and then the lower. */
static void make_children(const Worker *worker, Candidate candidate, double objective, Child children[2])
{
    double below = whole_below(candidate.value);
    for (int side = 0; side < 2; side++) {
        Bound decision = side ? at_most(candidate.column, below) : at_least(candidate.column, below + 1.0);
        double distance = side ? candidate.value - below : below + 1.0 - candidate.value;
        children[side] =
            (Child){decision, worker->bound, objective + pseudocost(worker, decision.s, distance),
                    0.0,      objective,     distance};
    }
}

static double score_children(const Worker *worker, const Child children[2])
{
    double gains[] = {children[0].guess - children[0].parent_objective,
                      children[1].guess - children[1].parent_objective};
    return score_of(worker, children[0].decision.s >> 1, gains);
}

static bool is_whole_solution(const Worker *worker)
{
    const double *x = worker->relaxation->x;
    for (Index j = 0; j < worker->domain.n; j++)
        if (worker->domain.integer[j] && fabs(x[j] - nearest_whole(x[j])) > SEARCH.integrality)
            return false;
    return worker->search->mip.gate_count == 0;
}

/* Strong branching, for one child. True if that is closed. */
static bool probe(Worker *worker, Child *child, Index slot, bool has_slot)
{
    Domain *domain = &worker->domain;
    Relaxation *relaxation = worker->relaxation;
    Index depth = domain->depth, changes = domain->changes;
    domain_decide(domain, child->decision);
    bool is_closed = !node_propagate(worker);
    worker->has_objective = false;
    if (!is_closed) {
        Limits limits = worker_limits(worker);
        double usual = mean((double)worker->node_iterations, (double)worker->all_nodes, 0.0);
        limits.iterations =
            (long)smaller(clamp(SEARCH.probe_factor * usual, SEARCH.least_probe, SEARCH.most_probe),
                          (double)limits.iterations);
        Ending ending = relaxation->kind->probe(relaxation, domain, limits);
        is_closed = ending == ENDING_INFEASIBLE || ending == ENDING_CUTOFF;
        worker->has_objective = ending != ENDING_INFEASIBLE && isfinite(relaxation->objective);
        child->guess =
            worker->has_objective ? larger(relaxation->objective, child->parent_objective) : child->guess;
        if (is_closed)
            node_learn(worker, ending);
        else if (ending == ENDING_CONVERGED && is_whole_solution(worker))
            worker_offer(worker, relaxation->x, "strong branching");
        if (has_slot)
            relaxation->kind->rewind(relaxation, slot);
    }
    branching_observe(worker, child, is_closed, domain->changes - changes);
    if (is_closed)
        witness_check_node(worker, true, "strong branching");
    domain_backtrack(domain, depth);
    return is_closed;
}

static bool is_reliable(const Worker *worker, Index j)
{
    int least = worker->search->depth > 0 ? SEARCH.inner_reliability : SEARCH.reliability;
    return worker->is_unbounded ||
           smaller(worker->history[2 * j].tries, worker->history[2 * j + 1].tries) >= least;
}

static bool may_probe(Worker *worker)
{
    double rest =
        worker_work(worker) - worker->probe_work - worker->efforts[0].work - worker->efforts[1].work;
    return worker->probe_work < SEARCH.probe_fraction * rest + SEARCH.free_probe_work &&
           worker_may_go_on(worker);
}

/* A child that is closed leaves its sibling's bound to the node. */
static void impose(Worker *worker, Bound bound)
{
    if (worker->domain.depth == 0)
        domain_tighten(&worker->domain, bound, REASON_NONE);
    else
        domain_decide(&worker->domain, bound);
}

/* Looks at the candidates by descending score, until so many in a row have not beaten the best. */
static Choice choose_fractional(Worker *worker, Index slot, bool *has_slot, double objective, Child best[2])
{
    Ranked *order = worker->ranked;
    Child children[2];
    bool needs_probes = false;
    for (Index at = 0; at < worker->candidate_count; at++) {
        make_children(worker, worker->candidates[at], objective, children);
        order[at] = (Ranked){-score_children(worker, children), at};
        needs_probes |= !is_reliable(worker, worker->candidates[at].column);
    }
    worker->work += 60.0 * worker->candidate_count;
    needs_probes = needs_probes && worker->candidate_count > 1 && may_probe(worker);
    *has_slot = relaxation_mark(worker->relaxation, slot, needs_probes);
    if (needs_probes)
        ranked_sort(worker->candidate_count, order);
    double most = -INFINITY;
    for (Index at = 0, idle = 0; at < worker->candidate_count; at++) {
        Candidate candidate = worker->candidates[order[at].item];
        double score = -order[at].key, began = worker_work(worker);
        bool probes = needs_probes && idle < SEARCH.lookahead && !is_reliable(worker, candidate.column) &&
                      may_probe(worker);
        if (!probes &&
            (score <= most || (idle >= SEARCH.lookahead && !is_reliable(worker, candidate.column))))
            continue;
        make_children(worker, candidate, objective, children);
        for (int side = 0; probes && side < 2; side++)
            if (probe(worker, &children[side], slot, *has_slot)) {
                impose(worker, children[!side].decision);
                worker->probe_work += worker_work(worker) - began;
                return CHOICE_AGAIN;
            }
        worker->probe_work += worker_work(worker) - began;
        score = probes ? score_children(worker, children) : score;
        idle = score > most ? 0 : idle + 1;
        if (score > most) {
            most = score;
            memcpy(best, children, sizeof children);
        }
    }
    return CHOICE_BRANCH;
}

/* The estimate adds the cheaper rounding of each other candidate (Forrest, Hirst and Tomlin). */
static void estimate(const Worker *worker, Child children[2])
{
    double rest = 0.0;
    for (const Candidate *candidate = worker->candidates;
         candidate < worker->candidates + worker->candidate_count; candidate++) {
        double f = candidate->value - whole_below(candidate->value);
        if (candidate->column != children[0].decision.s >> 1)
            rest += smaller(pseudocost(worker, 2 * candidate->column, 1.0 - f),
                            pseudocost(worker, 2 * candidate->column + 1, f));
    }
    for (int side = 0; side < 2; side++)
        children[side].estimate = children[side].guess + SEARCH.estimate_weight * rest;
}

/* The child that promises more inferences for the rise of its objective. */
static bool prefers_upper(const Worker *worker, const Child children[2])
{
    const History *history = &worker->history[children[0].decision.s & ~1];
    double inferences[2], rise[2];
    for (int side = 0; side < 2; side++) {
        inferences[side] = 1.0 + mean(history[side].inferences, history[side].tries, 0.0);
        rise[side] = children[side].guess - children[side].parent_objective + SEARCH.least_gain;
    }
    return inferences[0] * rise[1] >= inferences[1] * rise[0];
}

Choice branching_choose(Worker *worker, Index slot, bool *has_slot, Child children[2])
{
    double objective = worker->is_unbounded ? 0.0 : worker->relaxation->objective;
    if (worker->forced.s >= 0) {
        *has_slot = relaxation_mark(worker->relaxation, slot, false);
        children[0] = children[1] =
            (Child){worker->forced, worker->bound, worker->bound, worker->bound, objective, 0.0};
        children[0].decision = bound_negated(worker->forced);
        return CHOICE_BRANCH;
    }
    Choice choice = choose_fractional(worker, slot, has_slot, objective, children);
    if (choice != CHOICE_BRANCH)
        return choice;
    estimate(worker, children);
    if (prefers_upper(worker, children)) {
        Child upper = children[0];
        children[0] = children[1];
        children[1] = upper;
    }
    return choice;
}
