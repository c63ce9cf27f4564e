#include "core/ipm/arc.h"

#include "core/ipm/arc_search.h"

#include <math.h>

enum {
    MAX_ITERATIONS = 1000,
    MAX_RETREATS = 30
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
    const Series *best_series = &arc->series;
    bool sound = series_compute(&arc->series, ipm, path_of(arc->trajectory, sigma(mu), mu), arc->r);
    if (!includes_safeguard(arc->trajectory)) {
        series_compute(&arc->safeguard, ipm, path_of(TRAJECTORY_LINEAR, sigma(mu), mu), arc->r);
        best_series = &arc->safeguard;
    }
    Neighbourhood neighbourhood = arc_neighbourhood(ipm);
    ArcStep best = arc_search(ipm, best_series, 1, neighbourhood);
    int best_order = 1, lowest = best_series == &arc->series ? 2 : 1;
    for (int order = arc->series.order; order >= lowest && (arc->every_order || order == arc->series.order);
         order--) {
        ArcStep step = arc_search(ipm, &arc->series, order, neighbourhood);
        if (step.merit < best.merit) {
            best = step;
            best_order = order;
            best_series = &arc->series;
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

IpmMethod arc_method(Arc *state)
{
    return (IpmMethod){.name = "arc",
                       .max_iterations = MAX_ITERATIONS,
                       .context = state,
                       .propose = propose,
                       .target = target};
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
