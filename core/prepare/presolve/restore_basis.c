/* A basis through the steps of presolve in reverse. A row that went is basic unless its step says otherwise,
 * and each step that brings back a row makes one more variable basic. */
#include "core/model/basis.h"
#include "core/prepare/presolve/postsolve.h"

#include <stdlib.h>

typedef struct {
    Point *point;
    signed char *col, *row; /* the statuses */
} Restored;

/* The side of v that goes with this side of  factor * v. */
static signed char mapped(int status, double factor)
{
    return (signed char)(status == BASIS_FREE || factor > 0.0 ? status : -status);
}

/* If the one that stayed is at a side that it inherited, it becomes basic, and the one that went is at that
 * side. Otherwise the one that went is basic. */
static void hand_back(Inherited inherited, double factor, signed char *kept, signed char *removed)
{
    *removed = BASIS_BASIC;
    if ((*kept == BASIS_LOWER && inherited.lo) || (*kept == BASIS_UPPER && inherited.up)) {
        *removed = mapped(*kept, factor);
        *kept = BASIS_BASIC;
    }
}

static double excess(double value, Range range)
{
    return larger(larger(range.lo - value, value - range.up), 0.0);
}

/* Puts x or  u = rest + a x  at a bound, so that the other, which becomes basic, is as nearly
 * within its own as can be. Returns x. */
static double split(double rest, double a, Range u_range, Range x_range, signed char *u, signed char *x)
{
    double least = INFINITY, value = 0.0;
    *u = BASIS_BASIC;
    *x = BASIS_FREE;
    for (int option = 0; option < 4; option++) {
        bool holds_x = option < 2, upper = option % 2;
        Range held = holds_x ? x_range : u_range;
        double bound = upper ? held.up : held.lo, candidate = holds_x ? bound : (bound - rest) / a;
        double error = holds_x ? excess(rest + a * bound, u_range) : fabs(a) * excess(candidate, x_range);
        if (isinf(bound) || !(error < least))
            continue;
        least = error;
        value = candidate;
        *(holds_x ? x : u) = upper ? BASIS_UPPER : BASIS_LOWER;
        *(holds_x ? u : x) = BASIS_BASIC;
    }
    return value;
}

/* Makes basic the column whose reduced cost the row's multiplier takes to zero. Call it before the
 * multipliers are undone. */
static void restore_forcing(const Restored *r, const ForcingRow *s, Terms terms)
{
    double size = 0.0;
    Index basic = -1;
    for (const Term *term = terms.begin; term < terms.end; term++) {
        double need = s->sign * r->point->z[term->index] / term->value;
        r->col[term->index] = mapped(BASIS_UPPER, s->sign * term->value);
        if (need > size) {
            size = need;
            basic = term->index;
        }
    }
    if (basic >= 0) {
        r->col[basic] = BASIS_BASIC;
        r->row[s->row] = (signed char)basis_of_sign(s->sign);
    }
}

/* A column that could be anywhere may have been fixed between its bounds. */
static void restore_fixed_column(const Restored *r, const FixedColumn *s)
{
    Range bounds = s->bounds;
    BasisStatus status = bounds.lo == bounds.up ? basis_of_sign(r->point->z[s->col])
                                                : basis_nearest(s->value, bounds.lo, bounds.up);
    r->col[s->col] = (signed char)status;
    r->point->x[s->col] = status == BASIS_FREE ? 0.0 : status == BASIS_LOWER ? bounds.lo : bounds.up;
}

static void restore_singleton_column(const Restored *r, const SingletonColumn *s, Terms terms)
{
    signed char *row = &r->row[s->row], *col = &r->col[s->col];
    bool equation = s->sides.lo == s->sides.up;
    if (*row != BASIS_BASIC)
        *col = mapped(*row, -s->entry);
    else if (equation)
        *col = BASIS_BASIC;
    else
        r->point->x[s->col] =
            split(sum_terms(terms, r->point->x, 0.0), s->entry, s->sides, s->bounds, row, col);
    if (equation)
        *row = (signed char)basis_of_sign(r->point->y[s->row]);
}

static void restore_parallel_column(const Restored *r, const ParallelColumn *s)
{
    double *x = r->point->x, sum = x[s->kept_col] + s->ratio * x[s->col];
    if (r->col[s->kept_col] != BASIS_BASIC) {
        r->col[s->col] = mapped(r->col[s->kept_col], s->ratio);
        return;
    }
    x[s->col] = split(sum, -s->ratio, s->kept_bounds, s->bounds, &r->col[s->kept_col], &r->col[s->col]);
    x[s->kept_col] = sum - s->ratio * x[s->col];
}

/* The statuses for one step, after its values and multipliers are undone. */
static void restore_statuses(const Restored *r, const Step *step, Terms terms)
{
    switch (step->kind) {
    case STEP_FIXED_COLUMN:
        restore_fixed_column(r, &step->fixed_column);
        break;
    case STEP_SINGLETON_ROW: {
        const SingletonRow *s = &step->singleton_row;
        hand_back(s->inherited, s->entry, &r->col[s->col], &r->row[s->row]);
        break;
    }
    case STEP_PARALLEL_ROW: {
        const ParallelRow *s = &step->parallel_row;
        hand_back(s->inherited, s->ratio, &r->row[s->kept_row], &r->row[s->row]);
        break;
    }
    case STEP_DOUBLETON_EQUATION: {
        const DoubletonEquation *s = &step->doubleton_equation;
        hand_back(s->inherited, s->ratio, &r->col[s->kept_col], &r->col[s->col]);
        r->row[s->row] = (signed char)basis_of_sign(r->point->y[s->row]);
        break;
    }
    case STEP_SUBSTITUTION: {
        const Substitution *s = &step->substitution;
        r->col[s->col] = BASIS_BASIC;
        r->row[s->row] = (signed char)basis_of_sign(r->point->y[s->row]);
        break;
    }
    case STEP_SINGLETON_COLUMN:
        restore_singleton_column(r, &step->singleton_column, terms);
        break;
    case STEP_PARALLEL_COLUMN:
        restore_parallel_column(r, &step->parallel_column);
        break;
    case STEP_FORCING_ROW:
        break;
    }
}

/* Presolve may have made an equation of a row, and then a multiplier of zero does not tell its side. */
static Error choose_row_sides(const Problem *problem, const Restored *r)
{
    double *activity = vector_new(problem->m, 0.0);
    if (!activity)
        return ERROR_MEMORY;
    sparse_multiply(&problem->a, r->point->x, activity);
    for (Index i = 0; i < problem->m; i++)
        if (r->row[i] != BASIS_BASIC && problem->row_lo[i] < problem->row_up[i])
            r->row[i] = (signed char)basis_nearest(activity[i], problem->row_lo[i], problem->row_up[i]);
    free(activity);
    return ERROR_NONE;
}

Error presolve_restore_basis(const Presolve *presolve, const Problem *original, const Point *vertex,
                             const signed char *reduced, Point *point, signed char *basis)
{
    Restored r = {point, basis, basis + presolve->n};
    for (Index k = 0; k < presolve->n + presolve->m; k++)
        basis[k] = k < presolve->n ? BASIS_LOWER : BASIS_BASIC;
    for (Index j = 0; j < presolve->kept_n; j++)
        r.col[presolve->kept_col[j]] = reduced[j];
    for (Index i = 0; i < presolve->kept_m; i++)
        r.row[presolve->kept_row[i]] = reduced[presolve->kept_n + i];
    spread_point(presolve, vertex, point);
    for (size_t s = presolve->step_count; s-- > 0;) {
        const Step *step = &presolve->steps[s];
        if (step->kind == STEP_FORCING_ROW)
            restore_forcing(&r, &step->forcing_row, terms_of(presolve, s));
        undo_step(presolve, s, point);
        restore_statuses(&r, step, terms_of(presolve, s));
    }
    return choose_row_sides(original, &r);
}
