#include "core/search/cuts/round.h"

#include "core/search/cuts/separator.h"

static void separate(Separator *separator, CutPool *pool)
{
    static void (*const families[CUT_FAMILIES])(Separator *, double) = {
        separate_implied_bounds, separate_cliques, separate_paths, separate_tableau};
    const Problem *problem = &separator->lp->mip->problem;
    double budget = CUTS.least_work + CUTS.work_per_entry * ((double)sparse_count(&problem->a) + problem->n);
    for (int k = 0; k < CUT_FAMILIES && !deadline_reached(separator->lp->deadline); k++) {
        if (pool->pause[k]-- > 0)
            continue;
        Index before = pool->cuts.count;
        double began = separator->work;
        families[k](separator, budget);
        bool is_wasted = pool->cuts.count == before && separator->work - began > CUTS.least_wasted;
        pool->misses[k] = is_wasted ? pool->misses[k] + 1 : 0;
        pool->pause[k] = pool->misses[k] * pool->misses[k];
    }
}

/* The violation over the norm of the terms that can move to mend it, with a preference for few of them. */
static double score_of(const Separator *separator, const Cut *cut)
{
    double violation = -cut->side, square = 0.0, movable = 0.0;
    for (Index at = 0; at < cut->count; at++) {
        const Variable *variable = &separator->variables[cut->index[at]];
        bool moves = (cut->value[at] > 0.0 ? variable->value - variable->end[0].bound
                                           : -variable->value - variable->end[1].bound) > CUTS.zero;
        violation += cut->value[at] * variable->value;
        square += moves ? cut->value[at] * cut->value[at] : 0.0;
        movable += moves;
    }
    if (!(violation > CUTS.least_efficacy * cut->norm))
        return 0.0;
    double norm = CUTS.full_norm * cut->norm + (1.0 - CUTS.full_norm) * sqrt(square);
    return violation / (norm * sqrt(1.0 + movable));
}

static bool is_parallel(Separator *separator, const Cut *cut, const Cuts *chosen, double most)
{
    double *dense = separator->cut.value;
    bool parallel = false;
    for (Index at = 0; at < cut->count; at++)
        dense[cut->index[at]] = cut->value[at];
    for (Index k = chosen->count - 1; k >= 0 && !parallel; k--) {
        parallel = row_activity(cut_row(chosen->cut[k]), dense) > most * cut->norm * chosen->cut[k]->norm;
        separator->work += 8.0 + 1.5 * chosen->cut[k]->count;
    }
    for (Index at = 0; at < cut->count; at++)
        dense[cut->index[at]] = 0.0;
    return parallel;
}

/* The best first, unless one is nearly parallel to a better one. Those that stay behind grow old, and go. */
static void choose(Separator *separator, Ranked *order, Cuts *chosen)
{
    Cuts *pool = separator->pool;
    const Problem *problem = &separator->lp->mip->problem;
    for (Index k = 0; k < pool->count; k++) {
        order[k] = (Ranked){-score_of(separator, pool->cut[k]), k};
        separator->work += 100.0 + 4.0 * pool->cut[k]->count;
    }
    ranked_sort(pool->count, order);
    double room = CUTS.round_entries + CUTS.round_fraction * sparse_count(&problem->a);
    for (Index at = 0;
         at < pool->count && order[at].key < 0.0 && chosen->count < CUTS.round_cuts && room > 0.0; at++) {
        Cut **cut = &pool->cut[order[at].item];
        if (is_parallel(separator, *cut, chosen, CUTS.max_parallel))
            continue;
        room -= (*cut)->count;
        (*cut)->age = 0;
        cuts_add(chosen, *cut);
        *cut = NULL;
    }
    Index kept = 0;
    for (Index k = 0; k < pool->count; k++)
        if (pool->cut[k] && ++pool->cut[k]->age <= CUTS.pool_age)
            pool->cut[kept++] = pool->cut[k];
        else
            free(pool->cut[k]);
    pool->count = kept;
}

/* A cut that has been slack for more than so many rounds leaves the LP. */
static void exchange(Lp *lp, int age, double longest, Cuts *pool, Cuts *chosen)
{
    bool *gone = calloc(lp->cuts.count + 1UL, sizeof *gone), any = chosen->count > 0;
    Index first = lp->mip->problem.n + lp->mip->problem.m;
    for (Index k = 0; gone && k < lp->cuts.count; k++) {
        Cut *cut = lp->cuts.cut[k];
        cut->age = simplex_is_basic(lp->simplex, first + k) ? cut->age + 1 : 0;
        any |= gone[k] = cut->age > age || cut->count > longest;
    }
    if (any)
        lp_exchange_cuts(lp, gone, pool, chosen);
    free(gone);
}

Index cuts_run_round(Lp *lp, const Domain *domain, const Implications *implications, CutPool *pool)
{
    Separator separator;
    Cuts chosen = {0};
    separator_init(&separator, lp, domain, implications, &pool->cuts);
    if (!separator.arena.failed)
        separate(&separator, pool);
    Ranked *order = arena_unset(&separator.arena, pool->cuts.count, sizeof *order);
    if (order)
        choose(&separator, order, &chosen);
    lp->base.work += separator.work;
    if (!order || pool->cuts.failed || chosen.failed)
        lp->base.error = ERROR_MEMORY;
    arena_free(&separator.arena);
    Index count = lp->base.error ? 0 : chosen.count;
    if (count > 0)
        exchange(lp, CUTS.lp_age, INFINITY, &pool->cuts, &chosen);
    cuts_free(&chosen);
    return count;
}

void cuts_retire(Lp *lp, CutPool *pool, double longest)
{
    exchange(lp, 0, longest, &pool->cuts, &(Cuts){0});
}
