#include "core/search/relax/lp.h"

#include "core/model/basis.h"
#include "core/prepare/scaling_extend.h"
#include "core/search/tuning.h"
#include "linalg/system/growth.h"

static Index columns_of(const Lp *lp)
{
    return lp->mip->problem.n;
}

static void send_bounds(Lp *lp, const Domain *domain)
{
    const double *bound = domain->bound;
    double *sent = lp->sent;
    for (Index j = 0, n = columns_of(lp); j < n; j++) {
        if ((bound[2 * j] == sent[2 * j] && bound[2 * j + 1] == sent[2 * j + 1]) || !lp->follows[j])
            continue;
        sent[2 * j] = bound[2 * j];
        sent[2 * j + 1] = bound[2 * j + 1];
        simplex_move_bounds(lp->simplex, j, domain_lo(domain, j), domain_up(domain, j));
    }
    lp->base.work += columns_of(lp);
}

static Ending account(Lp *lp, MethodResult result)
{
    lp->base.iterations += result.iterations;
    lp->base.work += result.work;
    lp->base.error = lp->base.error ? lp->base.error : result.error;
    return result.ending;
}

static void fetch_values(Lp *lp)
{
    simplex_get_values(lp->simplex, lp->base.x, lp->activity);
    lp->base.objective = problem_objective(&lp->mip->problem, lp->base.x);
    lp->base.work += 2.0 * (columns_of(lp) + lp->m);
}

static bool proves_infeasible(Lp *lp, const Domain *domain)
{
    simplex_get_multipliers(lp->simplex, lp->y);
    if (lp_prove(lp, domain, true) && lp->base.bound > 0.0)
        return true;
    return !simplex_get_farkas_ray(lp->simplex, lp->y) && lp_prove(lp, domain, true) && lp->base.bound > 0.0;
}

/* What the ending of the simplex method proves, or ENDING_STALLED. */
static Ending conclude(Lp *lp, const Domain *domain, Ending ending, double cutoff)
{
    if (ending == ENDING_INFEASIBLE)
        return proves_infeasible(lp, domain) ? ending : ENDING_STALLED;
    if (ending != ENDING_CONVERGED && ending != ENDING_CUTOFF && ending != ENDING_STALLED)
        return ending;
    double work = simplex_work(lp->simplex);
    fetch_values(lp);
    simplex_get_multipliers(lp->simplex, lp->y);
    lp->base.work += simplex_work(lp->simplex) - work;
    bool proved = lp_prove(lp, domain, false);
    return lp->base.bound >= cutoff               ? ENDING_CUTOFF
           : proved && ending == ENDING_CONVERGED ? ending
                                                  : ENDING_STALLED;
}

/* The simplex method aims a little higher, so that the safe bound reaches the cutoff. */
static Limits with_margin(Limits limits)
{
    limits.cutoff += SEARCH.cutoff_margin * fabs(limits.cutoff);
    return limits;
}

static Ending solve(Relaxation *relaxation, const Domain *domain, Limits limits)
{
    Lp *lp = (Lp *)relaxation;
    send_bounds(lp, domain);
    Ending first = account(lp, simplex_reoptimize(lp->simplex, with_margin(limits)));
    Ending ending = conclude(lp, domain, first, limits.cutoff);
    if (ending != ENDING_STALLED)
        return ending;
    if (first != ENDING_CUTOFF)
        simplex_tighten(lp->simplex);
    if (first == ENDING_INFEASIBLE)
        simplex_reject_ray(lp->simplex);
    Limits more = {
        limits.iterations,
        smaller(limits.work, SEARCH.retry_work * (sparse_count(&lp->mip->problem.a) + 100.0 * lp->m + 1e3)),
        INFINITY};
    ending = conclude(lp, domain, account(lp, simplex_solve(lp->simplex, more)), limits.cutoff);
    return ending == ENDING_LIMIT && more.work < limits.work ? ENDING_STALLED : ending;
}

static Ending probe(Relaxation *relaxation, const Domain *domain, Limits limits)
{
    Lp *lp = (Lp *)relaxation;
    send_bounds(lp, domain);
    double estimate;
    Ending ending = account(lp, simplex_probe(lp->simplex, with_margin(limits), &estimate));
    if (ending == ENDING_INFEASIBLE || ending == ENDING_CUTOFF || estimate >= limits.cutoff)
        ending = conclude(lp, domain, ending == ENDING_INFEASIBLE ? ending : ENDING_CUTOFF, limits.cutoff);
    else if (ending == ENDING_CONVERGED)
        fetch_values(lp);
    relaxation->objective = estimate;
    return ending;
}

/* A slot holds the bounds that were sent, and then the snapshot. */
static SimplexSnapshot *snapshot_in(const Lp *lp, Index slot)
{
    return (SimplexSnapshot *)((double *)lp->slots[slot] + 2L * columns_of(lp));
}

static bool mark(Relaxation *relaxation, Index slot, bool probes)
{
    Lp *lp = (Lp *)relaxation;
    size_t size = 2 * sizeof(double) * columns_of(lp) + simplex_snapshot_size(lp->simplex);
    if (slot == lp->slot_count && (slot < 2 || (double)size * slot < SEARCH.slot_bytes) &&
        GROW(lp->slots, lp->slot_room, slot + 1UL) && (lp->slots[slot] = malloc(size)))
        lp->slot_count++;
    if (slot >= lp->slot_count)
        return false;
    double work = simplex_work(lp->simplex);
    vector_copy(2 * columns_of(lp), lp->slots[slot], lp->sent);
    simplex_take_snapshot(lp->simplex, snapshot_in(lp, slot), probes);
    relaxation->work += simplex_work(lp->simplex) - work;
    return true;
}

static void rewind_to(Relaxation *relaxation, Index slot)
{
    Lp *lp = (Lp *)relaxation;
    double work = simplex_work(lp->simplex);
    vector_copy(2 * columns_of(lp), lp->sent, lp->slots[slot]);
    simplex_rewind(lp->simplex, snapshot_in(lp, slot));
    relaxation->work += simplex_work(lp->simplex) - work;
}

/* A start has a byte for each variable: at its lower bound, at its upper, or basic with an edge weight, of
 * which it keeps the exponent and two more bits. */
enum {
    START_LOWER,
    START_UPPER,
    START_BASIC,
    WEIGHT_SHIFT = 50,
    LEAST_WEIGHT = (1023 - 16) << 2
};

static void save(Relaxation *relaxation, Index slot, unsigned char *start)
{
    Lp *lp = (Lp *)relaxation;
    if (slot < 0)
        simplex_save(lp->simplex, &lp->state);
    else
        simplex_save_snapshot(lp->simplex, snapshot_in(lp, slot), &lp->state);
    for (size_t k = 0; k < relaxation->start_size; k++) {
        start[k] = lp->state.status[k] == BASIS_UPPER ? START_UPPER : START_LOWER;
        if (lp->state.status[k] != BASIS_BASIC)
            continue;
        int64_t bits;
        memcpy(&bits, &lp->state.weight[k], sizeof bits);
        start[k] =
            (unsigned char)clamp((double)((bits >> WEIGHT_SHIFT) - LEAST_WEIGHT), START_BASIC, UINT8_MAX);
    }
    relaxation->work += 3.0 * (double)relaxation->start_size;
}

static void load(Relaxation *relaxation, const unsigned char *start)
{
    Lp *lp = (Lp *)relaxation;
    for (size_t k = 0; k < relaxation->start_size; k++) {
        int64_t bits = (int64_t)(start[k] + LEAST_WEIGHT) << WEIGHT_SHIFT;
        memcpy(&lp->state.weight[k], &bits, sizeof bits);
        lp->state.status[k] = (signed char)(start[k] >= START_BASIC   ? BASIS_BASIC
                                            : start[k] == START_UPPER ? BASIS_UPPER
                                                                      : BASIS_LOWER);
    }
    double work = simplex_work(lp->simplex);
    simplex_restore(lp->simplex, &lp->state);
    relaxation->work += simplex_work(lp->simplex) - work + 8.0 * (double)relaxation->start_size;
}

static Relaxation *clone(Relaxation *relaxation, const Domain *domain)
{
    Lp *lp = (Lp *)relaxation,
       *copy = lp_new(lp->mip, lp->rows, &lp->cuts, domain, lp->is_scaled, lp->deadline);
    if (!copy)
        return NULL;
    simplex_get_basis(lp->simplex, lp->state.status);
    simplex_set_basis(copy->simplex, lp->state.status);
    return &copy->base;
}

static void free_slots(Lp *lp)
{
    while (lp->slot_count > 0)
        free(lp->slots[--lp->slot_count]);
}

static void release(Relaxation *relaxation)
{
    Lp *lp = (Lp *)relaxation;
    simplex_free(lp->simplex);
    cuts_free(&lp->cuts);
    free_slots(lp);
    free(lp->slots);
    arena_free(&lp->arena);
    arena_free(&lp->lasting);
    free(lp);
}

/* Makes the arrays for the present cuts. */
static Error lay_out(Lp *lp, const Row *own_rows)
{
    Index own = lp->mip->problem.m, m = own + lp->cuts.count;
    size_t total = (size_t)columns_of(lp) + m;
    Arena arena = {0};
    Row *rows = arena_unset(&arena, m, sizeof *rows);
    lp->activity = arena_doubles(&arena, m);
    lp->y = arena_doubles(&arena, m);
    lp->state = (SimplexState){arena_unset(&arena, total, 1), arena_unset(&arena, total, sizeof(double))};
    for (Index i = 0; !arena.failed && i < m; i++)
        rows[i] = i < own ? own_rows[i] : cut_row(lp->cuts.cut[i - own]);
    arena_free(&lp->arena);
    lp->arena = arena;
    lp->rows = rows;
    lp->m = m;
    lp->base.start_size = total;
    return arena.failed || lp->cuts.failed ? ERROR_MEMORY : ERROR_NONE;
}

Error lp_problem(const Lp *lp, Problem *problem)
{
    Error error = problem_with_rows(problem, &lp->mip->problem, lp->m, lp->rows);
    for (Index j = 0; !error && j < problem->n; j++) {
        problem->col_lo[j] = lp->sent[2 * j];
        problem->col_up[j] = 0.0 - lp->sent[2 * j + 1];
    }
    return error;
}

static Error make_simplex(Lp *lp)
{
    Problem problem = {0};
    Units units = {0};
    Scaling scaling = {0};
    Index *origin = malloc((lp->base.start_size + 1) * sizeof *origin),
          own = columns_of(lp) + lp->mip->problem.m;
    Error error = origin ? units_init(&units, &lp->mip->problem, NULL, lp->deadline) : ERROR_MEMORY;
    for (Index k = 0; !error && k < columns_of(lp) + lp->m; k++)
        origin[k] = k < own ? k : -1;
    if (!error)
        error = lp_problem(lp, &problem);
    if (!error)
        error = scaling_extend(&scaling, &units.scaling, problem.n, &problem, origin);
    if (!error)
        error = simplex_new(&problem, lp->is_scaled ? &scaling : NULL, lp->deadline, &lp->simplex);
    if (!error) {
        simplex_set_units(lp->simplex, units.value, units.cost);
        lp->cost_unit = smaller(units.cost, 1.0);
        lp->base.work += 100.0 * (sparse_count(&problem.a) + problem.n + problem.m);
    }
    free(origin);
    scaling_free(&scaling);
    units_free(&units);
    problem_free(&problem);
    return error;
}

Lp *lp_new(const Mip *mip, const Row *rows, const Cuts *cuts, const Domain *domain, bool is_scaled,
           const Deadline *deadline)
{
    static const RelaxationKind kind = {solve, probe, mark, rewind_to, save, load, clone, release};
    Lp *lp = malloc(sizeof *lp);
    if (!lp)
        return NULL;
    const Sparse *a = &mip->problem.a;
    *lp = (Lp){.base.kind = &kind, .mip = mip, .deadline = deadline, .is_scaled = is_scaled};
    lp->base.x = arena_doubles(&lp->lasting, a->cols);
    lp->base.slope = arena_doubles(&lp->lasting, a->cols);
    lp->terms = arena_doubles(&lp->lasting, a->cols);
    lp->sent = arena_doubles(&lp->lasting, 2UL * a->cols);
    lp->follows = arena_array(&lp->lasting, a->cols, sizeof(bool));
    for (Index k = 0; k < cuts->count; k++)
        cuts_add(&lp->cuts, cut_new(cut_row(cuts->cut[k])));
    for (Index j = 0; !lp->lasting.failed && j < a->cols; j++) {
        lp->follows[j] = mip->integer[j];
        lp->longest_column = (Index)larger(a->start[j + 1] - a->start[j], lp->longest_column);
        lp->sent[2 * j] = lp->follows[j] ? domain->global[2 * j] : mip->problem.col_lo[j];
        lp->sent[2 * j + 1] = lp->follows[j] ? domain->global[2 * j + 1] : -mip->problem.col_up[j];
    }
    for (Index k = 0; !lp->lasting.failed && k < mip->gate_count; k++)
        lp->follows[mip->gates[k].other.s >> 1] = true;
    if (!lp->lasting.failed && !lay_out(lp, rows) && !make_simplex(lp))
        return lp;
    release(&lp->base);
    return NULL;
}

void lp_exchange_cuts(Lp *lp, const bool *gone, Cuts *removed, Cuts *added)
{
    Index first = columns_of(lp) + lp->mip->problem.m, before = lp->cuts.count;
    Index *origin = malloc(((size_t)first + before + added->count + 1) * sizeof *origin);
    if (!origin || lp->base.error) {
        free(origin);
        lp->base.error = ERROR_MEMORY;
        return;
    }
    for (Index k = 0; k < first; k++)
        origin[k] = k;
    lp->cuts.count = 0;
    for (Index k = 0; k < before; k++) {
        origin[first + lp->cuts.count] = first + k;
        cuts_add(gone && gone[k] ? removed : &lp->cuts, lp->cuts.cut[k]);
    }
    for (Index k = 0; k < added->count; k++) {
        origin[first + lp->cuts.count] = -1;
        cuts_add(&lp->cuts, added->cut[k]);
    }
    added->count = 0;
    free_slots(lp);
    Problem problem = {0};
    Error error = lay_out(lp, lp->rows);
    if (!error && !(error = lp_problem(lp, &problem)) &&
        !(error = simplex_reshape(&lp->simplex, &problem, origin)))
        lp->base.work +=
            simplex_work(lp->simplex) + 30.0 * (sparse_count(&problem.a) + problem.n + problem.m);
    lp->base.error = error;
    problem_free(&problem);
    free(origin);
}
