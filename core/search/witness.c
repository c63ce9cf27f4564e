/* The test mode: a known optimum must stay inside all that the search keeps. Presolve may remove it for
 * another that is as good, and then a second search must find that one. */
#include "core/search/state.h"

static void report(const Search *search, const char *step)
{
    Witness *witness = search->request->witness;
    witness->fault = witness->fault ? witness->fault : step;
}

static bool meets_bound(const double *x, Bound bound)
{
    return signed_value(x, bound.s) >= bound.value - SEARCH.witness_tolerance * (1.0 + fabs(bound.value));
}

static bool meets_row(const double *x, Row row)
{
    double size = 1.0, activity = row_activity(row, x);
    for (Index at = 0; at < row.count; at++)
        size += 1e-3 * fabs(row.value[at] * x[row.index[at]]);
    return larger(row.lo - activity, activity - row.up) <= SEARCH.witness_tolerance * size;
}

void witness_check_node(Worker *worker, bool is_closed, const char *step)
{
    const double *x = worker->search->legacy.witness;
    const Domain *domain = &worker->domain;
    for (Index level = 0; x && level < domain->depth; level++)
        if (!meets_bound(x, domain->levels[level].decision))
            return;
    for (Index s = 0; x && s < 2 * domain->n; s++)
        is_closed |= !meets_bound(x, (Bound){s, domain->bound[s]});
    if (x && is_closed)
        report(worker->search, step);
}

void witness_check_clause(Worker *worker, Index count)
{
    const double *x = worker->search->legacy.witness;
    for (Index at = 0; x && at < count; at++)
        if (meets_bound(x, worker->domain.learnt[at]))
            return;
    if (x && count > 0)
        report(worker->search, "a conflict");
}

void witness_check_cuts(Search *search, const Cuts *cuts)
{
    for (Index k = 0; search->legacy.witness && k < cuts->count; k++)
        if (!meets_row(search->legacy.witness, cut_row(cuts->cut[k])))
            report(search, "a cut");
}

static bool is_optimum(const Search *search, const double *x, double most)
{
    const Mip *mip = &search->mip;
    const Problem *problem = &mip->problem;
    Sparse rows;
    bool holds = problem_objective(problem, x) <= most && !sparse_transpose(&rows, &problem->a);
    if (!holds)
        return false;
    for (Index i = 0; i < problem->m; i++)
        holds &= meets_row(x, row_of(problem, &rows, i));
    for (Index j = 0; j < problem->n; j++)
        holds &= meets_bound(x, at_least(j, problem->col_lo[j])) &&
                 meets_bound(x, at_most(j, problem->col_up[j])) &&
                 (!mip->integer[j] || fabs(x[j] - rint(x[j])) <= SEARCH.integrality);
    for (Index k = 0; k < mip->gate_count; k++)
        holds &= meets_bound(x, mip->gates[k].binary) || meets_bound(x, mip->gates[k].other);
    sparse_free(&rows);
    return holds;
}

/* Looks for another optimum: with the integer columns of the last, and then anywhere. */
static SearchResult find_another(Search *search, double most)
{
    SearchRequest request = *search->request;
    Settings settings = *request.settings;
    double *start = search->legacy.witness;
    for (Index j = 0; j < search->mip.problem.n; j++)
        start[j] = search->mip.integer[j] ? rint(start[j]) : NAN;
    settings.gap = 0.0;
    request = (SearchRequest){&search->mip,   &settings,
                              NULL,           {.deadline = request.resources.deadline},
                              request.solver, NULL,
                              true,           request.offset,
                              request.floor,  most,
                              start,          LONG_MAX,
                              NO_LIMITS,      .stops_at_first = true};
    return search_run(&request);
}

void witness_check_problem(Search *search, bool is_infeasible, const char *step)
{
    Witness *witness = search->request->witness;
    if (!search->legacy.witness)
        return;
    double most = witness->objective + 0.5 * SEARCH.witness_tolerance * (1.0 + fabs(witness->objective));
    if (!is_infeasible && is_optimum(search, search->legacy.witness, most)) {
        witness_check_cuts(search, &search->legacy.cuts);
        return;
    }
    SearchResult found =
        is_infeasible ? (SearchResult){ENDING_CONVERGED, .x = NULL} : find_another(search, most);
    free(search->legacy.witness);
    bool holds = found.x && is_optimum(search, found.x, most);
    search->legacy.witness = holds ? found.x : NULL;
    witness->is_lost |= !holds;
    if (!found.x && found.ending == ENDING_CONVERGED)
        report(search, step);
    if (!holds)
        free(found.x);
}
