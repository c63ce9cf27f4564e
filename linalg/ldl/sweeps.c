#include "linalg/ldl/sweeps.h"

#include "linalg/ldl/blocks.h"

/* Costs are in entries of L. */
static const double PANEL_COST = 40.0;  /* beyond its entries */
static const double MEETING_COST = 3e4; /* of waiting for another thread */

/* The top holds the panels whose subtrees cost more than one of these shares of the whole. */
static const double TOP_SHARES[] = {0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05};

/* The halves must bring the time down to this share. */
static const double WORTHWHILE = 0.9;

enum {
    TOP = SWEEP_HALVES
};

typedef struct {
    const Panels *panels;
    double *below; /* the cost of each subtree */
    double total;
    signed char *part;
} Tree;

/* Labels the top, and hands each subtree under it to the lighter half, large ones first. Returns the cost
 * on two threads. */
static double cut_tree(const Tree *tree, double most)
{
    const Panels *panels = tree->panels;
    double load[SWEEP_HALVES] = {0};
    for (int large = 1; large >= 0; large--)
        for (int k = panels->count - 1; k >= 0; k--) {
            int parent = panels->panel[k].parent;
            if (tree->below[k] > most) {
                tree->part[k] = TOP;
            } else if (parent >= 0 && tree->below[parent] <= most) {
                tree->part[k] = tree->part[parent];
            } else if ((tree->below[k] > most / 4.0) == large) {
                tree->part[k] = (signed char)(load[1] < load[0]);
                load[load[1] < load[0]] += tree->below[k];
            }
        }
    return tree->total - smaller(load[0], load[1]) + MEETING_COST;
}

static void choose_cut(Tree *tree)
{
    for (int k = 0; k < tree->panels->count; k++) {
        const Panel *panel = &tree->panels->panel[k];
        double own = (panel->width + 2.0) * panel->height + PANEL_COST;
        tree->total += own;
        tree->below[k] += own;
        if (panel->parent >= 0)
            tree->below[panel->parent] += tree->below[k];
    }
    double best = WORTHWHILE * tree->total, most = 0.0;
    for (size_t k = 0; k < sizeof TOP_SHARES / sizeof *TOP_SHARES && best > 2.0 * MEETING_COST; k++) {
        double cost = cut_tree(tree, TOP_SHARES[k] * tree->total);
        most = cost < best ? TOP_SHARES[k] * tree->total : most;
        best = smaller(cost, best);
    }
    cut_tree(tree, most);
}

/* Counts the runs of a part, and lists them once there is room. */
static void list_runs(SweepPart *part, const Tree *tree, int label)
{
    part->run_count = 0;
    for (int k = 0; k < tree->panels->count; k++) {
        if (tree->part[k] != label)
            continue;
        int first = k;
        while (k < tree->panels->count && tree->part[k] == label)
            k++;
        if (part->runs)
            part->runs[part->run_count] = (PanelRun){first, k};
        part->run_count++;
    }
}

Error sweeps_plan(Sweeps *sweeps, Index n, Arena *arena)
{
    const Panels *panels = sweeps->panels;
    Arena scratch = {0};
    Tree tree = {panels, arena_doubles(&scratch, panels->count), 0.0,
                 arena_array(&scratch, panels->count, 1)};
    Error error = scratch.failed ? ERROR_MEMORY : ERROR_NONE;
    if (!error)
        choose_cut(&tree);
    for (int label = 0; !error && label <= TOP; label++) {
        SweepPart *part = label == TOP ? &sweeps->top : &sweeps->half[label];
        list_runs(part, &tree, label);
        part->runs = arena_unset(arena, part->run_count, sizeof *part->runs);
        list_runs(part, &tree, label);
        bool owns = label == 0 || (label < TOP && part->run_count > 0);
        part->x = owns ? arena_unset(arena, n, sizeof(double)) : sweeps->half[0].x;
        part->work =
            owns ? arena_doubles(arena, panels->tallest + (size_t)BLOCK_PADDING) : sweeps->half[0].work;
        error = arena->failed ? ERROR_MEMORY : ERROR_NONE;
    }
    arena_free(&scratch);
    return error;
}

/* The columns of L in run r. */
static PanelRun columns_of(const Sweeps *sweeps, const SweepPart *part, int r)
{
    const Panel *last = &sweeps->panels->panel[part->runs[r].end - 1];
    return (PanelRun){sweeps->panels->panel[part->runs[r].first].row[0], last->row[0] + last->width};
}

#define FOR_COLUMNS(k, sweeps, part)                                                                         \
    for (int run = 0; run < (part)->run_count; run++)                                                        \
        for (int(k) = columns_of(sweeps, part, run).first, end = columns_of(sweeps, part, run).end;          \
             (k) < end; (k)++)

static void forward(const Sweeps *sweeps, const SweepPart *part)
{
    for (int r = 0; r < part->run_count; r++)
        for (int k = part->runs[r].first; k < part->runs[r].end; k++) {
            const Panel *panel = &sweeps->panels->panel[k];
            block_forward(panel->height, panel->width, sweeps->l + panel->offset, panel->row, part->x,
                          part->work);
        }
    FOR_COLUMNS (k, sweeps, part)
        part->x[k] /= sweeps->d[k];
}

static void backward(const Sweeps *sweeps, const SweepPart *part)
{
    for (int r = part->run_count - 1; r >= 0; r--)
        for (int k = part->runs[r].end - 1; k >= part->runs[r].first; k--) {
            const Panel *panel = &sweeps->panels->panel[k];
            block_backward(panel->height, panel->width, sweeps->l + panel->offset, panel->row, part->x,
                           part->work);
        }
}

/* Each half sums what it adds to the rows of the top in its own x. */
static void forward_half(void *context, int member)
{
    const Sweeps *sweeps = context;
    const SweepPart *half = &sweeps->half[member];
    FOR_COLUMNS (k, sweeps, half)
        half->x[k] = sweeps->b[sweeps->order[k]];
    FOR_COLUMNS (k, sweeps, &sweeps->top)
        half->x[k] = member == 0 ? sweeps->b[sweeps->order[k]] : 0.0;
    forward(sweeps, half);
}

static void backward_half(void *context, int member)
{
    const Sweeps *sweeps = context;
    backward(sweeps, &sweeps->half[member]);
}

static void run_halves(Sweeps *sweeps, Team *team, TeamWork *work)
{
    bool cut = sweeps->half[1].run_count > 0;
    if (cut && team) {
        team_run(team, SWEEP_HALVES, work, sweeps);
        return;
    }
    for (int member = 0; member < (cut ? SWEEP_HALVES : 1); member++)
        work(sweeps, member);
}

void sweeps_solve(Sweeps *sweeps, Team *team, double *b)
{
    const SweepPart *top = &sweeps->top, *second = &sweeps->half[1];
    sweeps->b = b;
    run_halves(sweeps, team, forward_half);
    if (second->run_count > 0)
        FOR_COLUMNS (k, sweeps, top)
            top->x[k] += second->x[k];
    forward(sweeps, top);
    backward(sweeps, top);
    if (second->run_count > 0)
        FOR_COLUMNS (k, sweeps, top)
            second->x[k] = top->x[k];
    run_halves(sweeps, team, backward_half);
    const SweepPart *parts[] = {&sweeps->half[0], second, top};
    for (int p = 0; p <= TOP; p++)
        FOR_COLUMNS (k, sweeps, parts[p])
            b[sweeps->order[k]] = parts[p]->x[k];
}
