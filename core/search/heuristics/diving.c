/* Diving: rounds one column, solves again, and so on, with one step back wherever that fails. The rules are
 * those of Achterberg's thesis (2007). */
#include "core/search/heuristics/heuristics.h"

#include "linalg/whole.h"

/* The least score goes first. */
typedef struct {
    bool up;
    double score;
} Rounding;

static Rounding judge(Worker *worker, DiveRule rule, Candidate candidate)
{
    const Problem *problem = &worker->search->mip.problem;
    const Index j = candidate.column, *locks = worker->search->locks + 2L * j;
    double f = candidate.value - whole_below(candidate.value);
    if (rule == DIVE_VECTOR_LENGTH) {
        bool up = problem->c[j] >= 0.0;
        return (Rounding){up, (up ? 1.0 - f : f) * (fabs(problem->c[j]) + HEURISTICS.least_cost) /
                                  (problem->a.start[j + 1] - problem->a.start[j] + 1)};
    }
    if (rule == DIVE_GUIDED) {
        bool up = worker->has_guide ? worker->guide[j] > candidate.value : f > 0.5;
        return (Rounding){up, up ? 1.0 - f : f};
    }
    if (rule == DIVE_COEFFICIENT) {
        bool up = locks[0] == 0 || locks[1] == 0 ? locks[0] > 0
                  : locks[0] == locks[1]         ? f > 0.5
                                                 : locks[0] < locks[1];
        return (Rounding){up, locks[!up] + (up ? 1.0 - f : f)};
    }
    double rise = pseudocost(worker, 2 * j, 1.0 - f), fall = pseudocost(worker, 2 * j + 1, f);
    double least = HEURISTICS.least_cost + 1e-3 * (rise + fall);
    bool up = f > 0.7 || (f >= 0.3 && rise <= fall);
    return (Rounding){up, up ? (rise + least) / (fall + least) / sqrt(f)
                             : (fall + least) / (rise + least) / sqrt(1.0 - f)};
}

/* Columns that no row stops in one direction can be rounded at the end. */
static Bound choose(Worker *worker, DiveRule rule)
{
    const Index *locks = worker->search->locks;
    Bound best = worker->forced;
    double least = INFINITY;
    for (const Candidate *candidate = worker->candidates;
         candidate < worker->candidates + worker->candidate_count; candidate++) {
        Index j = candidate->column;
        Rounding rounding = judge(worker, rule, *candidate);
        double score = rounding.score * random_between(&worker->random, 1.0, HEURISTICS.dive_noise) *
                       (locks[2 * j] > 0 && locks[2 * j + 1] > 0 ? 1.0 : HEURISTICS.roundable_penalty);
        if (score < least || best.s < 0) {
            least = score;
            best = rounding.up ? at_least(j, whole_below(candidate->value) + 1.0)
                               : at_most(j, whole_below(candidate->value));
        }
    }
    worker->work += 30.0 * worker->candidate_count;
    return best;
}

void dive(Worker *worker, DiveRule rule, Index slot, double budget)
{
    Domain *domain = &worker->domain;
    Relaxation *relaxation = worker->relaxation;
    double end = worker_work(worker) + budget;
    for (NodeState state = NODE_OPEN; state == NODE_OPEN && worker_work(worker) < end;) {
        Index depth = domain->depth;
        double bound = worker->bound;
        Bound decision = choose(worker, rule);
        bool has_slot = relaxation_mark(relaxation, slot, false);
        long solutions = worker->solutions;
        domain_decide(domain, decision);
        state = node_solve(worker, "diving", (Limits){LONG_MAX, end - worker_work(worker), INFINITY});
        if (state == NODE_CLOSED && solutions == worker->solutions) {
            domain_backtrack(domain, depth);
            if (has_slot)
                relaxation->kind->rewind(relaxation, slot);
            worker->bound = bound;
            domain_decide(domain, bound_negated(decision));
            state = node_solve(worker, "diving", (Limits){LONG_MAX, end - worker_work(worker), INFINITY});
        }
        if (state == NODE_OPEN && worker->candidate_count > 0)
            round_simply(worker);
    }
}
