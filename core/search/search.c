/* The stages of a search: presolve, the root and the tree, and again after each restart. */
#include "core/search/heuristics/heuristics.h"
#include "core/search/restart.h"
#include "core/search/symmetry.h"
#include "linalg/system/growth.h"
#include "linalg/whole.h"

static Error adopt(Search *search, Presolve *presolve, Problem *reduced)
{
    Mip *mip = &search->mip;
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    Error error = GROW(search->stages, search->stage_room, search->stage_count + 1)
                      ? legacy_reduce(&search->legacy, presolve, &mip->problem, reduced)
                      : ERROR_MEMORY;
    if (error) {
        presolve_free(presolve);
        problem_free(reduced);
        return error;
    }
    search->stages[search->stage_count++] = presolve;
    for (Index j = 0; j < reduced->n; j++)
        mip->integer[j] = mip->integer[presolve_origin(presolve, j)];
    problem_free(&mip->problem);
    mip->problem = *reduced;
    return ERROR_NONE;
}

/* Presolve does not know of gates. */
static void run_presolve(Search *search)
{
    Mip *mip = &search->mip;
    PresolveIntegers integers = {mip->integer, problem_find_crossed_sides(&mip->problem) >= 0, 0.0};
    Presolve *presolve = NULL;
    Problem reduced;
    Error error = ERROR_NONE;
    witness_check_problem(search, false, "a restart");
    if (search->request->settings->presolve && mip->gate_count == 0 && !integers.infeasible)
        error =
            presolve_run(&mip->problem, &integers, search->request->resources.deadline, &presolve, &reduced);
    search->work += 5.0 * integers.work +
                    100.0 * ((double)sparse_count(&mip->problem.a) + mip->problem.n + mip->problem.m) + 1e5;
    if (presolve)
        error = adopt(search, presolve, &reduced);
    if (error)
        search_stop(search, ENDING_FAILED, error);
    else
        witness_check_problem(search, integers.infeasible, "presolve");
    if (integers.infeasible)
        search_close(search);
}

/* Once, before probing makes the columns differ. */
static void break_symmetry(Search *search)
{
    Mip *mip = &search->mip;
    Index m = mip->problem.m;
    if (search->is_over || search->restarts + search->depth > 0 || !search_may_restart(search) ||
        !problem_is_linear(&mip->problem))
        return;
    Error error = symmetry_break(mip, &search->work);
    if (error)
        search_stop(search, ENDING_FAILED, error);
    if (mip->problem.m == m)
        return;
    observer_note(search->request->observer, NOTE_INFO, "Symmetry   %d rows break it", mip->problem.m - m);
    witness_check_problem(search, false, "symmetry breaking");
}

static double objective_step(const Mip *mip)
{
    Lattice lattice = {0};
    for (Index j = 0; j < mip->problem.n; j++)
        if (mip->problem.c[j] != 0.0 && (!mip->integer[j] || !lattice_add(&lattice, mip->problem.c[j])))
            return 0.0;
    return problem_is_linear(&mip->problem) ? lattice_step(&lattice) : 0.0;
}

static Error open_stage(Search *search)
{
    const Problem *problem = &search->mip.problem;
    search->rows = arena_unset(&search->arena, problem->m, sizeof(Row));
    search->global = arena_unset(&search->arena, 2 * (size_t)problem->n, sizeof(double));
    search->locks = arena_ints(&search->arena, 2 * (size_t)problem->n);
    if (search->arena.failed || sparse_transpose(&search->transpose, &problem->a))
        return ERROR_MEMORY;
    Index integers = 0;
    for (Index i = 0; i < problem->m; i++) {
        Row row = search->rows[i] = row_of(problem, &search->transpose, i);
        for (Index at = 0; at < row.count; at++) {
            search->locks[signed_column(row.index[at], row.value[at])] += row.up < INFINITY;
            search->locks[signed_column(row.index[at], -row.value[at])] += row.lo > -INFINITY;
        }
    }
    for (const Gate *gate = search->mip.gates; gate < search->mip.gates + search->mip.gate_count; gate++) {
        search->locks[gate->binary.s ^ 1]++;
        search->locks[gate->other.s ^ 1]++;
    }
    for (Index j = 0; j < problem->n; j++) {
        search->global[2 * j] = problem->col_lo[j];
        search->global[2 * j + 1] = -problem->col_up[j];
        integers += search->mip.integer[j];
    }
    search->step = objective_step(&search->mip);
    search_set_cutoffs(search);
    observer_note(search->request->observer, search->restarts > 0 ? NOTE_DETAIL : NOTE_INFO,
                  "%-10s %d rows, %d columns of which %d are integer, %d nonzeros",
                  search->restarts > 0 ? "Restart" : "Search", problem->m, problem->n, integers,
                  sparse_count(&problem->a));
    return ERROR_NONE;
}

static void close_stage(Search *search)
{
    implications_free(&search->implications);
    sparse_free(&search->transpose);
    arena_free(&search->arena);
    search->root_slope = NULL;
    search->wants_restart = false;
    search->restarts++;
}

static void run_stage(Search *search)
{
    run_presolve(search);
    break_symmetry(search);
    Error error = search->is_over ? ERROR_NONE : open_stage(search);
    if (error)
        search_stop(search, ENDING_FAILED, error);
    Worker *worker = search->is_over ? NULL : root_solve(search);
    if (worker)
        tree_search(search, worker);
    worker_free(worker);
    close_stage(search);
}

static Error open_search(Search *search, const SearchRequest *request)
{
    const Problem *problem = &request->mip->problem;
    const Search *outer = request->parent ? request->parent->search : NULL;
    *search = (Search){request,
                       .depth = outer               ? outer->depth + 1
                                : request->is_exact ? 0
                                                    : 1,
                       .first_objective = INFINITY,
                       .incumbent.objective = request->objective,
                       .lower = -INFINITY,
                       .dropped = INFINITY,
                       .scratch = calloc(2 * (size_t)problem->n + 1, sizeof(double)),
                       .progress = {.began = deadline_clock(), .next_work = SEARCH.least_row_work}};
    Error error = search->scratch ? mip_copy(&search->mip, request->mip) : ERROR_MEMORY;
    if (!error)
        error = legacy_init(&search->legacy, problem->n);
    if (!error && request->parent)
        legacy_take_history(&search->legacy, request->parent);
    if (!error && request->witness && (search->legacy.witness = vector_new(problem->n, 0.0)))
        vector_copy(problem->n, search->legacy.witness, request->witness->x);
    search_set_cutoffs(search);
    return error;
}

static SearchResult close_search(Search *search)
{
    Incumbent incumbent = search->incumbent;
    double bound = smaller(search_round_bound(search, search->lower), incumbent.objective);
    bool is_closed = larger(bound, search->lower) >= smaller(incumbent.enough, incumbent.objective);
    SearchResult result = {
        search->ending,      search->error,
        incumbent.objective, search->lower >= incumbent.cutoff ? incumbent.objective : bound,
        search->best,        search->nodes,
        search->iterations,  search->work};
    if (search->ending == ENDING_CONVERGED || search->ending == ENDING_LIMIT)
        result.ending = is_closed                        ? ENDING_CONVERGED
                        : search->ending == ENDING_LIMIT ? ENDING_LIMIT
                                                         : ENDING_STALLED;
    while (search->stage_count > 0)
        presolve_free(search->stages[--search->stage_count]);
    free(search->stages);
    free(search->scratch);
    legacy_free(&search->legacy);
    mip_free(&search->mip);
    return result;
}

SearchResult search_run(const SearchRequest *request)
{
    Search search;
    Error error = open_search(&search, request);
    if (error)
        search_stop(&search, ENDING_FAILED, error);
    else if (request->start)
        heuristics_complete_start(&search);
    while (!search.is_over)
        run_stage(&search);
    return close_search(&search);
}
