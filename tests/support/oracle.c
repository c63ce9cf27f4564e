#include "tests/support/oracle.h"

#include <check.h>
#include <math.h>
#include <stdlib.h>

typedef long double Real;

/* M v, or M'v, which the caller frees. */
static Real *product(const Sparse *matrix, const double *v, bool transposed)
{
    Real *result = calloc((transposed ? matrix->cols : matrix->rows) + 1UL, sizeof *result);
    if (!result)
        abort();
    for (int j = 0; j < matrix->cols; j++)
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            int i = matrix->index[k];
            result[transposed ? j : i] += (Real)matrix->value[k] * v[transposed ? i : j];
        }
    return result;
}

/* The multipliers y, then z, with zeros for those that point at no side; and their sum times those sides. */
static double *usable(const Problem *problem, const double *y, const double *z, Real *support)
{
    int m = problem->m, n = problem->n;
    double *kept = calloc((size_t)m + n + 1, sizeof *kept);
    if (!kept)
        abort();
    *support = 0.0;
    for (int k = 0; k < m + n; k++) {
        double value = k < m ? y[k] : z[k - m];
        double lo = k < m ? problem->row_lo[k] : problem->col_lo[k - m];
        double up = k < m ? problem->row_up[k] : problem->col_up[k - m];
        double side = value > 0.0 ? lo : up;
        ck_assert(isfinite(value));
        if (isfinite(side)) {
            kept[k] = value;
            *support += (Real)value * side;
        }
    }
    return kept;
}

OracleMeasures oracle_measure(const Problem *problem, const Point *point)
{
    Real support, primal = 0.0, dual = 0.0, primal_scale = 0.0, dual_scale = 0.0, linear = 0.0,
                  quadratic = 0.0, terms = 0.0;
    double *y = usable(problem, point->y, point->z, &support), *z = y + problem->m;
    Real *ax = product(&problem->a, point->x, false), *qx = product(&problem->q, point->x, false);
    Real *aty = product(&problem->a, y, true);
    for (int i = 0; i < problem->m; i++) {
        primal = fmaxl(primal, fmaxl(problem->row_lo[i] - ax[i], ax[i] - problem->row_up[i]));
        primal_scale = fmaxl(primal_scale, fabsl(ax[i]));
    }
    for (int j = 0; j < problem->n; j++) {
        Real x = point->x[j], c = problem->c[j];
        ck_assert(isfinite(x));
        primal = fmaxl(primal, fmaxl(problem->col_lo[j] - x, x - problem->col_up[j]));
        primal_scale = fmaxl(primal_scale, fabsl(x));
        dual = fmaxl(dual, fabsl(qx[j] + c - aty[j] - z[j]));
        dual_scale =
            fmaxl(dual_scale, fmaxl(fmaxl(fabsl(qx[j]), fabsl(c)), fmaxl(fabsl(aty[j]), fabsl(z[j]))));
        linear += c * x;
        quadratic += qx[j] * x;
        terms += fabsl(c * x) + fabsl(qx[j] * x);
        for (int k = problem->a.start[j]; k < problem->a.start[j + 1]; k++)
            terms += fabsl(y[problem->a.index[k]] * problem->a.value[k] * x);
    }
    Real objective = problem->constant + linear + quadratic / 2.0, gap = fabsl(linear + quadratic - support);
    Real but_gap = fmaxl(primal / (1.0 + primal_scale), dual / (1.0 + dual_scale));
    Real relative = fmaxl(but_gap, gap / (1.0 + fabsl(objective)));
    free(y);
    free(ax);
    free(qx);
    free(aty);
    return (OracleMeasures){(double)objective, (double)primal,  (double)dual, (double)gap,
                            (double)relative,  (double)but_gap, (double)terms};
}

static Real share_outside(Real value, double lo, double up, Real terms)
{
    Real side = fminl(fmaxl(value, lo), up);
    return value == side ? 0.0 : fabsl(value - side) / (terms + fabsl(side));
}

double oracle_violation(const Problem *problem, const double *x, double unit)
{
    Real *ax = product(&problem->a, x, false), *terms = calloc(problem->m + 1UL, sizeof *terms), worst = 0.0;
    if (!terms)
        abort();
    for (int j = 0; j < problem->n; j++) {
        worst = fmaxl(worst, share_outside(x[j], problem->col_lo[j], problem->col_up[j], fabs(x[j]) + unit));
        for (int k = problem->a.start[j]; k < problem->a.start[j + 1]; k++)
            terms[problem->a.index[k]] += fabs(problem->a.value[k] * x[j]);
    }
    for (int i = 0; i < problem->m; i++)
        worst = fmaxl(worst, share_outside(ax[i], problem->row_lo[i], problem->row_up[i], terms[i] + unit));
    free(ax);
    free(terms);
    return (double)worst;
}

double oracle_farkas_error(const Problem *problem, const double *y, const double *z)
{
    Real support, residual = 0.0;
    double *kept = usable(problem, y, z, &support);
    Real *aty = product(&problem->a, kept, true);
    for (int j = 0; j < problem->n; j++)
        residual = fmaxl(residual, fabsl(aty[j] + kept[problem->m + j]));
    free(kept);
    free(aty);
    return support > 0.0 ? (double)(residual / support) : INFINITY;
}

static Real leaves(Real change, double lo, double up)
{
    return (change < 0.0 && lo > -INFINITY) || (change > 0.0 && up < INFINITY) ? fabsl(change) : 0.0;
}

double oracle_descent_error(const Problem *problem, const double *d)
{
    Real *ad = product(&problem->a, d, false), *qd = product(&problem->q, d, false);
    Real outside = 0.0, slope = 0.0, curvature = 0.0, bend = 0.0, size = 0.0;
    for (int i = 0; i < problem->m; i++)
        outside = fmaxl(outside, leaves(ad[i], problem->row_lo[i], problem->row_up[i]));
    for (int j = 0; j < problem->n; j++) {
        outside = fmaxl(outside, leaves(d[j], problem->col_lo[j], problem->col_up[j]));
        slope += (Real)problem->c[j] * d[j];
        curvature += qd[j] * d[j];
        bend = fmaxl(bend, fabsl(qd[j]));
        size = fmaxl(size, fabsl(d[j]));
    }
    free(ad);
    free(qd);
    if (curvature < -1e-8 * size * size)
        return (double)(outside / size);
    return slope < 0.0 ? (double)(fmaxl(outside, bend) / -slope) : INFINITY;
}
