#include "core/search/domain/implications.h"

#include "core/model/discrete.h"
#include "core/search/tuning.h"
#include "linalg/system/growth.h"

#include <stdlib.h>
#include <string.h>

void implications_add_clique(Implications *all, Index count, const Index *literals)
{
    if (!GROW(all->start, all->start_room, all->clique_count + 2UL) ||
        !GROW(all->members, all->member_room, (size_t)all->member_count + count)) {
        all->failed = true;
        return;
    }
    memcpy(all->members + all->member_count, literals, count * sizeof *literals);
    all->start[all->clique_count++] = all->member_count;
    all->start[all->clique_count] = all->member_count += count;
}

void implications_add_bound(Implications *all, VariableBound bound)
{
    if (GROW(all->bounds, all->bound_room, all->bound_count + 1UL))
        all->bounds[all->bound_count++] = bound;
    else
        all->failed = true;
}

/* w v[s] + u v[t] <= side  bounds -v[s]. */
static void add_pair(Implications *all, const Domain *domain, Addend own, Addend other, double side)
{
    if (domain->integer[other.s >> 1] && !domain_is_binary(domain, own.s >> 1))
        implications_add_bound(all,
                               (VariableBound){own.s ^ 1, other.s >> 1, -side / own.weight,
                                               (other.s & 1 ? -other.weight : other.weight) / own.weight});
}

/* The heaviest binaries, as long as any two of them exceed the slack. */
static bool add_knapsack(Implications *all, Domain *domain, Index c, Index *literals)
{
    Ranked *ranked = domain->ranked;
    Index count = 0, length = 1;
    double slack = domain->side[c], size = fabs(slack);
    for (Nonzero at = domain->start[c]; at < domain->start[c + 1]; at++) {
        Addend addend = domain->addends[at];
        slack -= addend.weight * domain->bound[addend.s];
        size += addend.weight * (1.0 + fabs(domain->bound[addend.s]));
        if (domain_is_binary(domain, addend.s >> 1))
            ranked[count++] = (Ranked){-addend.weight, addend.s};
    }
    if (count < 2 || !(slack < 2.0 * domain->slack[c].reach))
        return false;
    ranked_sort(count, ranked);
    while (length < count && -ranked[length - 1].key - ranked[length].key > slack + integer_tolerance(size))
        length++;
    for (Index at = 0; at < length; at++)
        literals[at] = ranked[at].item;
    if (length > 1)
        implications_add_clique(all, length, literals);
    return length == count;
}

void implications_from_rows(Implications *all, Domain *domain, bool *is_clique)
{
    Index *literals = malloc((domain->n + 1UL) * sizeof *literals);
    all->failed |= !literals;
    for (Index c = 1; literals && c < domain->inequalities; c++) {
        const Addend *addends = domain->addends + domain->start[c];
        is_clique[c] = add_knapsack(all, domain, c, literals);
        if (domain->start[c + 1] - domain->start[c] == 2) {
            add_pair(all, domain, addends[0], addends[1], domain->side[c]);
            add_pair(all, domain, addends[1], addends[0], domain->side[c]);
        }
    }
    domain->work += 15.0 * domain->start[domain->inequalities];
    free(literals);
}

Error implications_index(Implications *all, Index n)
{
    all->literal_start = calloc(2UL * n + 1, sizeof(Nonzero));
    all->literal_cliques = malloc((all->member_count + 1UL) * sizeof(Index));
    if (all->failed || !all->literal_start || !all->literal_cliques)
        return ERROR_MEMORY;
    for (Nonzero at = 0; at < all->member_count; at++)
        all->literal_start[all->members[at]]++;
    for (Index s = 0; s < 2 * n; s++)
        all->literal_start[s + 1] += all->literal_start[s];
    for (Index k = all->clique_count - 1; k >= 0; k--)
        for (Nonzero at = all->start[k]; at < all->start[k + 1]; at++)
            all->literal_cliques[--all->literal_start[all->members[at]]] = k;
    return ERROR_NONE;
}

void implications_free(Implications *all)
{
    free(all->start);
    free(all->members);
    free(all->literal_start);
    free(all->literal_cliques);
    free(all->bounds);
    *all = (Implications){0};
}

/* Raises seen[] from `level` for each neighbour of the literal, and lists those if there is a list. */
static Index visit_neighbours(const Implications *all, Index literal, Index level, Index *seen, Index *list,
                              double *work)
{
    Index count = 0;
    for (Nonzero k = all->literal_start[literal]; k < all->literal_start[literal + 1]; k++) {
        Index clique = all->literal_cliques[k];
        *work += 10.0 + 1.5 * (all->start[clique + 1] - all->start[clique]);
        for (Nonzero at = all->start[clique]; at < all->start[clique + 1]; at++) {
            Index other = all->members[at];
            if (seen[other] != level || other >> 1 == literal >> 1)
                continue;
            seen[other]++;
            if (list)
                list[count++] = other;
        }
    }
    return count;
}

/* The candidates follow the clique in literals[]. Each member in turn keeps those that it excludes. */
Index implications_extend_clique(const Implications *all, const Domain *domain, Index count, Index *literals,
                                 Index *seen, double *work)
{
    double most = *work + SEARCH.extension_work;
    Index end = count + visit_neighbours(all, literals[0], 0, seen, literals + count, work);
    for (Index member = 1; end > count; member++) {
        if (member == count)
            seen[literals[count++]] = 0;
        visit_neighbours(all, literals[member], member, seen, NULL, work);
        Index kept = count;
        for (Index at = count; at < end; at++)
            if (seen[literals[at]] > member && *work < most && domain_is_binary(domain, literals[at] >> 1))
                literals[kept++] = literals[at];
            else
                seen[literals[at]] = 0;
        end = kept;
    }
    return count;
}
