#include "core/methods/nonconvex/trust_region.h"

#include "core/methods/eqp/gltr.h"
#include "core/methods/ipm/loop.h"
#include "core/methods/nonconvex/barrier.h"
#include "core/methods/nonconvex/interior.h"
#include "linalg/random.h"

#include <math.h>
#include <stdlib.h>

static const TableColumn COLUMNS[] = {
    IPM_COLUMNS,
    {"radius", CELL_REAL, true},
    {"shift", CELL_REAL, true},
    {"lanczos", CELL_COUNT, true},
    {"g-norm", CELL_REAL, true},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

enum {
    MAX_ITERATIONS = 2000,
    MAX_TRIALS = 30,
    FIRST_TRIALS = 3,
    MAX_SADDLES = 50,
    MAX_IDLE = 30
};

/* A step is taken if it gains this share of what the model promised; from that share on, the region grows. */
static const double ACCEPTED = 0.01, VERY_GOOD = 0.7, GROWTH = 3.0, SHRINKAGE = 0.4;

/* A step goes at most this share of the way to a bound. If that cuts it to less than the second share, the
 * region is too large, and the first trials shrink it. */
static const double LEAST_FRACTION = 0.99, CUT_SHORT = 0.5;

/* The inner iteration ends with the products within this many mu of mu, the squared gradient at this many mu
 * for each bound, and the curvature above minus the third, times that power of the fall of mu. */
static const double PRODUCT_ERROR = 2.0, GRADIENT_ERROR = 0.1, CURVATURE_ERROR = 0.05, CURVATURE_POWER = 0.1;

/* The Lanczos process ends at this share of its first residual. */
static const double MODEL_ACCURACY = 0.05;

/* The barrier parameter falls to this share, or with that power of its share of the first value. */
static const double MU_FALL = 0.2, MU_POWER = 1.3;

/* The first mu is the mean of t times the gradient, to which this share of the curvature adds. A user's start
 * gets that share of it. */
static const double CURVATURE_SHARE = 0.1, STARTED_MU = 1e-3;

/* Where the gradient vanishes at a saddle, noise of this size, relative to mu, starts the Lanczos process. */
static const double NOISE = 0.1;

typedef struct {
    Barrier barrier;
    Gltr gltr;
    double *start; /* [n of the task] a feasible point */
    double *step;  /* [n + m] */
    double *ray;   /* [n + m] scratch */
    double first_mu, radius, length;
    int saddles, idle;
    Random random;
} TrustRegion;

static void begin_barrier(TrustRegion *method)
{
    Barrier *barrier = &method->barrier;
    barrier_evaluate(barrier);
    double total = 0.0, size = vector_norm_2(barrier->n, barrier->x) / sqrt(barrier->n + 1.0) + 1.0;
    for (int p = 0; p < barrier->pairs; p++) {
        double t = smaller(barrier->t[p], size);
        total +=
            t * (fabs(barrier->plain_gradient[barrier->entry[p]]) + CURVATURE_SHARE * barrier->curvature * t);
    }
    barrier->mu = (barrier->task->start ? STARTED_MU : 1.0) * (total + 1e-6) / (barrier->pairs + 1e-6);
    method->first_mu = barrier->mu;
    for (int p = 0; p < barrier->pairs; p++)
        barrier->w[p] = barrier->mu / barrier->t[p];
    method->radius = sqrt(barrier->mu * (barrier->pairs + 1.0));
}

static double fraction(const TrustRegion *method)
{
    return clamp(1.0 - method->barrier.mu / method->first_mu, LEAST_FRACTION, 1.0 - 1e-6);
}

/* The share of the step, at most `most`, that keeps every t well above zero. */
static double length_inside(const TrustRegion *method, double most)
{
    const Barrier *barrier = &method->barrier;
    double fastest = 0.0;
    for (int p = 0; p < barrier->pairs; p++)
        fastest = larger(-barrier->sign[p] * method->step[barrier->entry[p]] / barrier->t[p], fastest);
    return smaller(fraction(method) / fastest, most);
}

/* The actual over the predicted reduction. The function differs from the model only in its logarithms, so
 * neither needs a difference of large values. */
static double agreement(TrustRegion *method, const Eqp *eqp)
{
    const Barrier *barrier = &method->barrier;
    eqp->multiply(eqp->context, method->step, method->ray);
    double predicted = vector_dot(eqp->n, barrier->gradient, method->step) +
                       0.5 * vector_dot(eqp->n, method->step, method->ray);
    double excess = 0.0;
    for (int p = 0; p < barrier->pairs; p++) {
        double change = barrier->sign[p] * method->step[barrier->entry[p]] / barrier->t[p];
        excess +=
            barrier->mu * (change - log1p(change)) - 0.5 * barrier->w[p] * barrier->t[p] * change * change;
    }
    return excess <= 0.0 ? 1.0 : predicted < 0.0 ? 1.0 + excess / predicted : 0.0;
}

/* The primal-dual estimates of the multipliers, projected into the interval of section 4.2.1. */
static void take_step(Barrier *barrier, const double *step)
{
    double mu = barrier->mu;
    vector_add_scaled(barrier->n, barrier->x, 1.0, step);
    for (int p = 0; p < barrier->pairs; p++) {
        double t = barrier->t[p], w = barrier->w[p], dt = barrier->sign[p] * step[barrier->entry[p]];
        double estimate = (mu - w * dt) / t, primal = mu / (t + dt);
        barrier->t[p] = t + dt;
        barrier->w[p] = clamp(estimate, 0.5 * smaller(smaller(w, primal), 1.0),
                              2.0 * larger(larger(1.0, w), larger(1.0 / mu, primal)));
    }
}

static void try_steps(TrustRegion *method, const Eqp *eqp)
{
    method->length = 0.0;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
        GltrStep step = gltr_step(&method->gltr, method->radius, method->step);
        double length = length_inside(method, 1.0);
        vector_scale(eqp->n, method->step, length);
        double ratio = agreement(method, eqp);
        if (!(ratio >= ACCEPTED) || (step.on_boundary && length < CUT_SHORT && trial < FIRST_TRIALS)) {
            method->radius = SHRINKAGE * step.norm * (ratio >= ACCEPTED ? 1.0 : length);
            continue;
        }
        if (ratio >= VERY_GOOD && step.on_boundary && length == 1.0)
            method->radius *= GROWTH;
        else if (step.on_boundary && length < 1.0)
            method->radius *= larger(length * 2.0, SHRINKAGE);
        method->length = length;
        take_step(&method->barrier, method->step);
        return;
    }
}

/* Tests (4.8) to (4.10), each as a mean over the bounds. */
static bool inner_is_done(const TrustRegion *method)
{
    const Barrier *barrier = &method->barrier;
    double squares = 0.0, mu = barrier->mu, count = barrier->pairs + 1.0,
           gradient = method->gltr.gradient_norm;
    for (int p = 0; p < barrier->pairs; p++)
        squares += (barrier->t[p] * barrier->w[p] - mu) * (barrier->t[p] * barrier->w[p] - mu);
    return sqrt(squares / count) <= PRODUCT_ERROR * mu &&
           gradient * gradient <= GRADIENT_ERROR * count * mu &&
           gltr_leftmost(&method->gltr) >= -CURVATURE_ERROR * pow(mu / method->first_mu, CURVATURE_POWER);
}

static void build_model(TrustRegion *method, const Eqp *eqp)
{
    Barrier *barrier = &method->barrier;
    barrier_evaluate(barrier);
    vector_copy(eqp->n, method->ray, barrier->gradient);
    double noise = barrier->shift > barrier->least_shift ? NOISE * sqrt(barrier->mu * barrier->shift) : 0.0;
    for (Index j = 0; j < barrier->n && noise > 0.0; j++)
        method->ray[j] += noise * random_between(&method->random, -1.0, 1.0);
    barrier->projections = 0;
    gltr_build(&method->gltr, eqp, method->ray, method->radius, MODEL_ACCURACY);
}

static Error iterate(TrustRegion *method)
{
    Barrier *barrier = &method->barrier;
    Eqp eqp = barrier_eqp(barrier);
    Error error = barrier_factor(barrier, gltr_leftmost(&method->gltr));
    if (error)
        return error;
    build_model(method, &eqp);
    double least_mu = 1e-3 * barrier->task->settings->tol *
                      (barrier->task->scaling->cost + fabs(barrier->objective)) / (barrier->pairs + 1.0);
    least_mu *= barrier->task->settings->abs_tol > 0.0 ? 1e-4 : 1.0;
    method->idle = barrier->mu > 2.0 * least_mu ? 0 : method->idle + 1;
    if (barrier->mu > least_mu && inner_is_done(method)) {
        double share = barrier->mu / method->first_mu;
        barrier->mu = larger(method->first_mu * smaller(MU_FALL * share, pow(share, MU_POWER)), least_mu);
        build_model(method, &eqp);
    }
    try_steps(method, &eqp);
    vector_add_scaled(barrier->m, barrier->y, 1.0, barrier->y_change);
    return ERROR_NONE;
}

/* Goes most of the way to the next bound along a direction of negative curvature, and recentres. */
static void leave_saddle(TrustRegion *method, const double *direction)
{
    Barrier *barrier = &method->barrier;
    const Problem *given = barrier->task->problem;
    sparse_multiply(&given->a, direction, method->ray);
    vector_copy(given->n, method->step, direction);
    for (Index j = given->n; j < barrier->n; j++)
        method->step[j] = method->ray[barrier->problem.a.index[barrier->problem.a.start[j]]];
    double size = vector_norm_inf(barrier->n, method->step);
    for (int p = 0; p < barrier->pairs; p++)
        if (barrier->sign[p] * method->step[barrier->entry[p]] < 0.0 &&
            fabs(method->step[barrier->entry[p]]) < 1e-6 * size)
            method->step[barrier->entry[p]] = 0.0;
    vector_scale(barrier->n, method->step,
                 0.9 * length_inside(method, 1e3 * (1.0 + vector_norm_inf(barrier->n, barrier->x)) / size));
    take_step(barrier, method->step);
    barrier->mu = larger(barrier->mu, 1e-6 * method->first_mu);
    method->saddles++;
    method->idle = 0;
}

/* Logs the iterate, and offers it as a solution, or as the end of a ray. */
static bool has_ended(TrustRegion *method)
{
    Barrier *barrier = &method->barrier;
    Task *task = barrier->task;
    barrier_evaluate(barrier);
    const Point *point = barrier_point(barrier);
    bool accepted = task_accept(task, point);
    const Measures *measures = task_measures(task);
    double cost = task->scaling->cost, products = vector_dot(barrier->pairs, barrier->t, barrier->w);
    task_row(task, (double[]){measures->absolute.primal, measures->absolute.dual,
                              products / larger(barrier->pairs, 1.0) / cost, measures->objective,
                              method->length, barrier->mu / cost, method->radius, barrier->shift,
                              method->gltr.count, method->gltr.gradient_norm});
    if (accepted || interior_claim_ray(task, method->start, point->x, method->step, method->ray))
        return true;
    if (task_negative_curvature(task))
        leave_saddle(method, task_negative_curvature(task));
    return method->saddles > MAX_SADDLES || method->idle > MAX_IDLE || !isfinite(measures->objective);
}

static Error run(TrustRegion *method, Task *task)
{
    bool found;
    Error error = interior_point(task, method->start, &found);
    if (!error && found)
        error = barrier_init(&method->barrier, task, method->start);
    if (error || !found)
        return error;
    Arena *arena = &method->barrier.arena;
    int size = method->barrier.n + method->barrier.m;
    method->gltr = gltr_new(size, arena);
    method->step = arena_doubles(arena, size);
    method->ray = arena_doubles(arena, size);
    if (arena->failed)
        return ERROR_MEMORY;
    begin_barrier(method);
    while (!error && !has_ended(method) && task_next_iteration(task))
        error = iterate(method);
    return error;
}

Error trust_region_run(Task *task)
{
    task_begin(task, &(Stage){"trust-region", MAX_ITERATIONS, &TABLE});
    TrustRegion method = {.start = vector_new(task->problem->n, 0.0), .length = NAN, .random = {1}};
    Error error = method.start ? run(&method, task) : ERROR_MEMORY;
    barrier_free(&method.barrier);
    free(method.start);
    return error;
}
