/* The best solution, and the cutoffs that follow from it. */
#include "core/search/state.h"

#include "linalg/whole.h"

void search_stop(Search *search, Ending ending, Error error)
{
    if (error == ERROR_STOPPED) {
        ending = ENDING_LIMIT;
        error = ERROR_NONE;
    }
    if (!search->is_over || (error && !search->error)) {
        search->ending = ending;
        search->error = error;
    }
    search->is_over = true;
}

void search_close(Search *search)
{
    search->lower = larger(smaller(search->dropped, search->incumbent.objective), search->lower);
    search_stop(search, ENDING_CONVERGED, ERROR_NONE);
}

/* How far an objective may be off, by the errors of the solutions. */
static double allowance_at(const Search *search, double objective)
{
    const SearchRequest *request = search->request;
    return request->settings->tol * (fabs(objective - request->offset) + request->floor) +
           1e-15 * fabs(objective);
}

double search_round_bound(const Search *search, double bound)
{
    double step = search->step, constant = search->mip.problem.constant;
    if (step == 0.0 || !isfinite(bound))
        return bound;
    double margin = smaller(SEARCH.step_margin * step + allowance_at(search, bound), 0.5 * step);
    return larger(constant + step * ceil((bound - constant - margin) / step), bound);
}

void search_set_cutoffs(Search *search)
{
    const SearchRequest *request = search->request;
    double objective = search->incumbent.objective, allowance = allowance_at(search, objective);
    if (!isfinite(objective)) {
        search->incumbent = (Incumbent){objective, objective, objective};
        return;
    }
    double cutoff = objective - SEARCH.cutoff_fraction * allowance, step = search->step;
    if (step > 8.0 * allowance) {
        double constant = search->mip.problem.constant;
        double next = constant + step * (ceil((objective - allowance - constant) / step) - 1.0);
        cutoff = smaller(next + SEARCH.step_margin * step + allowance, cutoff);
    }
    double gap = larger(0.999 * request->settings->gap * fabs(objective - request->offset), allowance);
    search->incumbent = (Incumbent){objective, cutoff, smaller(cutoff, objective - gap)};
    if (request->witness)
        search->incumbent.cutoff = search->incumbent.enough =
            larger(cutoff, request->witness->objective +
                               SEARCH.witness_tolerance * (1.0 + fabs(request->witness->objective)));
}

/* `objective` is that of a point of the request's problem, which lies in search->scratch. */
static bool judge(Search *search, double objective, bool may_descend, const char *source)
{
    const SearchRequest *request = search->request;
    Index n = request->mip->problem.n;
    double *x = search->scratch;
    for (Index j = 0; j < n; j++)
        x[j] = request->mip->integer[j] ? nearest_whole(x[j]) + 0.0 : x[j];
    if (request->judge)
        objective = request->judge(request->solver.context, x, may_descend);
    if (!(objective < search->incumbent.objective))
        return false;
    if (!search->best && !(search->best = vector_new(n, 0.0))) {
        search_stop(search, ENDING_FAILED, ERROR_MEMORY);
        return false;
    }
    vector_copy(n, search->best, x);
    search->incumbent.objective = objective;
    search->solutions++;
    search_set_cutoffs(search);
    search->dropped = smaller(queue_prune(&search->queue, search->incumbent.enough), search->dropped);
    if (objective == -INFINITY)
        search_stop(search, ENDING_UNBOUNDED, ERROR_NONE);
    else if (request->stops_at_first)
        search_stop(search, ENDING_LIMIT, ERROR_NONE);
    else
        progress_note_finding(search, source);
    return true;
}

static void keep_guide(Search *search, const double *x)
{
    Index n = search->mip.problem.n;
    if (search->legacy.guide || (search->legacy.guide = vector_new(n, 0.0)))
        vector_copy(n, search->legacy.guide, x);
}

/* search->scratch has room for two points, between which the stages alternate. */
static bool restore_and_judge(Search *search, const double *x, bool may_descend, const char *source)
{
    size_t room = search->request->mip->problem.n;
    double *to = search->scratch + room * (search->stage_count % 2);
    vector_copy(search->mip.problem.n, to, x);
    for (size_t stage = search->stage_count; stage-- > 0;) {
        const double *from = to;
        to = search->scratch + room * (stage % 2);
        presolve_restore_values(search->stages[stage], from, to);
    }
    bool improves = judge(search, problem_objective(&search->mip.problem, x), may_descend, source);
    if (improves)
        keep_guide(search, x);
    return improves;
}

void search_offer(Search *search, const double *x, const char *source)
{
    restore_and_judge(search, x, false, source);
    progress_report(search, search->work, false);
}

void worker_follow_incumbent(Worker *worker)
{
    const Search *search = worker->search;
    if (worker->solutions == search->solutions)
        return;
    worker->solutions = search->solutions;
    worker->incumbent = search->incumbent;
    worker->has_guide = search->legacy.guide;
    if (worker->has_guide)
        vector_copy(search->mip.problem.n, worker->guide, search->legacy.guide);
    domain_set_cutoff(&worker->domain, worker->incumbent.cutoff);
}

bool worker_offer(Worker *worker, const double *x, const char *source)
{
    Search *search = worker->search;
    const Mip *mip = &search->mip;
    for (Index j = 0; j < mip->problem.n; j++)
        worker->point[j] = mip->integer[j] ? nearest_whole(x[j]) : x[j];
    double objective =
        smaller(problem_objective(&mip->problem, worker->point), problem_objective(&mip->problem, x));
    if (!worker->is_unbounded && !(objective < worker->incumbent.cutoff))
        return false;
    worker_take_turn(worker);
    bool improves =
        !search->is_over && restore_and_judge(search, worker->point, worker->is_unbounded, source);
    worker_follow_incumbent(worker);
    if (worker->number == 0)
        progress_report(search, search->work + worker_work(worker), false);
    const Problem *given = &search->request->mip->problem;
    worker->work += (search->request->judge ? SEARCH.judging_work : 10.0) *
                    ((double)sparse_count(&given->a) + given->n + given->m);
    worker_end_turn(worker);
    return improves;
}
