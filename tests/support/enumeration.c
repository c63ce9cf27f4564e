#include "tests/support/enumeration.h"

#include "core/driver/solve.h"

#include <check.h>

typedef struct {
    const Discrete *discrete;
    const Problem *whole;
    Problem problem; /* with the choices so far */
    double best, *x;
} Enumeration;

static void solve_leaf(Enumeration *e)
{
    Problem *problem = &e->problem;
    for (Index k = 0; k < e->discrete->indicator_count; k++) {
        Indicator indicator = e->discrete->indicators[k];
        bool holds = problem->col_lo[indicator.column] == indicator.value;
        problem->row_lo[indicator.row] = holds ? e->whole->row_lo[indicator.row] : -INFINITY;
        problem->row_up[indicator.row] = holds ? e->whole->row_up[indicator.row] : INFINITY;
    }
    for (Index i = 0; i < problem->m; i++) {
        double least = 0.0, most = 0.0;
        for (Index j = 0; j < problem->n; j++)
            for (Nonzero at = problem->a.start[j]; at < problem->a.start[j + 1]; at++) {
                double a = problem->a.index[at] == i ? problem->a.value[at] : 0.0;
                least += a == 0.0 ? 0.0 : a * (a > 0.0 ? problem->col_lo[j] : problem->col_up[j]);
                most += a == 0.0 ? 0.0 : a * (a > 0.0 ? problem->col_up[j] : problem->col_lo[j]);
            }
        if (least > problem->row_up[i] + 1e-3 || most < problem->row_lo[i] - 1e-3)
            return;
    }
    Settings settings = settings_default();
    Solution solution;
    solve(&(SolveRequest){problem, &settings, .start = NULL}, &solution);
    ck_assert_msg(status_is_proven(solution.status), "a choice ends %s", status_name(solution.status));
    double objective = solution.status == STATUS_OPTIMAL     ? solution.measures.objective
                       : solution.status == STATUS_UNBOUNDED ? -INFINITY
                                                             : INFINITY;
    if (objective < e->best) {
        e->best = objective;
        vector_copy(problem->n, e->x, solution.point.x);
    }
    solution_free(&solution);
}

static void choose_window(Enumeration *e, Index s)
{
    if (s == e->discrete->set_count) {
        solve_leaf(e);
        return;
    }
    OrderedSet set = e->discrete->sets[s];
    double *lo = e->problem.col_lo, *up = e->problem.col_up, saved[2][16];
    ck_assert_int_le(e->problem.n, 16);
    vector_copy(e->problem.n, saved[0], lo);
    vector_copy(e->problem.n, saved[1], up);
    for (Index first = 0; first == 0 || first + set.order <= set.count; first++) {
        bool is_possible = true;
        for (Index k = 0; k < set.count; k++) {
            Index j = e->discrete->members[set.first + k].column;
            if (k >= first && k < first + set.order)
                continue;
            is_possible &= lo[j] <= 0.0 && up[j] >= 0.0;
            lo[j] = up[j] = 0.0;
        }
        if (is_possible)
            choose_window(e, s + 1);
        vector_copy(e->problem.n, lo, saved[0]);
        vector_copy(e->problem.n, up, saved[1]);
    }
}

static void choose_column(Enumeration *e, Index j);

static void choose_range(Enumeration *e, Index j, double lo, double up)
{
    e->problem.col_lo[j] = lo;
    e->problem.col_up[j] = up;
    if (lo <= up && e->best > -INFINITY)
        choose_column(e, j + 1);
}

static void choose_column(Enumeration *e, Index j)
{
    if (j == e->problem.n) {
        choose_window(e, 0);
        return;
    }
    unsigned type = discrete_type(e->discrete, j);
    double lo = e->whole->col_lo[j], up = e->whole->col_up[j];
    if (type & COLUMN_SEMI)
        choose_range(e, j, 0.0, 0.0);
    if (!(type & COLUMN_INTEGER))
        choose_range(e, j, lo, up);
    else
        for (long value = (long)ceil(lo); (double)value <= up; value++)
            choose_range(e, j, (double)value, (double)value);
}

double enumerate(const Model *model, double *x)
{
    Enumeration e = {&model->discrete, &model->problem, .best = INFINITY, .x = x};
    ck_assert(!problem_copy(&e.problem, &model->problem));
    choose_column(&e, 0);
    problem_free(&e.problem);
    return e.best;
}

static bool meets_sets(const Discrete *discrete, const double *x)
{
    for (const OrderedSet *set = discrete->sets; set && set < discrete->sets + discrete->set_count; set++)
        for (Index k = 0, first = -1; k < set->count; k++)
            if (x[discrete->members[set->first + k].column] != 0.0) {
                first = first < 0 ? k : first;
                if (k >= first + set->order)
                    return false;
            }
    return true;
}

bool meets_discrete_model(const Model *model, const double *x)
{
    const Problem *problem = &model->problem;
    const Discrete *discrete = &model->discrete;
    bool meets = meets_sets(discrete, x);
    for (Index j = 0; j < problem->n; j++) {
        unsigned type = discrete_type(discrete, j);
        meets &= !(type & COLUMN_INTEGER) || x[j] == rint(x[j]);
        meets &=
            (x[j] >= problem->col_lo[j] && x[j] <= problem->col_up[j]) || (type & COLUMN_SEMI && x[j] == 0.0);
    }
    Sparse rows;
    ck_assert(!sparse_transpose(&rows, &problem->a));
    for (Index i = 0; i < problem->m; i++) {
        long double activity = 0.0, size = 0.0;
        bool holds = true;
        for (Nonzero at = rows.start[i]; at < rows.start[i + 1]; at++) {
            activity += (long double)rows.value[at] * x[rows.index[at]];
            size += fabs(rows.value[at] * x[rows.index[at]]);
        }
        for (Index k = 0; k < discrete->indicator_count; k++)
            holds &= discrete->indicators[k].row != i ||
                     x[discrete->indicators[k].column] == discrete->indicators[k].value;
        meets &= !holds ||
                 fmaxl(problem->row_lo[i] - activity, activity - problem->row_up[i]) <= 1e-7 + 1e-13 * size;
    }
    sparse_free(&rows);
    return meets;
}
