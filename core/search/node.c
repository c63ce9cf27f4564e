/* One node: propagation, the relaxation, and what its solution leaves to do. */
#include "core/search/domain/conflict.h"
#include "core/search/state.h"
#include "linalg/whole.h"

/* Analysis is skipped more and more often while its clauses deduce little. */
static bool wants_conflict(Worker *worker)
{
    const Clauses *clauses = &worker->domain.clauses;
    if ((double)worker->analyses >
            SEARCH.free_analyses + SEARCH.analyses_per_deduction * (double)clauses->deductions &&
        random_below(&worker->random, SEARCH.analysis_odds) > 0)
        return false;
    worker->analyses++;
    return true;
}

bool node_propagate(Worker *worker)
{
    if (domain_propagate(&worker->domain))
        return true;
    if (wants_conflict(worker))
        witness_check_clause(worker, conflict_learn(&worker->domain));
    return false;
}

void node_learn(Worker *worker, Ending ending)
{
    const Relaxation *relaxation = worker->relaxation;
    double excess = relaxation->bound - (ending == ENDING_INFEASIBLE ? 0.0 : worker->incumbent.cutoff);
    if (ending == ENDING_CUTOFF)
        node_drop(worker, relaxation->bound);
    if (relaxation->has_slope && excess > 0.0 && wants_conflict(worker))
        witness_check_clause(worker, conflict_learn_from(&worker->domain, relaxation->slope, excess));
}

void node_drop(Worker *worker, double bound)
{
    if (bound < worker->incumbent.cutoff)
        worker->dropped = smaller(bound, worker->dropped);
}

void node_fix_by_reduced_costs(Worker *worker, const double *slope, const double *ends, double bound)
{
    Domain *domain = &worker->domain;
    double room = larger(worker->incumbent.cutoff - bound, 0.0) * (1.0 + SEARCH.integrality);
    for (Index j = 0; room < INFINITY && j < domain->n; j++) {
        Index s = signed_column(j, slope[j]);
        if (fabs(slope[j]) * -(domain->bound[s ^ 1] + ends[s]) <= room || !domain->integer[j] ||
            slope[j] == 0.0)
            continue;
        double most = ends[s] + whole_below(room / fabs(slope[j]) + SEARCH.integrality);
        if (fabs(most) < SEARCH.largest_bound)
            domain_tighten(domain, (Bound){s ^ 1, 0.0 - most}, REASON_NONE);
    }
    worker->work += 2.0 * domain->n;
}

/* False if propagation has left the solution outside the bounds of an integer column. */
static bool list_candidates(Worker *worker, double tolerance, Index since)
{
    const Domain *domain = &worker->domain;
    const double *x = worker->relaxation->x;
    for (Index place = since; place < domain->changes; place++) {
        Change change = domain->trail[place];
        if (domain->integer[change.s >> 1] && signed_value(x, change.s) < change.value - SEARCH.integrality)
            return false;
    }
    worker->candidate_count = 0;
    for (Index j = 0; j < domain->n; j++)
        if (domain->integer[j] && x[j] > domain_lo(domain, j) && x[j] < domain_up(domain, j) &&
            fabs(x[j] - nearest_whole(x[j])) > tolerance)
            worker->candidates[worker->candidate_count++] = (Candidate){j, x[j]};
    worker->work += 1.5 * domain->n;
    return true;
}

/* Forces a branching on the binary of a gate that is open, and that the solution breaks, or else of any. */
static bool force_gate(Worker *worker, bool any)
{
    const Mip *mip = &worker->search->mip;
    const double *x = worker->relaxation->x;
    double worst = any ? -INFINITY : 0.0;
    for (const Gate *gate = mip->gates; gate && gate < mip->gates + mip->gate_count; gate++) {
        double violation = smaller(gate->binary.value - signed_value(x, gate->binary.s) - 0.5,
                                   gate->other.value - signed_value(x, gate->other.s));
        if (violation > worst && !domain_is_fixed(&worker->domain, gate->binary.s >> 1)) {
            worst = violation;
            worker->forced = gate->binary;
        }
    }
    return worker->forced.s >= 0;
}

/* Forces a branching next to the value of the first integer column that is not fixed. */
static bool force_any(Worker *worker)
{
    const Domain *domain = &worker->domain;
    for (Index j = 0; j < domain->n && worker->forced.s < 0; j++)
        if (domain->integer[j] && !domain_is_fixed(domain, j)) {
            double value =
                nearest_whole(clamp(worker->relaxation->x[j], domain_lo(domain, j), domain_up(domain, j)));
            if (fabs(value) < 0x1p52)
                worker->forced = value < domain_up(domain, j) ? at_most(j, value) : at_least(j, value);
        }
    return worker->forced.s >= 0;
}

typedef enum {
    LEAF_CLOSED,
    LEAF_OPEN,
    LEAF_IN_DOUBT,
} Leaf;

/* A solution that looks whole closes its node only if the verified objective comes close enough to the bound.
 * Else a tolerance has let something through, as under a big-M, and the search branches on that. */
static Leaf settle_leaf(Worker *worker, const char *source)
{
    if (force_gate(worker, false))
        return LEAF_OPEN;
    const SearchRequest *request = worker->search->request;
    worker_offer(worker, worker->relaxation->x,
                 source                     ? source
                 : worker->domain.depth > 0 ? "branching"
                                            : "relaxation");
    bool is_met =
        request->witness && worker->bound >= worker->incumbent.objective -
                                                 (worker->incumbent.cutoff - request->witness->objective);
    if (source || !request->is_exact || is_met || worker->bound >= worker->incumbent.enough) {
        node_drop(worker, source || is_met ? INFINITY : worker->bound);
        return LEAF_CLOSED;
    }
    list_candidates(worker, SEARCH.least_fraction, worker->domain.changes);
    return worker->candidate_count > 0 || force_gate(worker, true) ? LEAF_OPEN : LEAF_IN_DOUBT;
}

static NodeState close_for(Worker *worker, const char *step)
{
    witness_check_node(worker, true, step);
    return NODE_CLOSED;
}

static Ending relax(Worker *worker, bool is_verified, Limits limits)
{
    const Search *search = worker->search;
    Relaxation *relaxation = worker->relaxation;
    Limits left = worker_limits(worker);
    left.iterations = limits.iterations < left.iterations ? limits.iterations : left.iterations;
    left.work = smaller(limits.work, left.work);
    Ending ending = is_verified ? relaxation_solve_verified(relaxation, search->request->solver,
                                                            &search->mip.problem, &worker->domain)
                                : relaxation->kind->solve(relaxation, &worker->domain, left);
    worker->is_unbounded = ending == ENDING_UNBOUNDED;
    return ending == ENDING_CONVERGED && relaxation->bound >= left.cutoff ? ENDING_CUTOFF : ending;
}

/* Where the relaxation cannot prove its result, the solver of continuous problems has a turn. If that fails
 * too, the node is split blindly; and once all is fixed, it is given up, with its bound. */
NodeState node_solve(Worker *worker, const char *source, Limits limits)
{
    Domain *domain = &worker->domain;
    const Relaxation *relaxation = worker->relaxation;
    bool is_exact = !source && worker->search->request->is_exact, is_verified = false;
    worker->forced.s = -1;
    worker->candidate_count = 0;
    worker->has_objective = false;
    for (;;) {
        if (!node_propagate(worker))
            return close_for(worker, "propagation");
        if (!worker_may_go_on(worker))
            return NODE_STOPPED;
        Ending ending = relax(worker, is_verified, limits);
        if (ending == ENDING_LIMIT || ending == ENDING_FAILED)
            return NODE_STOPPED;
        worker->has_objective = ending == ENDING_CONVERGED || ending == ENDING_CUTOFF;
        if (ending == ENDING_INFEASIBLE || ending == ENDING_CUTOFF) {
            node_learn(worker, ending);
            return close_for(worker, "the relaxation");
        }
        if (ending != ENDING_CONVERGED && !is_exact)
            return NODE_CLOSED;
        if (ending == ENDING_CONVERGED || (ending == ENDING_UNBOUNDED && is_verified)) {
            Index since = domain->changes;
            long global = domain->global_changes;
            worker->bound = larger(relaxation->bound, worker->bound);
            if (relaxation->has_slope)
                node_fix_by_reduced_costs(worker, relaxation->slope, domain->bound, relaxation->bound);
            Index own = domain->changes - since;
            if (!node_propagate(worker))
                return close_for(worker, "reduced-cost fixing");
            witness_check_node(worker, false, "propagation");
            if (domain->global_changes > global + own || !list_candidates(worker, SEARCH.integrality, since))
                continue;
            Leaf leaf = worker->candidate_count > 0 ? LEAF_OPEN : settle_leaf(worker, source);
            if (leaf != LEAF_IN_DOUBT)
                return leaf == LEAF_OPEN ? NODE_OPEN : NODE_CLOSED;
        }
        if (is_verified)
            break;
        is_verified = true;
    }
    if (force_any(worker))
        return NODE_OPEN;
    node_drop(worker, worker->bound);
    return NODE_CLOSED;
}
