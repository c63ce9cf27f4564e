#include "core/methods/simplex/ranges.h"

#include "core/methods/simplex/tableau.h"
#include "core/methods/simplex/tidy.h"
#include "core/methods/simplex/vertex.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

/* Smaller entries of the tableau are taken for rounding. */
static const double LEAST_ENTRY = 1e-11;

/* The changes that are allowed. It holds zero. */
typedef struct {
    double down, up;
} Leeway;

/* To those for which  slack + rate * change >= 0. */
static void narrow(Leeway *leeway, double slack, double rate)
{
    double reach = larger(slack, 0.0) / -rate;
    if (rate < -LEAST_ENTRY)
        leeway->up = smaller(leeway->up, reach);
    else if (rate > LEAST_ENTRY)
        leeway->down = larger(leeway->down, reach);
}

/* For a variable whose reduced cost changes at this rate. */
static void keep_sign(const Tableau *t, Leeway *leeway, Index k, double rate)
{
    if (t->move[k] == MOVE_UP || t->move[k] == MOVE_BOTH)
        narrow(leeway, t->d[k], rate);
    if (t->move[k] == MOVE_DOWN || t->move[k] == MOVE_BOTH)
        narrow(leeway, -t->d[k], -rate);
}

static Leeway leeway_of_cost(Tableau *t, Index j)
{
    Leeway leeway = {-INFINITY, INFINITY};
    if (t->position[j] < 0) {
        keep_sign(t, &leeway, j, 1.0);
        return leeway;
    }
    tableau_compute_row(t, t->position[j]);
    for (Index at = 0; at < t->row.count; at++)
        keep_sign(t, &leeway, t->row.index[at], -t->row.value[at]);
    return leeway;
}

/* Of the side that holds a row. It cannot pass the other side, unless both move as one. */
static Leeway leeway_of_side(Tableau *t, Index k)
{
    Leeway leeway = {-INFINITY, INFINITY};
    if (t->move[k] != MOVE_NONE)
        narrow(&leeway, t->up[k] - t->lo[k], -t->move[k]);
    lu_solve_column(&t->lu, k, &t->column);
    for (Index at = 0; at < t->column.count; at++) {
        const Basic *basic = &t->basic[t->column.index[at]];
        double rate = -t->column.value[t->column.index[at]];
        narrow(&leeway, basic->value - basic->lo, rate);
        narrow(&leeway, basic->up - basic->value, -rate);
    }
    return leeway;
}

/* The nearer side of a basic row can move up to its activity, and away without limit. */
static Leeway leeway_of_slack_side(const Tableau *t, Index k, double activity)
{
    BasisStatus side = basis_nearest(activity, t->lo[k], t->up[k]);
    if (t->lo[k] == t->up[k])
        return (Leeway){0.0, 0.0};
    return (Leeway){side == BASIS_UPPER ? 0.0 : -INFINITY, side == BASIS_LOWER ? 0.0 : INFINITY};
}

static void put(double *range, double value, Leeway leeway, double scale)
{
    range[0] = scale * tidy_sum(value, leeway.down, scale);
    range[1] = scale * tidy_sum(value, leeway.up, scale);
}

static bool find_ranges(Tableau *t, double *ranges)
{
    const Scaling *scaling = t->task->scaling;
    for (Index k = 0; k < t->total; k++) {
        if (stage_run_is_over(t->task))
            return false;
        double *range = ranges + 2L * k;
        if (k < t->n) {
            put(range, t->cost[k], leeway_of_cost(t, k), 1.0 / (scaling->col[k] * scaling->cost));
        } else if (t->position[k] < 0 && t->move[k] != MOVE_BOTH) {
            put(range, t->value[k], leeway_of_side(t, k), 1.0 / scaling->row[k - t->n]);
        } else {
            double activity = clamp(tableau_value(t, k), t->lo[k], t->up[k]);
            put(range, activity, leeway_of_slack_side(t, k, activity), 1.0 / scaling->row[k - t->n]);
        }
    }
    return true;
}

static void range_basis(Tableau *t)
{
    double *ranges = arena_unset(&t->arena, 2UL * t->total, sizeof *ranges);
    if (!ranges) {
        t->error = ERROR_MEMORY;
        return;
    }
    tableau_load(t, t->task->basis);
    tableau_compute_values(t);
    tableau_compute_duals(t);
    vertex_refine(t);
    if (!t->error && find_ranges(t, ranges))
        t->error = offer_ranges(t->task, ranges);
}

Error ranges_run(const Task *task)
{
    Tableau t;
    if (!tableau_init(&t, task))
        range_basis(&t);
    tableau_free(&t);
    return t.error;
}
