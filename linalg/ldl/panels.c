#include "linalg/ldl/panels.h"

#include "linalg/ldl/blocks.h"

#include <limits.h>

/* Narrow panels give threads more to share; wide ones suit dgemm, and pay in tall supernodes. */
enum {
    NARROW_WIDTH = 64,
    ROWS_PER_COLUMN = 10
};

/* A subtree is one thread's job if it holds at most this share of the work. */
static const double RUN_SHARE = 1.0 / 64.0;

/* Of the next panel of a supernode: about equal pieces, each but the last a multiple of 4 wide. */
static Index panel_width(Index width, Index height)
{
    Index widest = (Index)clamp((double)height / ROWS_PER_COLUMN, NARROW_WIDTH, BLOCK_MAX_WIDTH) / 4 * 4;
    Index pieces = (width + widest - 1) / widest;
    return pieces == 1 ? width : ((width + pieces - 1) / pieces + 3) / 4 * 4;
}

/* Counts the panels, and lays them out once there is room. */
static void cut_supernodes(Panels *panels, const Supernodes *supernodes)
{
    Offset offset = 0;
    panels->count = 0;
    for (Index s = 0; s < supernodes->count; s++) {
        Index width = supernodes->first[s + 1] - supernodes->first[s];
        Index height = (Index)(supernodes->row_start[s + 1] - supernodes->row_start[s]);
        const Index *row = supernodes->rows + supernodes->row_start[s];
        panels->tallest = height > panels->tallest ? height : panels->tallest;
        while (width > 0) {
            Index taken = panel_width(width, height);
            if (panels->panel)
                panels->panel[panels->count] =
                    (Panel){.width = taken, .height = height, .row = row, .offset = offset};
            panels->count++;
            offset += (Offset)taken * height;
            row += taken;
            width -= taken;
            height -= taken;
        }
    }
    if (panels->panel)
        panels->panel[panels->count].offset = offset;
}

/* Counts the updates of each panel, or lists them once there is room. `next` is then where each list goes on.
 */
static void visit_updates(Panels *panels, const Index *owner, Offset *next)
{
    for (Index s = 0; s < panels->count; s++) {
        const Panel *source = &panels->panel[s];
        for (Index first = source->width, end; first < source->height; first = end) {
            Index target = owner[source->row[first]];
            for (end = first + 1; end < source->height && owner[source->row[end]] == target;)
                end++;
            if (panels->updates)
                panels->updates[next[target]] = (PanelUpdate){s, first, end - first};
            next[target]++;
        }
    }
}

static Error list_updates(Panels *panels, const Index *owner, Arena *arena, Arena *scratch)
{
    Offset *next = arena_array(scratch, panels->count, sizeof *next);
    if (!next)
        return ERROR_MEMORY;
    visit_updates(panels, owner, next);
    for (Index k = 0; k < panels->count; k++) {
        panels->panel[k + 1].update_start = panels->panel[k].update_start + next[k];
        next[k] = panels->panel[k].update_start;
    }
    panels->updates = arena_unset(arena, panels->panel[panels->count].update_start, sizeof(PanelUpdate));
    if (!panels->updates)
        return ERROR_MEMORY;
    visit_updates(panels, owner, next);
    return ERROR_NONE;
}

/* place[] is the pivot number of each row of K; `position` is scratch. */
static Error list_entries(Panels *panels, const Sparse *upper, const Index *owner, const Index *place,
                          Index *position, const Deadline *deadline, Arena *scratch)
{
    Index *next = arena_ints(scratch, panels->count);
    unsigned char *column = arena_unset(scratch, sparse_count(upper), 1);
    if (scratch->failed)
        return ERROR_MEMORY;
    for (Index j = 0; j < upper->cols; j++)
        for (Nonzero p = upper->start[j]; p < upper->start[j + 1]; p++)
            next[owner[place[upper->index[p]] < place[j] ? place[upper->index[p]] : place[j]]]++;
    for (Index k = 0; k < panels->count; k++) {
        panels->panel[k + 1].entry_start = panels->panel[k].entry_start + next[k];
        next[k] = panels->panel[k].entry_start;
    }
    for (Index j = 0; j < upper->cols; j++) {
        if (deadline_reached_at(deadline, j))
            return ERROR_STOPPED;
        for (Nonzero p = upper->start[j]; p < upper->start[j + 1]; p++) {
            Index a = place[upper->index[p]], b = place[j];
            Index left = a < b ? a : b;
            Nonzero at = next[owner[left]]++;
            panels->entries[at] = (PanelEntry){p, a + b - left};
            column[at] = (unsigned char)(left - panels->panel[owner[left]].row[0]);
        }
    }
    for (const Panel *panel = panels->panel; panel < panels->panel + panels->count; panel++) {
        for (Index i = 0; i < panel->height; i++)
            position[panel->row[i]] = i;
        for (Nonzero at = panel->entry_start; at < panel[1].entry_start; at++)
            panels->entries[at].place = position[panels->entries[at].place] + column[at] * panel->height;
    }
    return ERROR_NONE;
}

static double panel_work(const Panel *panel)
{
    return (double)panel->height * (panel->height + 50.0) * (panel->width + 4.0);
}

/* In a postorder, a subtree is a run that ends with its root. */
static void plan_runs(Panels *panels, double *below)
{
    double total = 0.0, gathered = 0.0;
    for (Index k = 0; k < panels->count; k++) {
        const Panel *panel = &panels->panel[k];
        total += panel_work(panel);
        below[k] += panel_work(panel);
        if (panel->parent >= 0)
            below[panel->parent] += below[k];
    }
    double most = RUN_SHARE * total;
    for (Index k = 0, first = 0; k < panels->count; k++) {
        const Panel *panel = &panels->panel[k];
        if (below[k] > most) {
            first = k + 1;
            continue;
        }
        if (panel->parent >= 0 && below[panel->parent] <= most)
            continue;
        PanelRun *last = panels->runs + panels->run_count - (panels->run_count > 0);
        if (panels->run_count > 0 && last->end == first && gathered + below[k] <= most) {
            last->end = k + 1;
            gathered += below[k];
        } else {
            panels->runs[panels->run_count++] = (PanelRun){first, k + 1};
            gathered = below[k];
        }
        first = k + 1;
    }
    panels->subtree_runs = panels->run_count;
    for (Index k = 0; k < panels->count; k++)
        if (below[k] > most)
            panels->runs[panels->run_count++] = (PanelRun){k, k + 1};
}

static Error plan(Panels *panels, const Supernodes *supernodes, const Sparse *upper, const Deadline *deadline,
                  Arena *arena, Arena *scratch)
{
    Index n = upper->cols;
    cut_supernodes(panels, supernodes);
    if (panels->tallest > INT_MAX / BLOCK_MAX_WIDTH)
        return ERROR_TOO_LARGE;
    panels->panel = arena_array(arena, panels->count + 1L, sizeof(Panel));
    panels->entries = arena_unset(arena, sparse_count(upper), sizeof(PanelEntry));
    panels->runs = arena_unset(arena, panels->count, sizeof(PanelRun));
    Index *owner = arena_ints(scratch, n), *place = arena_ints(scratch, n),
          *position = arena_ints(scratch, n);
    double *below = arena_doubles(scratch, panels->count);
    if (arena->failed || scratch->failed)
        return ERROR_MEMORY;
    cut_supernodes(panels, supernodes);
    for (Index k = 0; k < panels->count; k++)
        for (Index j = 0; j < panels->panel[k].width; j++)
            owner[panels->panel[k].row[j]] = k;
    for (Index k = 0; k < n; k++)
        place[supernodes->order[k]] = k;
    for (Panel *panel = panels->panel; panel < panels->panel + panels->count; panel++)
        panel->parent = panel->height > panel->width ? owner[panel->row[panel->width]] : -1;
    plan_runs(panels, below);
    Error error = list_updates(panels, owner, arena, scratch);
    return error ? error : list_entries(panels, upper, owner, place, position, deadline, scratch);
}

Error panels_plan(Panels *panels, const Supernodes *supernodes, const Sparse *upper, const Deadline *deadline,
                  Arena *arena)
{
    Arena scratch = {0};
    *panels = (Panels){0};
    Error error = plan(panels, supernodes, upper, deadline, arena, &scratch);
    arena_free(&scratch);
    return error;
}
