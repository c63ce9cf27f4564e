#include "core/search/domain/clauses.h"

#include "core/search/tuning.h"
#include "linalg/system/growth.h"

#include <stdlib.h>
#include <string.h>

static void watch(Domain *domain, Index clause, Bound watched, Bound blocker)
{
    Watches *list = &domain->clauses.watches[watched.s ^ 1];
    if ((size_t)list->count == list->room) {
        Watch *more = reallocarray(list->watch, 2 * list->room + 2, sizeof *more);
        domain->failed |= !more;
        if (!more)
            return;
        *list = (Watches){more, list->count, 2 * list->room + 2};
    }
    list->watch[list->count++] = (Watch){clause, blocker, -watched.value};
}

static void watch_first_two(Domain *domain, Index clause)
{
    const Bound *bounds = domain->clauses.bounds + domain->clauses.clause[clause].first;
    watch(domain, clause, bounds[0], bounds[1]);
    watch(domain, clause, bounds[1], bounds[0]);
}

void clauses_add(Domain *domain, Index count, const Bound *bounds)
{
    Clauses *all = &domain->clauses;
    if (!GROW(all->clause, all->room, all->count + 1UL) ||
        !GROW(all->bounds, all->bound_room, all->bound_count + count)) {
        domain->failed = true;
        return;
    }
    memcpy(all->bounds + all->bound_count, bounds, count * sizeof *bounds);
    all->clause[all->count++] = (Clause){all->bound_count, count, all->conflicts};
    all->bound_count += count;
    all->has_units |= count == 1;
    if (count > 1)
        watch_first_two(domain, all->count - 1);
}

static void deduce(Domain *domain, Index clause, Bound bound)
{
    domain->clauses.clause[clause].used = domain->clauses.conflicts;
    domain->clauses.deductions++;
    domain_tighten(domain, bound, REASON_CLAUSE - clause);
}

void clauses_propagate(Domain *domain, Index s)
{
    Clauses *all = &domain->clauses;
    Watches *list = &all->watches[s];
    Index kept = 0;
    double work = 5.0 * list->count;
    for (Index at = 0; at < list->count; at++) {
        Watch seen = list->watch[at];
        list->watch[kept++] = seen;
        if (domain->bound[s] <= seen.limit || domain_holds(domain, seen.blocker) || domain->infeasible)
            continue;
        Bound *bounds = all->bounds + all->clause[seen.clause].first;
        int own = bounds[1].s == (s ^ 1);
        Bound failed = bounds[own], other = bounds[!own];
        list->watch[kept - 1].blocker = other;
        if (domain_holds(domain, other))
            continue;
        Index next = 2, count = all->clause[seen.clause].count;
        while (next < count && domain_excludes(domain, bounds[next]))
            next++;
        work += 50.0 + 3.0 * next;
        if (next == count) {
            deduce(domain, seen.clause, other);
            continue;
        }
        bounds[own] = bounds[next];
        bounds[next] = failed;
        watch(domain, seen.clause, bounds[own], other);
        kept--;
    }
    list->count = kept;
    all->work += work;
    domain->work += work;
}

/* The watches of a new clause have both failed, so no change would bring it up. */
void clauses_check_new(Domain *domain)
{
    Clauses *all = &domain->clauses;
    for (; all->checked < all->count && !domain->infeasible; all->checked++) {
        const Bound *bounds = all->bounds + all->clause[all->checked].first, *left = bounds;
        Index open = 0;
        for (Index at = 0; at < all->clause[all->checked].count && open < 2; at++)
            if (!domain_excludes(domain, bounds[at])) {
                left = &bounds[at];
                open++;
            }
        if (open < 2)
            deduce(domain, all->checked, *left);
    }
}

bool clauses_need_tidying(const Domain *domain)
{
    return domain->clauses.has_units ||
           domain->clauses.count - domain->clauses.lasting > domain->clauses.capacity;
}

/* Drops the bounds that have failed for good, and returns how many are left; or -1 if one holds. */
static Index shorten(const Domain *domain, Clause clause, Bound *to)
{
    Index count = 0;
    for (const Bound *bound = domain->clauses.bounds + clause.first; clause.count-- > 0; bound++) {
        if (domain_holds(domain, *bound))
            return -1;
        if (!domain_excludes(domain, *bound) || (clause.count == 0 && count == 0))
            to[count++] = *bound;
    }
    return count;
}

static double worth_of(const Clauses *all, Clause clause)
{
    return -(double)(all->conflicts - clause.used + 1) * clause.count;
}

/* There are as many clauses as take a fair part of the work. Returns the worth up to which they must go. */
static double adapt_capacity(Clauses *all, double all_work)
{
    bool is_expensive = all->work > SEARCH.clause_share * (all_work - all->tidied_at);
    all->capacity =
        (Index)clamp(all->capacity * (is_expensive ? 0.7 : 1.3), SEARCH.least_clauses, SEARCH.max_clauses);
    all->work = 0.0;
    all->tidied_at = all_work;
    Index count = all->count - all->lasting, kept = all->capacity / 2;
    Ranked *order = malloc(count * sizeof *order);
    for (Index k = 0; order && k < count; k++)
        order[k] = (Ranked){-worth_of(all, all->clause[all->lasting + k]), k};
    if (order)
        ranked_sort(count, order);
    double least = order ? -order[kept].key : INFINITY;
    free(order);
    return least;
}

void clauses_tidy(Domain *domain, double all_work)
{
    Clauses *all = &domain->clauses;
    Index before = all->count;
    double least = before - all->lasting > all->capacity ? adapt_capacity(all, all_work) : -INFINITY;
    all->has_units = false;
    for (Index s = 0; s < 2 * domain->n; s++)
        all->watches[s].count = 0;
    for (all->count = 0; all->count < all->lasting; all->count++)
        watch_first_two(domain, all->count);
    all->bound_count = 2 * (size_t)all->lasting;
    for (Index k = all->lasting; k < before; k++) {
        Clause clause = all->clause[k];
        Index count = worth_of(all, clause) <= least && clause.count > 1
                          ? -1
                          : shorten(domain, clause, all->bounds + all->bound_count);
        if (count == 1)
            domain_tighten(domain, all->bounds[all->bound_count], REASON_NONE);
        if (count < 2)
            continue;
        all->clause[all->count] = (Clause){all->bound_count, count, clause.used};
        all->bound_count += count;
        watch_first_two(domain, all->count++);
    }
    all->checked = all->count;
    domain->work += 4.0 * (double)all->bound_count + 20.0 * before + 2.0 * domain->n;
}

void clauses_free(Domain *domain)
{
    for (Index s = 0; domain->clauses.watches && s < 2 * domain->n; s++)
        free(domain->clauses.watches[s].watch);
    free(domain->clauses.clause);
    free(domain->clauses.bounds);
}
