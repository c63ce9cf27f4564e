#include "core/run/offer.h"

#include "core/run/run.h"

#include <math.h>

/* A ray is tried without its entries below each of these fractions of the largest, which may be noise. The
 * sparsest that holds names the fewest rows. */
static const double NOISE_LEVELS[] = {1e-6, 1e-9, 1e-12, 0.0};
enum {
    NOISE_LEVEL_COUNT = sizeof NOISE_LEVELS / sizeof *NOISE_LEVELS
};

/* A problem that is not convex is never presolved. */
static const double *scaled_curvature(Run *run)
{
    const double *direction = run->incumbent.direction;
    if (vector_norm_inf(run->original->n, direction) == 0.0)
        return NULL;
    for (Index j = 0; j < run->original->n; j++)
        run->attached.curvature[j] = direction[j] / run->attached.prepared->scaling.col[j];
    return run->attached.curvature;
}

static Verdict verify(Run *run, const Point *point)
{
    prepared_restore_point(run->attached.prepared, point, &run->trial);
    return incumbent_verify(&run->incumbent, &run->trial);
}

static Reply reply_to(const Task *task, const Point *point, const Verdict *verdict)
{
    Run *run = task->run;
    Candidate *candidate = &run->attached.candidate;
    Finding finding = run_take_verdict(run, verdict);
    if (finding.kept) {
        point_copy(&candidate->point, point);
        candidate->state = CANDIDATE_MEASURED;
    }
    return (Reply){finding.holds, finding.measures,
                   finding.is_saddle && !task->convex ? scaled_curvature(run) : NULL};
}

Reply offer_interim_solution(const Task *task, const Point *point)
{
    Verdict verdict = verify(task->run, point);
    return reply_to(task, point, &verdict);
}

Reply offer_solution(const Task *task, const Point *point)
{
    Reply reply = offer_interim_solution(task, point);
    task->run->attempt.is_over |= reply.accepted;
    return reply;
}

static bool is_no_worse(const Residuals *now, const Residuals *before, double tolerance)
{
    return now->primal <= larger(before->primal, tolerance) && now->dual <= larger(before->dual, tolerance) &&
           now->gap <= larger(before->gap, tolerance);
}

Reply offer_improvement(const Task *task, const Point *point)
{
    Run *run = task->run;
    Tolerances tol = run->incumbent.verifier.tolerances;
    Verdict verdict = verify(run, point);
    const Measures *now = &verdict.measures, *best = &run->incumbent.solution.measures;
    if (!is_no_worse(&now->relative, &best->relative, tol.relative) ||
        (tol.absolute > 0.0 && !is_no_worse(&now->absolute, &best->absolute, tol.absolute)))
        return (Reply){.measures = *now};
    Reply reply = reply_to(task, point, &verdict);
    run->attempt.is_over |= reply.accepted;
    return reply;
}

/* Against a point that was measured, an estimate within the tolerance is no evidence: it would have been
 * offered as a solution. */
static bool beats_candidate(const Run *run, double error)
{
    const Candidate *candidate = &run->attached.candidate;
    double tol = run->incumbent.verifier.tolerances.relative;
    switch (candidate->state) {
    case CANDIDATE_ESTIMATED:
        return error < candidate->estimate;
    case CANDIDATE_MEASURED:
        return error >= tol && error < run->incumbent.excess * tol;
    default:
        return isfinite(error);
    }
}

void offer_unverified_point(const Task *task, const Point *point, double error)
{
    Candidate *candidate = &task->run->attached.candidate;
    point_copy(&candidate->point, point);
    candidate->state = CANDIDATE_ESTIMATED;
    candidate->estimate = error;
}

void offer_estimate(const Task *task, const Point *point, double error)
{
    if (beats_candidate(task->run, error))
        offer_unverified_point(task, point, error);
}

void offer_best_estimate(const Task *task)
{
    Run *run = task->run;
    Candidate *candidate = &run->attached.candidate;
    if (candidate->state != CANDIDATE_ESTIMATED || run_is_solved(run) || run_is_over(run))
        return;
    prepared_restore_point(run->attached.prepared, &candidate->point, &run->trial);
    run_check_solution(run);
    candidate->state = CANDIDATE_MEASURED;
}

void offer_last_point(const Task *task, const Point *point)
{
    Candidate *candidate = &task->run->attached.candidate;
    run_measure_candidate(task->run);
    point_copy(&candidate->point, point);
    candidate->state = CANDIDATE_MEASURED;
}

const Point *offer_best(const Task *task)
{
    const Candidate *candidate = &task->run->attached.candidate;
    return candidate->state == CANDIDATE_NONE ? NULL : &candidate->point;
}

bool offer_was_accepted(const Task *task)
{
    return task->run->attempt.result.ending == ENDING_CONVERGED;
}

void offer_request_polish(const Task *task)
{
    task->run->incumbent.x_is_uncertain = run_is_solved(task->run);
}

Error offer_sides(const Task *task, const signed char *side)
{
    return incumbent_set_sides(&task->run->incumbent, side);
}

bool offer_farkas_ray(const Task *task, const double *y)
{
    Run *run = task->run;
    for (int k = 0; k < NOISE_LEVEL_COUNT; k++)
        if (prepared_restore_farkas(run->attached.prepared, y, NOISE_LEVELS[k], &run->trial) &&
            run_check_farkas_ray(run))
            return true;
    return false;
}

bool offer_descent_ray(const Task *task, const double *d)
{
    Run *run = task->run;
    for (int k = 0; k < NOISE_LEVEL_COUNT; k++)
        if (prepared_restore_direction(run->attached.prepared, d, NOISE_LEVELS[k], run->trial_ray) &&
            run_check_descent_ray(run))
            return true;
    return false;
}

static bool offer_point_for(const Task *task, const double *x, double *ray, bool least)
{
    Run *run = task->run;
    prepared_restore_values(run->attached.prepared, x, &run->trial);
    return run_check_unbounded(run, ray, least);
}

bool offer_feasible_point(const Task *task, const double *x)
{
    const Incumbent *incumbent = &task->run->incumbent;
    return incumbent->has_descent && offer_point_for(task, x, incumbent->descent, false);
}

bool offer_least_point(const Task *task, const double *x)
{
    const Incumbent *incumbent = &task->run->incumbent;
    return incumbent->has_descent && offer_point_for(task, x, incumbent->descent, true);
}

bool offer_unbounded(const Task *task, const double *x, const double *d)
{
    Run *run = task->run;
    if (offer_descent_ray(task, d))
        return offer_feasible_point(task, x);
    for (int k = 0; !task->convex && k < NOISE_LEVEL_COUNT; k++)
        if (prepared_restore_direction(run->attached.prepared, d, NOISE_LEVELS[k], run->trial_ray) &&
            offer_point_for(task, x, run->trial_ray, false))
            return true;
    return false;
}
