/* The root: probing, the first relaxation, rounds of cuts and heuristics. Any of them may end in a restart.
 */
#include "core/model/basis.h"
#include "core/search/cuts/round.h"
#include "core/search/heuristics/heuristics.h"
#include "core/search/restart.h"

static bool is_linear(const Search *search)
{
    return problem_is_linear(&search->mip.problem);
}

/* True if the problem has become so much stronger that presolve should see it again. */
static bool run_probing(Search *search, Worker *worker)
{
    Problem *problem = &search->mip.problem;
    Domain *domain = &worker->domain;
    bool probes = search->request->settings->presolve;
    double size = (double)sparse_count(&problem->a) + problem->n;
    double budget = (SEARCH.least_probing + SEARCH.probing_per_entry * size) *
                    (search->depth > 0 ? SEARCH.inner_probing : 1.0);
    Probed probed = {.turns = search->legacy.probes};
    Problem lifted = {0};
    Sparse rows = {0};
    worker->error = problem_copy(&lifted, problem);
    if (!worker->error && !(worker->error = sparse_transpose(&rows, &problem->a)))
        worker->error = probe_binaries(domain, &lifted, &rows, probes ? budget : -1.0,
                                       search->request->resources.deadline, &search->implications, &probed);
    bool restarts = !worker->error && !domain->infeasible && search_may_restart(search) &&
                    search->probings < (search->depth > 0 ? 1 : SEARCH.max_probings) &&
                    restart_after_probing(search, worker, &lifted, &rows, &probed);
    search->probings += restarts;
    free(probed.equivalences);
    problem_free(&lifted);
    sparse_free(&rows);
    return restarts;
}

/* The simplex method has a short turn, and then `auto` has the LP. */
static void solve_large_root(Search *search, Lp *lp, const Domain *domain)
{
    Problem problem;
    Solution solution = {0};
    Limits limits = {LONG_MAX, SEARCH.root_work, INFINITY};
    if (!search->request->is_exact || search->request->limits.iterations < LONG_MAX ||
        lp->base.kind->solve(&lp->base, domain, limits) != ENDING_LIMIT ||
        (lp->base.error = lp_problem(lp, &problem)))
        return;
    ContinuousSolver solver = search->request->solver;
    solver.solve(solver.context, &problem, true, &solution);
    if (solution.basis)
        simplex_set_basis(lp->simplex, solution.basis);
    lp->base.iterations += solution.iterations;
    lp->base.work += SEARCH.root_work + 1e3 * (sparse_count(&problem.a) + problem.n);
    solution_free(&solution);
    problem_free(&problem);
}

static void make_relaxation(Search *search, Worker *worker)
{
    const SearchRequest *request = search->request;
    Legacy *legacy = &search->legacy;
    Lp *lp = is_linear(search) ? lp_new(&search->mip, search->rows, &legacy->cuts, &worker->domain,
                                        request->settings->scaling, request->resources.deadline)
                               : NULL;
    worker->relaxation = lp                  ? &lp->base
                         : is_linear(search) ? NULL
                                             : verified_new(&search->mip.problem, request->solver);
    worker->error = worker->relaxation ? worker->error : ERROR_MEMORY;
    if (lp && legacy->basis)
        simplex_set_basis(lp->simplex, legacy->basis);
    else if (lp)
        solve_large_root(search, lp, &worker->domain);
    cuts_free(&legacy->cuts);
    free(legacy->basis);
    legacy->basis = NULL;
}

static NodeState solve_root(Search *search, Worker *worker)
{
    NodeState state = node_solve(worker, NULL, NO_LIMITS);
    if (state == NODE_OPEN)
        search->lower =
            larger(smaller(worker->bound, smaller(worker->dropped, search->dropped)), search->lower);
    return state;
}

static bool wants_restart(const Search *search, const Worker *worker, double fraction)
{
    return search_may_restart(search) && search_fixed_fraction(search, worker->domain.global) > fraction;
}

/* How the rounds of cuts are doing. */
typedef struct {
    int round, stalls;
    double objective;          /* after the last that was no stall */
    double work, stalled_work; /* of all, and of the stalls since */
} Rounds;

/* A round must raise the bound by a fair part of what all before have, and of the gap; more, as they grow
 * long. */
static void judge_round(Rounds *rounds, const Worker *worker, double work)
{
    double objective = worker->relaxation->objective, gap = worker->incumbent.cutoff - rounds->objective;
    double least = larger(SEARCH.stall_fraction * (objective - worker->search->first_objective),
                          gap < INFINITY ? SEARCH.stall_gap * gap : 0.0);
    rounds->work += work;
    bool stalled = !(objective - rounds->objective > least * larger(1.0, rounds->work / SEARCH.cut_work) +
                                                         SEARCH.least_gain * fabs(objective));
    rounds->stalls = stalled ? rounds->stalls + 1 : 0;
    rounds->stalled_work = stalled ? rounds->stalled_work + work : 0.0;
    rounds->objective = stalled ? rounds->objective : objective;
}

/* On a degenerate LP the first cuts may need many rounds to move the bound at all. */
static bool wants_round(const Worker *worker, const Rounds *rounds, bool is_first)
{
    const Search *search = worker->search;
    bool is_patient = is_first && search->depth == 0 && rounds->stalls < SEARCH.most_stalls &&
                      rounds->stalled_work < SEARCH.stall_work;
    return (rounds->stalls < SEARCH.max_stalls || is_patient) &&
           rounds->round < (search->depth > 0 ? SEARCH.inner_rounds : SEARCH.max_rounds) &&
           !worker->is_unbounded && !wants_restart(search, worker, SEARCH.early_restart_fraction);
}

static NodeState add_cuts(Search *search, Worker *worker)
{
    const Observer *observer = search->request->observer;
    Lp *lp = (Lp *)worker->relaxation;
    CutPool pool = {0};
    NodeState state = NODE_OPEN;
    Rounds rounds = {.objective = lp->base.objective};
    bool is_first = !search->has_finished_cuts;
    search->first_objective = smaller(rounds.objective, search->first_objective);
    for (; state == NODE_OPEN && wants_round(worker, &rounds, is_first); rounds.round++) {
        double began = worker_work(worker);
        if (cuts_run_round(lp, &worker->domain, &search->implications, &pool) == 0)
            break;
        witness_check_cuts(search, &lp->cuts);
        state = solve_root(search, worker);
        judge_round(&rounds, worker, worker_work(worker) - began);
        if (state == NODE_OPEN && heuristics_run_in_round(worker, rounds.round))
            state = solve_root(search, worker);
        if (observer && state == NODE_OPEN)
            observer_note(observer, NOTE_DETAIL, "Round %-4d %d cuts, %d fractional columns, bound %.10g",
                          rounds.round + 1, lp->cuts.count, worker->candidate_count,
                          observer->sense * worker->bound);
        progress_report(search, search->work + worker_work(worker), false);
    }
    search->has_finished_cuts |= rounds.stalls >= SEARCH.max_stalls;
    if (state == NODE_OPEN) {
        double gain = lp->base.objective - search->first_objective,
               gap = worker->incumbent.cutoff - search->first_objective;
        bool is_vain = search_round_bound(search, lp->base.objective) <=
                           search_round_bound(search, search->first_objective) +
                               SEARCH.least_gain * fabs(lp->base.objective) ||
                       (gap < INFINITY && gain < SEARCH.vain_fraction * gap);
        cuts_retire(lp, &pool, is_vain ? SEARCH.vain_length : INFINITY);
        state = solve_root(search, worker);
    }
    cuts_free(&pool.cuts);
    return state;
}

static NodeState improve_root(Search *search, Worker *worker)
{
    NodeState state = solve_root(search, worker);
    search->nodes += search->nodes == 0 && state != NODE_STOPPED;
    progress_report(search, search->work + worker_work(worker), state == NODE_OPEN);
    if (state == NODE_OPEN && heuristics_run_in_round(worker, -1))
        state = solve_root(search, worker);
    if (state == NODE_OPEN && is_linear(search))
        state = add_cuts(search, worker);
    for (int turn = 0; state == NODE_OPEN && !wants_restart(search, worker, SEARCH.early_restart_fraction) &&
                       heuristics_run_at_root(worker, turn);
         turn++)
        state = solve_root(search, worker);
    return state;
}

/* The root's reduced costs are kept, to fix more columns with each better solution. */
static void prepare_tree(Search *search, Worker *worker)
{
    const Relaxation *relaxation = worker->relaxation;
    Index n = search->mip.problem.n;
    vector_copy(2 * n, search->global, worker->domain.global);
    search->root_ends = arena_unset(&search->arena, 2 * (size_t)n, sizeof(double));
    search->root_slope = relaxation->has_slope ? arena_unset(&search->arena, n, sizeof(double)) : NULL;
    search->root_bound = relaxation->bound;
    if (search->root_slope) {
        vector_copy(n, search->root_slope, relaxation->slope);
        vector_copy(2 * n, search->root_ends, worker->domain.global);
    }
}

static NodeState run_root(Search *search, Worker *worker)
{
    if (!node_propagate(worker)) {
        witness_check_node(worker, true, "propagation");
        return NODE_CLOSED;
    }
    search->wants_restart = run_probing(search, worker);
    if (search->wants_restart || worker->error)
        return NODE_STOPPED;
    witness_check_node(worker, worker->domain.infeasible, "probing");
    if (worker->domain.infeasible)
        return NODE_CLOSED;
    heuristics_run_first(worker);
    if (!node_propagate(worker))
        return NODE_CLOSED;
    make_relaxation(search, worker);
    NodeState state = worker_error(worker) ? NODE_STOPPED : improve_root(search, worker);
    if (state == NODE_OPEN && wants_restart(search, worker, SEARCH.restart_fraction))
        restart_from(search, worker);
    else if (state == NODE_OPEN)
        prepare_tree(search, worker);
    return search->wants_restart || worker_error(worker) ? NODE_STOPPED : state;
}

Worker *root_solve(Search *search)
{
    Worker *worker = worker_new(search, 0);
    NodeState state = worker ? run_root(search, worker) : NODE_STOPPED;
    if (state == NODE_OPEN)
        return worker;
    if (!worker)
        search_stop(search, ENDING_FAILED, ERROR_MEMORY);
    worker_free(worker);
    if (state == NODE_CLOSED)
        search_close(search);
    else if (!search->wants_restart)
        search_stop(search, ENDING_LIMIT, ERROR_NONE);
    return NULL;
}
