#include "core/search/domain/domain.h"

#include "core/model/discrete.h"
#include "core/search/domain/clauses.h"
#include "core/search/tuning.h"
#include "linalg/system/growth.h"
#include "linalg/whole.h"

#include <stdlib.h>

static void add_inequality(Domain *domain, Row row, double sign)
{
    Index c = domain->inequalities++;
    Nonzero at = domain->start[c];
    for (Index k = 0; k < row.count; k++) {
        if (row.value[k] == 0.0)
            continue;
        Index s = signed_column(row.index ? row.index[k] : k, sign * row.value[k]);
        domain->addends[at++] = (Addend){s, fabs(row.value[k])};
        domain->watcher_start[s]++;
        domain->scale[c] = larger(c > 0 ? fabs(row.value[k]) : 0.0, domain->scale[c]);
    }
    domain->start[c + 1] = at;
    domain->side[c] = sign > 0.0 ? row.up : -row.lo;
    domain->slack[c].queued = true;
    domain->queue[domain->queue_count++] = c;
}

static void add_watchers(Domain *domain)
{
    for (Index s = 0; s < 2 * domain->n; s++)
        domain->watcher_start[s + 1] += domain->watcher_start[s];
    for (Index c = domain->inequalities - 1; c >= 0; c--)
        for (Nonzero at = domain->start[c]; at < domain->start[c + 1]; at++)
            domain->watchers[--domain->watcher_start[domain->addends[at].s]] =
                (Addend){c, domain->addends[at].weight};
}

static void allocate(Domain *domain, size_t inequalities, size_t entries)
{
    Arena *arena = &domain->arena;
    size_t ends = 2 * (size_t)domain->n;
    domain->bound = arena_unset(arena, ends, sizeof(double));
    domain->global = arena_unset(arena, ends, sizeof(double));
    domain->last = arena_unset(arena, ends, sizeof(Index));
    domain->start = arena_ints(arena, inequalities + 1);
    domain->watcher_start = arena_ints(arena, ends + 1);
    domain->addends = arena_unset(arena, entries, sizeof(Addend));
    domain->watchers = arena_unset(arena, entries, sizeof(Addend));
    domain->side = arena_unset(arena, inequalities, sizeof(double));
    domain->scale = arena_doubles(arena, inequalities);
    domain->slack = arena_array(arena, inequalities, sizeof(Slack));
    domain->queue = arena_unset(arena, inequalities, sizeof(Index));
    domain->clauses.watches = arena_array(arena, ends, sizeof(Watches));
    domain->ranked = arena_unset(arena, ends, sizeof(Ranked));
    domain->learnt = arena_unset(arena, ends, sizeof(Bound));
    domain->activity = arena_doubles(arena, ends);
}

Error domain_init(Domain *domain, const Mip *mip, const Row *rows, const double *bound)
{
    const Problem *problem = &mip->problem;
    Index n = problem->n, row_count = problem->m;
    *domain = (Domain){
        .n = n, .integer = mip->integer, .clauses.capacity = (Index)SEARCH.max_clauses / 10, .bump = 1.0};
    size_t entries = n;
    for (Index i = 0; i < row_count; i++)
        entries += (size_t)rows[i].count * ((rows[i].lo > -INFINITY) + (rows[i].up < INFINITY));
    if (entries > INT32_MAX)
        return ERROR_TOO_LARGE;
    allocate(domain, 2 * (size_t)row_count + 1, entries);
    if (domain->arena.failed)
        return ERROR_MEMORY;
    for (Index s = 0; s < 2 * n; s++) {
        domain->bound[s] = domain->global[s] = bound   ? bound[s]
                                               : s & 1 ? -problem->col_up[s >> 1]
                                                       : problem->col_lo[s >> 1];
        domain->last[s] = -1;
    }
    add_inequality(domain, (Row){problem_is_linear(problem) ? n : 0, NULL, problem->c, -INFINITY, INFINITY},
                   1.0);
    domain->constant = problem_is_linear(problem) ? problem->constant : -INFINITY;
    for (Index i = 0; i < row_count; i++) {
        if (rows[i].up < INFINITY)
            add_inequality(domain, rows[i], 1.0);
        if (rows[i].lo > -INFINITY)
            add_inequality(domain, rows[i], -1.0);
    }
    add_watchers(domain);
    for (Index k = 0; k < mip->gate_count; k++)
        clauses_add(domain, 2, (Bound[]){mip->gates[k].binary, mip->gates[k].other});
    domain->clauses.lasting = domain->clauses.count;
    domain->work = 10.0 * (double)entries;
    return domain->failed ? ERROR_MEMORY : ERROR_NONE;
}

void domain_free(Domain *domain)
{
    clauses_free(domain);
    free(domain->trail);
    free(domain->levels);
    arena_free(&domain->arena);
    *domain = (Domain){0};
}

static inline void enqueue(Domain *domain, Index c)
{
    Index place = domain->queue_head + domain->queue_count++;
    domain->queue[place < domain->inequalities ? place : place - domain->inequalities] = c;
    domain->slack[c].queued = true;
}

static inline Index dequeue(Domain *domain)
{
    Index c = domain->queue[domain->queue_head];
    domain->queue_head = domain->queue_head + 1 < domain->inequalities ? domain->queue_head + 1 : 0;
    domain->queue_count--;
    domain->slack[c].queued = false;
    return c;
}

void domain_set_cutoff(Domain *domain, double cutoff)
{
    double side = cutoff - domain->constant;
    if (!(side < domain->side[0]))
        return;
    domain->side[0] = side;
    if (!domain->slack[0].queued)
        enqueue(domain, 0);
}

static void fail(Domain *domain, Index reason)
{
    domain->infeasible = true;
    domain->failure = reason;
}

void domain_tighten(Domain *domain, Bound bound, Index reason)
{
    Index s = bound.s;
    if (domain->infeasible || domain_holds(domain, bound))
        return;
    if (domain_excludes(domain, bound)) {
        fail(domain, reason);
        return;
    }
    if (!GROW(domain->trail, domain->trail_room, domain->changes + 1UL)) {
        domain->failed = true;
        return;
    }
    domain->trail[domain->changes] =
        (Change){s, reason, domain->last[s], false, bound.value, domain->bound[s]};
    domain->bound[s] = bound.value;
    if (domain->depth > 0) {
        domain->last[s] = domain->changes;
    } else {
        domain->global[s] = bound.value;
        domain->global_changes++;
    }
    domain->changes++;
}

void domain_decide(Domain *domain, Bound bound)
{
    if (!GROW(domain->levels, domain->level_room, domain->depth + 1UL)) {
        domain->failed = true;
        return;
    }
    domain->levels[domain->depth++] = (Level){bound, domain->changes};
    domain_tighten(domain, bound, REASON_NONE);
}

/* Takes a change from the slacks; or with a sign of -1, gives it back. */
static inline void pass_on(Domain *domain, const Change *change, int sign)
{
    bool opens = change->before == -INFINITY;
    double step = sign * (opens ? change->value : change->value - change->before);
    const Addend *watcher = domain->watchers + domain->watcher_start[change->s],
                 *end = domain->watchers + domain->watcher_start[change->s + 1];
    domain->work += 10.0 + 2.5 * (double)(end - watcher);
    for (; watcher < end; watcher++) {
        Slack *slack = &domain->slack[watcher->s];
        slack->slack -= watcher->weight * step;
        slack->open -= sign * opens;
        if (sign > 0 && (slack->open == 1 || (slack->open == 0 && slack->slack < slack->reach)) &&
            !slack->queued)
            enqueue(domain, watcher->s);
    }
}

/* v[s] <= most.  A wide range must shrink by a good part, or two rows could narrow it step by step without
 * end. A continuous bound errs outwards, unless it is whole and so in all likelihood exact. */
static void limit(Domain *domain, Index s, double most, double tolerance, double rounding, Index reason)
{
    double lo = domain->bound[s], up = -domain->bound[s ^ 1];
    bool integer = domain->integer[s >> 1];
    most = integer ? whole_below(most + tolerance) : most == nearest_whole(most) ? most : most + rounding;
    most = larger(most, lo);
    double width = lo > -INFINITY ? up - lo : fabs(up) + 1.0;
    double least = !integer ? larger(SEARCH.least_narrowing * width, 1e-6 * (1.0 + fabs(most)))
                   : width > SEARCH.wide_range ? SEARCH.least_narrowing * width
                                               : 0.5;
    if (fabs(most) < SEARCH.largest_bound && (up == INFINITY || up - most > least))
        domain_tighten(domain, (Bound){s ^ 1, 0.0 - most}, reason);
}

/* Sums the slack anew, so that no deduction rests on its updates. */
static void examine(Domain *domain, Index c)
{
    const Addend *first = domain->addends + domain->start[c], *end = domain->addends + domain->start[c + 1],
                 *open = NULL;
    const double *bound = domain->bound;
    Slack *state = &domain->slack[c];
    double slack = domain->side[c], size = fabs(slack), reach = 0.0;
    state->open = slack == INFINITY ? INT32_MAX / 2 : 0;
    if (slack == INFINITY)
        return;
    for (const Addend *addend = first; addend < end; addend++) {
        double term = addend->weight * bound[addend->s];
        reach = larger(-addend->weight * bound[addend->s ^ 1] - term, reach);
        if (term == -INFINITY) {
            open = addend;
            state->open++;
            continue;
        }
        slack -= term;
        size += fabs(term);
    }
    domain->work += 20.0 + 3.0 * (double)(end - first);
    state->slack = slack;
    state->reach = domain->depth == 0 ? reach : state->reach > 0.0 ? state->reach : INFINITY;
    double tolerance = integer_tolerance(size + domain->scale[c]),
           rounding = 0x1p-52 * (double)(end - first + 2) * size;
    if (state->open == 1)
        limit(domain, open->s, slack / open->weight, tolerance / open->weight, rounding / open->weight, c);
    else if (state->open == 0 && slack < -tolerance - rounding)
        fail(domain, c);
    if (state->open > 0 || domain->infeasible || slack >= reach)
        return;
    for (const Addend *addend = first; addend < end; addend++)
        if (-addend->weight * (bound[addend->s ^ 1] + bound[addend->s]) > larger(slack, 0.0))
            limit(domain, addend->s, bound[addend->s] + slack / addend->weight,
                  (tolerance + rounding) / addend->weight, rounding / addend->weight, c);
    domain->work += 2.0 * (double)(end - first);
}

bool domain_propagate(Domain *domain)
{
    clauses_check_new(domain);
    while (!domain->infeasible) {
        if (domain->processed < domain->changes) {
            const Change *change = &domain->trail[domain->processed++];
            pass_on(domain, change, 1);
            if (domain->clauses.watches[change->s].count > 0)
                clauses_propagate(domain, change->s);
        } else if (domain->queue_count > 0) {
            examine(domain, dequeue(domain));
        } else {
            break;
        }
    }
    if (domain->depth == 0 && !domain->infeasible)
        domain->changes = domain->processed = 0;
    return !domain->infeasible;
}

void domain_backtrack(Domain *domain, Index depth)
{
    if (depth >= domain->depth)
        return;
    for (Index first = domain->levels[depth].first; domain->changes > first;) {
        const Change *change = &domain->trail[--domain->changes];
        if (domain->changes < domain->processed)
            pass_on(domain, change, -1);
        domain->bound[change->s] = change->before;
        domain->last[change->s] = change->previous;
    }
    domain->processed = domain->processed < domain->changes ? domain->processed : domain->changes;
    domain->depth = depth;
    domain->infeasible = false;
    bool has_new_cutoff = domain->slack[0].queued;
    while (domain->queue_count > 0)
        dequeue(domain);
    if (has_new_cutoff)
        enqueue(domain, 0);
}

void domain_copy_bounds(const Domain *domain, Problem *problem)
{
    for (Index j = 0; j < domain->n; j++) {
        problem->col_lo[j] = domain_lo(domain, j) + 0.0;
        problem->col_up[j] = domain_up(domain, j);
    }
}
