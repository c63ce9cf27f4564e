/* Roundings of the relaxation's solution. */
#include "core/search/heuristics/heuristics.h"

#include "linalg/whole.h"

bool round_simply(Worker *worker)
{
    const Search *search = worker->search;
    const Problem *problem = &search->mip.problem;
    const Candidate *end = worker->candidates + worker->candidate_count;
    for (const Candidate *candidate = worker->candidates; candidate < end; candidate++)
        if (search->locks[2 * candidate->column] > 0 && search->locks[2 * candidate->column + 1] > 0)
            return false;
    vector_copy(problem->n, worker->point, worker->relaxation->x);
    for (const Candidate *candidate = worker->candidates; candidate < end; candidate++)
        worker->point[candidate->column] =
            whole_below(candidate->value) + (search->locks[2 * candidate->column] == 0);
    worker->work += 4.0 * problem->n;
    return search->mip.gate_count == 0 && worker_offer(worker, worker->point, "rounding");
}

/* False if that fails, and then the domain is as it was. */
static bool try_value(Worker *worker, Index j, double value)
{
    Domain *domain = &worker->domain;
    Index depth = domain->depth;
    domain_decide(domain, value > domain_lo(domain, j) ? at_least(j, value) : at_most(j, value));
    if (node_propagate(worker) && value < domain_up(domain, j))
        domain_decide(domain, at_most(j, value));
    if (!domain->infeasible && node_propagate(worker))
        return true;
    domain_backtrack(domain, depth);
    return false;
}

bool fix_near(Worker *worker, Index j, double target)
{
    const Domain *domain = &worker->domain;
    double lo = domain_lo(domain, j), up = domain_up(domain, j), value = clamp(nearest_whole(target), lo, up);
    if (lo >= up || try_value(worker, j, value))
        return true;
    return try_value(worker, j, value == lo || (value < up && target > value) ? value + 1.0 : value - 1.0);
}

/* The columns that are high come first, since a 1 says more than a 0. */
void round_and_propagate(Worker *worker, double budget)
{
    const Domain *domain = &worker->domain;
    const double *x = worker->relaxation->x;
    const Index *locks = worker->search->locks;
    Ranked *order = worker->ranked;
    Index count = 0;
    for (Index j = 0; j < domain->n; j++)
        if (domain->integer[j] && !domain_is_fixed(domain, j))
            order[count++] = (Ranked){
                -smaller(x[j] - domain_lo(domain, j), 1.0) + 1e-9 * fabs(worker->relaxation->slope[j]), j};
    ranked_sort(count, order);
    worker->work += 80.0 * count;
    double end = worker_work(worker) + budget;
    for (Index at = 0; at < count; at++) {
        Index j = order[at].item;
        double lean = locks[2 * j] == 0 ? 0.49 : locks[2 * j + 1] == 0 ? -0.49 : 0.0;
        if (worker_work(worker) > end || !fix_near(worker, j, x[j] + lean))
            return;
    }
    node_solve(worker, "rounding", (Limits){LONG_MAX, budget, INFINITY});
}
