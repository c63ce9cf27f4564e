#include "core/search/merging.h"

#include "core/search/tuning.h"

typedef struct {
    Row *rows;
    const Implications *implications;
    Domain *domain;
    Arena *arena;
    signed char *sign;  /* [m] of a row that is a clique, as an upper side; else 0 */
    Index *head, *next; /* those rows, listed by their first literal, plus 1 */
    Index *literals, *seen;
} Merger;

static Index literal_at(Row row, int sign, Index at)
{
    return signed_column(row.index[at], sign * row.value[at]);
}

static int clique_sign(const Domain *domain, Row row)
{
    int sign = row.lo == -INFINITY ? 1 : -1;
    double side = sign > 0 ? row.up : -row.lo;
    for (Index at = 0; at < row.count; at++) {
        if (fabs(row.value[at]) != 1.0 || !domain_is_binary(domain, row.index[at]))
            return 0;
        side += literal_at(row, sign, at) & 1;
    }
    return row.count > 1 && side == 1.0 && isinf(row.lo) != isinf(row.up) ? sign : 0;
}

/* Counts the other rows whose literals all lie among the first `count`, and frees them if `frees`. */
static Index absorb(Merger *merger, Index own, Index count, bool frees)
{
    Index absorbed = 0;
    for (Index at = 0; at < count; at++)
        merger->seen[merger->literals[at]] = 1;
    for (Index at = 0; at < count; at++)
        for (Index i = merger->head[merger->literals[at]] - 1; i >= 0; i = merger->next[i] - 1) {
            Index inside = 0;
            while (merger->sign[i] && inside < merger->rows[i].count &&
                   merger->seen[literal_at(merger->rows[i], merger->sign[i], inside)])
                inside++;
            merger->domain->work += 10.0 + 2.0 * inside;
            if (i == own || !merger->sign[i] || inside < merger->rows[i].count)
                continue;
            absorbed++;
            if (frees) {
                merger->sign[i] = 0;
                merger->rows[i] = (Row){.lo = -INFINITY, .up = INFINITY};
            }
        }
    for (Index at = 0; at < count; at++)
        merger->seen[merger->literals[at]] = 0;
    return absorbed;
}

static Index merge_row(Merger *merger, Index i)
{
    Row row = merger->rows[i];
    for (Index at = 0; at < row.count; at++)
        merger->literals[at] = literal_at(row, merger->sign[i], at);
    Index count = implications_extend_clique(merger->implications, merger->domain, row.count,
                                             merger->literals, merger->seen, &merger->domain->work);
    if (absorb(merger, i, count, false) == 0)
        return 0;
    Index *index = arena_unset(merger->arena, count, sizeof *index);
    double *value = arena_unset(merger->arena, count, sizeof *value), side = 1.0;
    if (merger->arena->failed)
        return 0;
    for (Index at = 0; at < count; at++) {
        index[at] = merger->literals[at] >> 1;
        value[at] = merger->literals[at] & 1 ? -1.0 : 1.0;
        side -= merger->literals[at] & 1;
    }
    merger->rows[i] = (Row){count, index, value, -INFINITY, side};
    merger->sign[i] = 1;
    return absorb(merger, i, count, true);
}

Index merge_cliques(Index m, Row *rows, const Implications *implications, Domain *domain, Arena *arena)
{
    size_t ends = 2 * (size_t)domain->n;
    Merger merger = {rows,
                     implications,
                     domain,
                     arena,
                     arena_array(arena, m, 1),
                     arena_ints(arena, ends),
                     arena_ints(arena, m),
                     arena_ints(arena, 2 * ends),
                     arena_ints(arena, ends)};
    Index changed = 0;
    for (Index i = 0; !arena->failed && i < m; i++)
        if ((merger.sign[i] = (signed char)clique_sign(domain, rows[i]))) {
            Index *head = &merger.head[literal_at(rows[i], merger.sign[i], 0)];
            merger.next[i] = *head;
            *head = i + 1;
        }
    double end =
        domain->work + SEARCH.least_probing + SEARCH.probing_per_entry * domain->start[domain->inequalities];
    for (Index i = 0; !arena->failed && i < m && domain->work < end; i++)
        changed += merger.sign[i] ? merge_row(&merger, i) : 0;
    return changed;
}
