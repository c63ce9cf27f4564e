#include "core/methods/ipm/start.h"

#include "core/methods/ipm/newton.h"

#include <math.h>

/* Section 5.3 of Gould, Orban and Robinson: the distance from each side, and the size of each multiplier. */
static const double FAR = 1e4;

/* A side is remote, as a stand-in for infinity is, if zero meets it with this many times the room that any
 * side demands. It then takes no part in the least squares or the shifts, and its weight is tiny. */
static const double REMOTE = 1e4, REMOTE_WEIGHT = 1e-10;

static const double START_REGULARIZATION = 1e-6;

/* Mehrotra's first shift, over the most negative entry. */
static const double OVERSHOOT = 1.5;

/* Each shift is at least this share of the mean that it moves, plus that amount. */
static const double LEAST_SHARE = 1e-2, LEAST_SHIFT = 1e-4;

/* In a QP, x can absorb the gradient, which leaves the least squares next to no multipliers. So the shifts
 * are also at least this many times the typical x and cost; a method without a corrector needs more. */
static const double QUADRATIC_ROOM = 0.1, UNCORRECTED_ROOM = 100.0;

/* A lift makes slacks or multipliers at most this many times as large. */
static const double MAX_LIFT = 1e4;

static bool is_box(const Ipm *ipm, int k)
{
    return isfinite(problem_lower(ipm->problem, k)) && isfinite(problem_upper(ipm->problem, k));
}

static void weigh_sides(const Ipm *ipm, double *weight)
{
    double demanded = 0.0, nearest = INFINITY;
    for (int p = 0; p < ipm->pairs; p++) {
        demanded = larger(ipm->side[p], demanded);
        nearest = ipm->side[p] < 0.0 ? smaller(-ipm->side[p], nearest) : nearest;
    }
    for (int e = 0; e < ipm->equalities; e++)
        demanded = larger(fabs(ipm->problem->row_lo[ipm->equality[e]]), demanded);
    double remote = REMOTE * (demanded > 0.0 ? demanded : smaller(nearest, FAR));
    for (int p = 0; p < ipm->pairs; p++)
        weight[p] = -ipm->side[p] > remote ? REMOTE_WEIGHT : 1.0;
}

/* Sets t from x, and w from multiplier[n + m]; a box gives its multiplier to the side that it points at. */
static void derive_pairs(Ipm *ipm, const double *multiplier)
{
    for (int f = 0; f < ipm->fixed_count; f++)
        ipm->at.x[ipm->fixed[f]] = ipm->problem->col_lo[ipm->fixed[f]];
    ipm_activity(ipm);
    for (int p = 0; p < ipm->pairs; p++) {
        int k = ipm->entry[p];
        double sign = ipm_sign(ipm, p);
        ipm->at.t[p] = sign * ipm->v[k] - ipm->side[p];
        ipm->at.w[p] = is_box(ipm, k) ? larger(sign * multiplier[k], 0.0) : sign * multiplier[k];
    }
}

/* Mehrotra's two shifts: into the positive orthant, then towards equal products. */
static void shift_inside(Ipm *ipm, const double *weight, double least_t, double least_w)
{
    double *t = ipm->at.t, *w = ipm->at.w;
    double t_shift = 0.0, w_shift = 0.0, products = 0.0, t_sum = 0.0, w_sum = 0.0;
    int count = 0;
    for (int p = 0; p < ipm->pairs; p++) {
        t_shift = larger(-OVERSHOOT * t[p], t_shift);
        w_shift = larger(-OVERSHOOT * w[p], w_shift);
    }
    for (int p = 0; p < ipm->pairs; p++)
        if (weight[p] > REMOTE_WEIGHT) {
            products += (t[p] + t_shift) * (w[p] + w_shift);
            t_sum += t[p] + t_shift;
            w_sum += w[p] + w_shift;
            count++;
        }
    /* Where either set is all but zero, the products say nothing about how far to move. */
    double t_mean = count > 0 ? t_sum / count : 0.0, w_mean = count > 0 ? w_sum / count : 0.0;
    t_shift +=
        larger(products > 0.0 ? 0.5 * products / w_sum : 0.0, LEAST_SHARE * t_mean + least_t + LEAST_SHIFT);
    w_shift +=
        larger(products > 0.0 ? 0.5 * products / t_sum : 0.0, LEAST_SHARE * w_mean + least_w + LEAST_SHIFT);
    double mu = (t_mean + t_shift) * (w_mean + w_shift);
    for (int p = 0; p < ipm->pairs; p++) {
        t[p] += t_shift;
        w[p] = weight[p] > REMOTE_WEIGHT ? w[p] + w_shift : smaller(mu / t[p], w_shift);
    }
}

/* x minimises x'Qx plus the weighted squares of its distances to all sides, subject to the equalities. */
static void fit_values(Ipm *ipm, const double *weight)
{
    const Problem *problem = ipm->problem;
    double *s = ipm->solution, *rows = s + ipm->n;
    vector_fill(ipm->n + ipm->m, s, 0.0);
    for (int p = 0; p < ipm->pairs; p++)
        if (weight[p] > REMOTE_WEIGHT)
            s[ipm->entry[p]] += weight[p] * ipm_sign(ipm, p) * ipm->side[p];
    for (Index i = 0; i < ipm->m; i++)
        rows[i] =
            problem->row_lo[i] == problem->row_up[i] ? problem->row_lo[i] : rows[i] * ipm->row_inverse[i];
    for (int f = 0; f < ipm->fixed_count; f++)
        sparse_add_column(&problem->a, ipm->fixed[f], -problem->col_lo[ipm->fixed[f]], rows);
    kkt_solve(ipm->kkt, s);
    vector_copy(ipm->n, ipm->at.x, s);
}

/* Leaves in ipm->solution the least multipliers that nearly balance the gradient. Returns the length of the
 * move of x that would balance the rest. */
static double fit_multipliers(Ipm *ipm)
{
    const Problem *problem = ipm->problem;
    double *s = ipm->solution, *rows = s + ipm->n;
    for (Index j = 0; j < ipm->n; j++)
        s[j] = problem->c[j] + sparse_column_dot(&problem->q, j, ipm->at.x);
    vector_fill(ipm->m, rows, 0.0);
    kkt_solve(ipm->kkt, s);
    double move = vector_norm_2(ipm->n, s);
    for (Index j = 0; j < ipm->n; j++)
        s[j] = ipm->diagonal[j] < KKT_DROPPED ? s[j] * ipm->diagonal[j] : 0.0;
    vector_copy(ipm->m, ipm->at.y, rows);
    return move;
}

static void start_far(Ipm *ipm)
{
    const Problem *problem = ipm->problem;
    vector_fill(ipm_length(ipm), ipm->at.x, 0.0);
    for (Index j = 0; j < ipm->n; j++) {
        double lo = problem->col_lo[j], up = problem->col_up[j], room = smaller(FAR, (up - lo) / 2.0);
        ipm->at.x[j] = clamp(0.0, lo + room, up - room);
    }
    ipm_activity(ipm);
    for (int p = 0; p < ipm->pairs; p++) {
        int k = ipm->entry[p];
        double lo = problem_lower(problem, k), up = problem_upper(problem, k),
               room = smaller(FAR, (up - lo) / 2.0);
        ipm->at.t[p] = larger(ipm_sign(ipm, p) * clamp(ipm->v[k], lo + room, up - room) - ipm->side[p], room);
        ipm->at.w[p] = FAR;
    }
}

Error start_by_rule(Ipm *ipm, StartRule rule)
{
    if (rule == START_RULE_FAR) {
        start_far(ipm);
        return ERROR_NONE;
    }
    double *weight = ipm->step.w;
    weigh_sides(ipm, weight);
    ipm->rho = START_REGULARIZATION;
    ipm->delta = START_REGULARIZATION;
    Error error = newton_factor_weighted(ipm, weight);
    if (error)
        return error;
    fit_values(ipm, weight);
    double move = fit_multipliers(ipm);
    derive_pairs(ipm, ipm->solution);
    double room = problem_is_linear(ipm->problem)
                      ? 0.0
                      : (rule == START_RULE_CLOSE ? QUADRATIC_ROOM : UNCORRECTED_ROOM) / sqrt(ipm->n);
    shift_inside(ipm, weight, room * (vector_norm_2(ipm->n, ipm->at.x) + move),
                 room * vector_norm_2(ipm->n, ipm->problem->c));
    if (!vector_is_finite(ipm_length(ipm), ipm->at.x))
        start_far(ipm);
    return ERROR_NONE;
}

void start_lift(Ipm *ipm)
{
    double t_shift =
        smaller(vector_norm_2(ipm->pairs, ipm->step.t), MAX_LIFT * vector_norm_2(ipm->pairs, ipm->at.t)) /
        sqrt(ipm->pairs);
    double w_shift =
        smaller(vector_norm_2(ipm->pairs, ipm->step.w), MAX_LIFT * vector_norm_2(ipm->pairs, ipm->at.w)) /
        sqrt(ipm->pairs);
    for (int p = 0; p < ipm->pairs; p++) {
        double t = ipm->at.t[p] += t_shift;
        ipm->at.w[p] += w_shift * smaller(1.0, REMOTE * t_shift / t);
    }
}

/* Gives both sides of each box a multiplier, without changing their difference. False unless the point is
 * strictly interior. */
static bool open_boxes(Ipm *ipm)
{
    const double *t = ipm->at.t;
    double *w = ipm->at.w, products = 0.0;
    for (int p = 0; p < ipm->pairs; p++) {
        if (!(t[p] > 0.0) || !(w[p] > 0.0 || is_box(ipm, ipm->entry[p])))
            return false;
        products += t[p] * w[p];
    }
    for (int p = 0; products > 0.0 && p < ipm->pairs; p++) {
        int k = ipm->entry[p];
        if (is_box(ipm, k))
            w[p] += products / ipm->pairs / (problem_upper(ipm->problem, k) - problem_lower(ipm->problem, k));
    }
    return products > 0.0;
}

void start_from_point(Ipm *ipm, const Point *point)
{
    vector_copy(ipm->n + ipm->m, ipm->at.x, point->x);
    vector_copy(ipm->n, ipm->solution, point->z);
    vector_copy(ipm->m, ipm->solution + ipm->n, point->y);
    derive_pairs(ipm, ipm->solution);
    if (open_boxes(ipm))
        return;
    weigh_sides(ipm, ipm->step.w);
    shift_inside(ipm, ipm->step.w, 0.0, 0.0);
}
