#include "core/methods/ipm/iterate.h"

#include "core/methods/ipm/tuning.h"

#include <math.h>

static void classify_entries(Layout *layout, const Scaling *scaling)
{
    const Problem *problem = layout->problem;
    for (Index j = 0; j < layout->n; j++) {
        layout->unit[j] = scaling->col[j];
        if (problem->col_lo[j] == problem->col_up[j])
            layout->fixed.item[layout->fixed.count++] = j;
        else if (problem->col_lo[j] == -INFINITY && problem->col_up[j] == INFINITY)
            layout->free.item[layout->free.count++] = j;
    }
    for (Index i = 0; i < layout->m; i++) {
        layout->unit[layout->n + i] = 1.0 / scaling->row[i];
        if (problem->row_lo[i] == problem->row_up[i])
            layout->equalities.item[layout->equalities.count++] = i;
    }
}

static void list_sections(Layout *layout)
{
    const Pairs *pairs = &layout->pairs;
    const PairGroup groups[] = {pairs->lower, pairs->upper};
    Index next[] = {groups[0].begin, groups[1].begin}, equations[2] = {0};
    for (Index s = 0; s < layout->products->sections; s++) {
        Section *section = &layout->section[s];
        section->entries = section_entries(layout->products, s);
        section->has_rows = section_has_rows(layout->products, s);
        const IndexList *list = section->has_rows ? &layout->equalities : &layout->fixed;
        Index *listed = &equations[section->has_rows],
              end = section->entries.end - section->has_rows * layout->n;
        section->equations.begin = *listed;
        while (*listed < list->count && list->item[*listed] < end)
            ++*listed;
        section->equations.end = *listed;
        for (int g = 0; g < 2; g++) {
            section->pairs[g].begin = next[g];
            while (next[g] < groups[g].end && pairs->entry[next[g]] < section->entries.end)
                next[g]++;
            section->pairs[g].end = next[g];
        }
    }
}

static bool is_every_entry(const Section *section, Stretch pairs)
{
    return pairs.end - pairs.begin == section->entries.end - section->entries.begin;
}

const double *section_gather(const Layout *layout, const Section *section, Stretch pairs, const double *v,
                             double *restrict room)
{
    if (is_every_entry(section, pairs))
        return v + section->entries.begin;
    const Index *entry = layout->pairs.entry + pairs.begin;
    for (Index p = 0; p < pairs.end - pairs.begin; p++)
        room[p] = v[entry[p]];
    return room;
}

void section_scatter(const Layout *layout, const Section *section, Stretch pairs, double factor,
                     const double *from_pairs, double *restrict v)
{
    const Index *entry = layout->pairs.entry + pairs.begin;
    if (is_every_entry(section, pairs))
        vector_add_scaled(pairs.end - pairs.begin, v + section->entries.begin, factor, from_pairs);
    else
        for (Index p = 0; p < pairs.end - pairs.begin; p++)
            v[entry[p]] += factor * from_pairs[p];
}

Variables variables_new(const Layout *layout, Arena *arena)
{
    double *x = arena_unset(arena, variables_length(layout), sizeof *x);
    if (!x)
        return (Variables){0};
    double *t = x + layout->n + layout->m;
    return (Variables){x, x + layout->n, t, t + layout->pairs.count};
}

Error iterate_init(Iterate *iterate, const Task *task, const Products *products, Arena *arena)
{
    const Problem *problem = task->problem;
    Index n = problem->n, m = problem->m;
    size_t size = (size_t)n + m;
    if (size >= INT32_MAX / 5)
        return ERROR_TOO_LARGE;
    Layout *layout = &iterate->layout;
    *layout = (Layout){.problem = problem,
                       .n = n,
                       .m = m,
                       .pairs = pairs_list(problem, arena),
                       .products = products,
                       .section = arena_unset(arena, products->sections, sizeof(Section)),
                       .equalities.item = arena_unset(arena, m, sizeof(Index)),
                       .fixed.item = arena_unset(arena, n, sizeof(Index)),
                       .free.item = arena_unset(arena, n, sizeof(Index)),
                       .unit = arena_unset(arena, size, sizeof(double)),
                       .cost_scale = task->scaling->cost};
    Index pairs = layout->pairs.count;
    iterate->extended = task->settings->abs_tol > 0.0 || task->settings->tol < IPM.extended_tolerance;
    /* The point ends with z, and the multipliers begin with it. */
    double *point = arena_doubles(arena, 2 * size);
    iterate->at = variables_new(layout, arena);
    iterate->now = (Evaluation){.v = arena_unset(arena, size, sizeof(double)),
                                .dual_residual = arena_unset(arena, n, sizeof(double)),
                                .row_residual = arena_doubles(arena, m),
                                .slack_residual = arena_unset(arena, pairs, sizeof(double)),
                                .inverse_t = arena_unset(arena, pairs, sizeof(double)),
                                .inverse_w = arena_unset(arena, pairs, sizeof(double)),
                                .qx = arena_doubles(arena, n),
                                .rows = arena_unset(arena, m, sizeof(Dot))};
    if (arena->failed)
        return ERROR_MEMORY;
    iterate->point = (Point){m, n, point, point + n, point + size};
    iterate->now.multiplier = iterate->point.z;
    classify_entries(layout, task->scaling);
    list_sections(layout);
    return ERROR_NONE;
}

void iterate_values(const Iterate *iterate, double *v)
{
    const Problem *problem = iterate->layout.problem;
    vector_copy(problem->n, v, iterate->at.x);
    if (!iterate->extended) {
        lines_product(&iterate->layout.products->rows, iterate->at.x, v + problem->n);
        return;
    }
    extended_multiply(&problem->a, iterate->at.x, iterate->now.rows);
    extended_round(problem->m, iterate->now.rows, v + problem->n);
}
