/* RENS (Berthold, 2014) and RINS (Danna, Rothberg and Le Pape, 2005). The count of the columns that stay free
 * adapts: it grows after a search that ended with nothing, and shrinks after one that ran out. */
#include "core/search/heuristics/heuristics.h"

#include "linalg/whole.h"

static SearchRequest inner_request(const Search *search, const Mip *mip, double objective, long nodes,
                                   double budget)
{
    const SearchRequest *outer = search->request;
    return (SearchRequest){
        mip,
        outer->settings,
        NULL,
        {.deadline = outer->resources.deadline, .memory_limit = outer->resources.memory_limit},
        outer->solver,
        NULL,
        false,
        outer->offset,
        outer->floor,
        objective,
        NULL,
        nodes,
        .limits = {LONG_MAX, budget, INFINITY}};
}

static Index count_free(const Domain *domain, Index from, Index count)
{
    for (Index place = from; place < domain->changes; place++) {
        Change change = domain->trail[place];
        Index other = domain->last[change.s ^ 1];
        count -=
            domain->integer[change.s >> 1] && change.value >= -domain->bound[change.s ^ 1] && other < place;
    }
    return count;
}

/* Fixes the columns by ascending distance from their targets, and of equals by descending reduced cost.
 * Returns the fraction of all integer columns that stays free, or 1 if it fails. */
static double fix_columns(Worker *worker, bool is_rins)
{
    Domain *domain = &worker->domain;
    const double *x = worker->relaxation->x, *slope = worker->relaxation->slope,
                 *target = is_rins ? worker->guide : x;
    Ranked *order = worker->ranked;
    Index count = 0, differing = 0, integers = 0;
    for (Index j = 0; j < domain->n; j++) {
        integers += domain->integer[j];
        if (!domain->integer[j] || domain_is_fixed(domain, j))
            continue;
        double distance = fabs(x[j] - nearest_whole(target[j])),
               chance = random_between(&worker->random, 0.0, 1.0);
        differing += distance > SEARCH.integrality;
        order[count++] =
            (Ranked){distance > SEARCH.integrality ? distance + HEURISTICS.fixing_noise * chance
                                                   : -(fabs(slope[j]) + HEURISTICS.least_cost) * chance,
                     j};
    }
    ranked_sort(count, order);
    worker->work += 100.0 * count;
    double wanted = smaller(exp2(worker->freedom[is_rins]) * differing, HEURISTICS.most_free * integers);
    Index left = count;
    for (Index at = 0; at < count && left > wanted; at++) {
        Index changes = domain->changes;
        if (!fix_near(worker, order[at].item, target[order[at].item]))
            return left <= HEURISTICS.most_free * integers ? (double)left / integers : 1.0;
        left = count_free(domain, changes, left);
    }
    return (double)left / (integers + 1);
}

static SearchResult search_domain(Worker *worker, bool is_rins, double budget)
{
    Search *search = worker->search;
    Mip mip;
    SearchResult result = {ENDING_FAILED, .error = mip_copy(&mip, &search->mip)};
    for (Index j = 0; !result.error && j < mip.problem.n; j++) {
        double x = worker->relaxation->x[j], lo = domain_lo(&worker->domain, j),
               up = domain_up(&worker->domain, j);
        if (!mip.integer[j])
            continue;
        mip.problem.col_lo[j] = is_rins ? lo : clamp(ceil(x) - 1.0, lo, up);
        mip.problem.col_up[j] = is_rins ? up : clamp(floor(x) + 1.0, lo, up);
    }
    SearchRequest request =
        inner_request(search, &mip, worker->incumbent.objective,
                      HEURISTICS.inner_nodes + worker->all_nodes / HEURISTICS.nodes_per_inner, budget);
    request.parent = worker;
    if (!result.error)
        result = search_run(&request);
    mip_free(&mip);
    return result;
}

void search_neighbourhood(Worker *worker, bool is_rins, double budget)
{
    double *freedom = &worker->freedom[is_rins], fraction = fix_columns(worker, is_rins);
    if (fraction >= 1.0) {
        *freedom += HEURISTICS.freedom_step;
        return;
    }
    SearchResult result = search_domain(worker, is_rins, smaller(budget, worker_limits(worker).work));
    worker->work += result.work;
    worker->error = worker->error ? worker->error : result.error;
    if (result.x)
        worker_offer(worker, result.x, is_rins ? "RINS" : "RENS");
    else
        *freedom += result.ending == ENDING_LIMIT           ? -HEURISTICS.freedom_step
                    : fraction < 0.9 * HEURISTICS.most_free ? HEURISTICS.freedom_step
                                                            : 0.0;
    free(result.x);
}

void heuristics_complete_start(Search *search)
{
    const double *start = search->request->start;
    Mip mip;
    if (mip_copy(&mip, &search->mip)) {
        search_stop(search, ENDING_FAILED, ERROR_MEMORY);
        return;
    }
    Problem *problem = &mip.problem;
    for (Index j = 0; j < problem->n; j++)
        if (!isnan(start[j]))
            problem->col_lo[j] = problem->col_up[j] = clamp(start[j], problem->col_lo[j], problem->col_up[j]);
    SearchRequest request =
        inner_request(search, &mip, search->incumbent.objective, HEURISTICS.start_nodes, INFINITY);
    SearchResult result = search_run(&request);
    search->work += result.work;
    if (result.error)
        search_stop(search, ENDING_FAILED, result.error);
    else if (result.x)
        search_offer(search, result.x, "start");
    if (!search->best && search->request->objective == INFINITY)
        observer_note(search->request->observer, NOTE_INFO,
                      "Start      no solution was found with its values");
    free(result.x);
    mip_free(&mip);
}
