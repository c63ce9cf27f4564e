#include "core/methods/ipm/arc.h"

#include "core/methods/ipm/arc_search.h"

#include <math.h>

enum {
    MAX_ITERATIONS = 1000,
    MAX_RETREATS = 30
};

/* A slack or a multiplier is on its way to zero if one step leaves less than this share of it. */
static const double FALLING = 0.6;

/* In a degenerate pair, slack and multiplier both fall like the square root of mu. Such a slack is about
 * the error in x, and counts until it is below this share of 1 + |x|, at the default tolerance. */
static const double SETTLED = 2e-7;

/* How many iterations may go to that after the point is optimal. */
enum {
    EXTRA_ITERATIONS = 6
};

static double sigma(double mu)
{
    return smaller(0.01, sqrt(mu));
}

static double target(const Ipm *ipm)
{
    return sigma(ipm->progress.mu) * ipm->progress.mu;
}

/* On these trajectories the arc of order 1 is Zhang's step, so the safeguard needs no solve. */
static bool includes_safeguard(Trajectory trajectory)
{
    return trajectory == TRAJECTORY_LINEAR || trajectory == TRAJECTORY_QUADRATIC;
}

static bool stays_inside(const Ipm *ipm)
{
    bool inside = true;
    for (int p = 0; p < ipm->pairs; p++)
        inside &= ipm->at.t[p] + ipm->step.t[p] > 0.0 && ipm->at.w[p] + ipm->step.w[p] > 0.0;
    return inside;
}

static Proposal propose(void *context, Ipm *ipm)
{
    Arc *arc = context;
    double mu = ipm->progress.mu;
    bool sound = series_compute(&arc->series, ipm, path_of(arc->trajectory, sigma(mu), mu), arc->r);
    const Series *safeguard = includes_safeguard(arc->trajectory) ? &arc->series : &arc->safeguard;
    if (safeguard == &arc->safeguard)
        series_compute(&arc->safeguard, ipm, path_of(TRAJECTORY_LINEAR, sigma(mu), mu), arc->r);

    /* The top order mostly wins, and so cuts the other searches short. Order 0 stands for the safeguard. */
    Neighbourhood neighbourhood = arc_neighbourhood(ipm);
    ArcStep best = {0.0, INFINITY};
    const Series *best_series = safeguard;
    int best_order = 1, top = arc->series.order;
    for (int k = top; k >= 0; k--) {
        if (k > 0 && ((k < top && !arc->every_order) || (k == 1 && safeguard == &arc->series)))
            continue;
        const Series *series = k > 0 ? &arc->series : safeguard;
        int order = k > 0 ? k : 1;
        ArcStep step = arc_search(ipm, series, order, neighbourhood, best.merit);
        if (step.merit < best.merit) {
            best = step;
            best_order = order;
            best_series = series;
        }
    }
    /* Rounding can put the end of a very long step just outside. */
    series_move(best_series, ipm, best_order, best.alpha, &ipm->step);
    for (int k = MAX_RETREATS; k > 0 && !stays_inside(ipm); k--) {
        best.alpha *= 1.0 - ldexp(1.0, -k);
        series_move(best_series, ipm, best_order, best.alpha, &ipm->step);
    }
    return (Proposal){{1.0, 1.0}, target(ipm), best.alpha, sound};
}

bool arc_is_unsettled(const Ipm *ipm)
{
    double settled = SETTLED * sqrt(ipm->task->settings->tol / settings_default().tol);
    for (int p = 0; p < ipm->pairs; p++) {
        int k = ipm->entry[p];
        double t = ipm->at.t[p], w = ipm->at.w[p];
        if (t < FALLING * (t - ipm->primal_step * ipm->step.t[p]) &&
            w < FALLING * (w - ipm->dual_step * ipm->step.w[p]) &&
            t * ipm->unit[k] > settled * (1.0 + fabs(ipm->v[k]) * ipm->unit[k]))
            return true;
    }
    return false;
}

/* A Taylor series gains too little on a degenerate pair for that to be worth the iterations. */
static bool wants_more(void *context, const Ipm *ipm)
{
    Arc *arc = context;
    bool puiseux = arc->series.order > 1 && arc->trajectory != TRAJECTORY_LINEAR &&
                   arc->trajectory != TRAJECTORY_PSSZ_LINEAR;
    return puiseux && !problem_is_linear(ipm->problem) && arc->extra++ < EXTRA_ITERATIONS &&
           arc_is_unsettled(ipm);
}

IpmMethod arc_method(Arc *state)
{
    return (IpmMethod){.name = "arc",
                       .max_iterations = MAX_ITERATIONS,
                       .context = state,
                       .propose = propose,
                       .target = target,
                       .wants_more = wants_more};
}

Error arc_init(Arc *state, Ipm *ipm, const Settings *settings)
{
    *state = (Arc){
        .trajectory = settings->trajectory,
        .every_order = settings->search_every_order,
        .series = series_new(ipm, settings->order),
        .safeguard = series_new(ipm, includes_safeguard(settings->trajectory) ? 0 : 1),
        .r = arena_doubles(&ipm->arena, ipm->pairs),
    };
    return ipm->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

Error arc_run(Task *task)
{
    Arc state;
    IpmMethod method = arc_method(&state);
    Ipm ipm;
    Error error = ipm_begin(&ipm, task, &method);
    if (!error)
        error = arc_init(&state, &ipm, task->settings);
    if (!error)
        error = ipm_solve(&ipm, &method, task->settings->start_rule);
    ipm_free(&ipm);
    return error;
}
