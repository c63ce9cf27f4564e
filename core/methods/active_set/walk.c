#include "core/methods/active_set/walk.h"

#include "linalg/random.h"

#include <math.h>

static const TableColumn COLUMNS[] = {
    {"p-feas", CELL_REAL, false},   {"d-feas", CELL_REAL, false}, {"active", CELL_COUNT, false},
    {"obj", CELL_OBJECTIVE, false}, {"step", CELL_REAL, false},   {"penalty", CELL_REAL, false},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

/* Against degeneracy, each side moves outwards by up to this share of 1 + its size. */
static const double PERTURBATION = 1e-7;

/* Smaller violations, relative to 1 + the side, do not count. */
static const double FEASIBLE = 1e-11;

/* Multipliers and projected gradients count from this share of the tolerance. It shrinks by the factor, so
 * many times, if the task refuses the point. */
static const double DUAL_SHARE = 0.1, TIGHTENING = 0.03;
enum {
    MAX_REFUSALS = 4
};

/* The penalty starts at this many times the gradient, and grows by the same factor, so many times. */
static const double PENALTY_GROWTH = 10.0;
enum {
    MAX_RAISES = 16
};

enum {
    ITERATIONS_PER_SIDE = 50,
    LEAST_ITERATIONS = 2000,
    MAX_SADDLES = 200,
    MAX_FREE_STEPS = 40
};

/* The course of one run. */
typedef struct {
    const WalkAlgebra *algebra;
    double dual_share, gradient_size;
    int refusals, raises, saddles;
    int free_steps; /* in a row that met no side */
    double objective, step, wrong_sign;
    bool over;
} Course;

Error walk_init(Walk *walk, Task *task, const char *method, const Problem *problem)
{
    Index n = problem->n, total = n + problem->m;
    task_begin(task, &(Stage){method, LEAST_ITERATIONS + ITERATIONS_PER_SIDE * (long)total, &TABLE});
    *walk =
        (Walk){.task = task, .problem = problem, .n = n, .total = total, .artificial = n > task->problem->n};
    Arena *arena = &walk->arena;
    double **vectors[] = {&walk->lo,   &walk->up,       &walk->norm,      &walk->v,
                          &walk->rate, &walk->gradient, &walk->multiplier};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = arena_doubles(arena, total);
    walk->place = arena_array(arena, total, 1);
    walk->breakpoints = arena_unset(arena, 2L * total, sizeof(Breakpoint));
    if (arena->failed)
        return ERROR_MEMORY;
    for (int k = 0; k < sparse_count(&problem->a); k++)
        walk->norm[n + problem->a.index[k]] += problem->a.value[k] * problem->a.value[k];
    for (int k = 0; k < total; k++)
        walk->norm[k] = k < n || walk->norm[k] == 0.0 ? 1.0 : sqrt(walk->norm[k]);
    for (Index j = 0; j < task->problem->n; j++)
        walk->v[j] = clamp(task->start ? task->start->x[j] : 0.0, problem->col_lo[j], problem->col_up[j]);
    return point_init(&walk->point, problem->m, task->problem->n);
}

void walk_free(Walk *walk)
{
    point_free(&walk->point);
    arena_free(&walk->arena);
}

static bool is_equality(const Walk *walk, int k)
{
    return problem_lower(walk->problem, k) == problem_upper(walk->problem, k);
}

static double held_side(const Walk *walk, int k)
{
    return walk->place[k] == PLACE_LOWER ? walk->lo[k] : walk->up[k];
}

static void set_sides(Walk *walk, bool perturbed)
{
    Random random = {1};
    walk->perturbed = perturbed;
    for (int k = 0; k < walk->total; k++) {
        double lo = problem_lower(walk->problem, k), up = problem_upper(walk->problem, k);
        bool moves = perturbed && !walk_holds(walk, k) && !(walk->artificial && k == walk->n - 1);
        double size = moves ? PERTURBATION * random_between(&random, 0.1, 1.0) : 0.0;
        walk->lo[k] = moves ? lo - size * (1.0 + fabs(lo)) : lo;
        walk->up[k] = moves ? up + size * (1.0 + fabs(up)) : up;
    }
}

/* Puts x back on the working set, from which rounding drifts, and finds the places of the rest anew. */
static void settle(Walk *walk, const Course *course)
{
    Index n = walk->n;
    for (Index j = 0; j < n; j++)
        walk->v[j] = walk_holds(walk, j) ? held_side(walk, j) : walk->v[j];
    for (int pass = 0; pass < 3; pass++) {
        sparse_multiply(&walk->problem->a, walk->v, walk->v + n);
        for (int k = n; k < walk->total; k++)
            walk->rate[k] = walk_holds(walk, k) ? held_side(walk, k) - walk->v[k] : 0.0;
        if (pass == 2 ||
            vector_norm_inf(walk->total - n, walk->rate + n) <= 1e-15 * vector_norm_inf(walk->total, walk->v))
            break;
        course->algebra->reach(course->algebra->context, walk->rate + n, walk->rate);
        for (Index j = 0; j < n; j++)
            walk->v[j] += walk_holds(walk, j) ? 0.0 : walk->rate[j];
    }
    double rounding = 1e-14 * vector_norm_inf(n, walk->v);
    for (int k = 0; k < walk->total; k++) {
        double v = walk->v[k], slack = FEASIBLE * (1.0 + fabs(v)) + rounding;
        if (!walk_holds(walk, k))
            walk->place[k] = (signed char)(v < walk->lo[k] - slack   ? PLACE_BELOW
                                           : v > walk->up[k] + slack ? PLACE_ABOVE
                                                                     : PLACE_BETWEEN);
    }
}

static void hold(Walk *walk, const Course *course, int k, int side)
{
    bool held = course->algebra->change(course->algebra->context, k, true);
    walk->place[k] = (signed char)(held ? side : PLACE_BETWEEN);
    if (held && k < walk->n)
        walk->v[k] = held_side(walk, k);
}

static void choose_first_set(Walk *walk, const Course *course, const Point *start)
{
    double balance = start ? point_balance(start) : 1.0;
    sparse_multiply(&walk->problem->a, walk->v, walk->v + walk->n);
    set_sides(walk, false);
    for (int k = 0; k < walk->total; k++)
        if (is_equality(walk, k))
            hold(walk, course, k, PLACE_LOWER);
    for (int k = 0; start && k < walk->total; k++) {
        double multiplier = k < start->n ? start->z[k] : k < walk->n ? 0.0 : start->y[k - walk->n];
        double distance = fabs(walk->v[k] - (multiplier > 0.0 ? walk->lo[k] : walk->up[k]));
        if (!is_equality(walk, k) && fabs(multiplier) > balance * larger(distance, FEASIBLE) &&
            distance <= 1e-4 * (1.0 + fabs(walk->v[k])))
            hold(walk, course, k, multiplier > 0.0 ? PLACE_LOWER : PLACE_UPPER);
    }
    set_sides(walk, true);
}

static bool is_feasible(const Walk *walk)
{
    for (int k = 0; k < walk->total; k++)
        if (walk->place[k] == PLACE_BELOW || walk->place[k] == PLACE_ABOVE)
            return false;
    return !walk->artificial || walk->v[walk->n - 1] <= FEASIBLE;
}

/* Sets the gradient of the penalty function. A violated side has the penalty as its multiplier. */
static void differentiate(Walk *walk, Course *course)
{
    const Problem *problem = walk->problem;
    Index n = walk->n;
    bool rows_violated = false;
    for (int k = 0; k < walk->total; k++) {
        walk->multiplier[k] = walk->place[k] == PLACE_BELOW   ? walk->penalty
                              : walk->place[k] == PLACE_ABOVE ? -walk->penalty
                                                              : 0.0;
        rows_violated |= k >= n && walk->multiplier[k] != 0.0;
    }
    course->objective = problem->constant;
    course->gradient_size = 0.0;
    for (Index j = 0; j < n; j++) {
        double qx = sparse_column_dot(&problem->q, j, walk->v);
        course->objective += (problem->c[j] + 0.5 * qx) * walk->v[j];
        course->gradient_size = larger(larger(fabs(qx), fabs(problem->c[j])), course->gradient_size);
        walk->gradient[j] = problem->c[j] + qx - walk->multiplier[j] -
                            (rows_violated ? sparse_column_dot(&problem->a, j, walk->multiplier + n) : 0.0);
    }
    if (walk->artificial && !walk_holds(walk, n - 1))
        walk->gradient[n - 1] += walk->penalty;
}

static void log_row(const Walk *walk, const Course *course)
{
    if (!observer_wants(walk->task->observer, NOTE_INFO))
        return;
    double violation = walk->artificial ? walk->v[walk->n - 1] : 0.0, cost = walk->task->scaling->cost;
    int active = 0;
    for (int k = 0; k < walk->total; k++) {
        violation = larger(larger(walk->lo[k] - walk->v[k], walk->v[k] - walk->up[k]), violation);
        active += walk_holds(walk, k);
    }
    task_row(walk->task, (double[]){violation, course->wrong_sign, active, course->objective / cost,
                                    course->step, walk->penalty});
}

static const Point *walk_point(Walk *walk)
{
    Point *point = &walk->point;
    for (Index j = 0; j < point->n; j++) {
        point->x[j] = clamp(walk->v[j], walk->problem->col_lo[j], walk->problem->col_up[j]);
        point->z[j] = walk->multiplier[j];
    }
    vector_copy(point->m, point->y, walk->multiplier + walk->n);
    return point;
}

static void raise_penalty(Walk *walk, Course *course)
{
    walk->penalty *= PENALTY_GROWTH;
    course->over = ++course->raises > MAX_RAISES;
}

/* Searches along the s in walk->rate, or its opposite if that descends. */
static void move(Walk *walk, Course *course)
{
    const Problem *problem = walk->problem;
    Index n = walk->n;
    double slope = 0.0, curvature = 0.0, terms = 0.0;
    for (Index j = 0; j < n; j++)
        walk->rate[j] = walk_holds(walk, j) ? 0.0 : walk->rate[j];
    sparse_multiply(&problem->a, walk->rate, walk->rate + n);
    for (Index j = 0; j < n; j++) {
        if (walk->rate[j] == 0.0)
            continue;
        slope += walk->gradient[j] * walk->rate[j];
        for (Nonzero k = problem->q.start[j]; k < problem->q.start[j + 1]; k++) {
            double term = walk->rate[j] * problem->q.value[k] * walk->rate[problem->q.index[k]];
            curvature += term;
            terms += fabs(term);
        }
    }
    for (int k = n; k < walk->total; k++)
        slope -= walk_holds(walk, k) ? walk->multiplier[k] * walk->rate[k] : 0.0;
    bool flat = fabs(curvature) <= 1e-14 * terms || (walk->task->convex && curvature < 0.0);
    Breakpoint stop;
    double step = walk_step(walk, smaller(slope, 0.0), flat ? 0.0 : curvature, &stop);
    course->free_steps = stop.k < 0 ? course->free_steps + 1 : 0;
    course->step = step < INFINITY ? step * vector_norm_inf(n, walk->rate) : NAN;
    if (stop.k >= 0)
        hold(walk, course, stop.k, stop.side);
    if (step < INFINITY)
        return;
    if (!is_feasible(walk)) {
        raise_penalty(walk, course);
    } else if (walk->perturbed) {
        set_sides(walk, false);
        course->free_steps = -1;
    } else {
        course->over =
            task_claim_unbounded(walk->task, walk->v, walk->rate) || ++course->refusals > MAX_REFUSALS;
    }
}

/* Completes the multipliers, and frees the side whose own is most wrong. False if none is. */
static bool release_worst(Walk *walk, Course *course, double tolerance)
{
    Index n = walk->n, worst = -1, to = PLACE_BETWEEN;
    course->wrong_sign = 0.0;
    for (int k = 0; k < walk->total; k++) {
        if (!walk_holds(walk, k) || (walk->artificial && k == n - 1))
            continue;
        double multiplier = walk->multiplier[k];
        double inward = is_equality(walk, k) ? 0.0 : walk->place[k] * multiplier;
        double outward =
            k >= n && walk->soft_rows && !is_equality(walk, k) ? fabs(multiplier) - walk->penalty : 0.0;
        double wrong = (inward > 0.0 ? inward : outward) * walk->norm[k];
        if (wrong > larger(course->wrong_sign, tolerance)) {
            course->wrong_sign = wrong;
            worst = k;
            to = inward > 0.0 ? PLACE_BETWEEN : 2 * walk->place[k];
        }
    }
    if (worst < 0)
        return false;
    course->algebra->change(course->algebra->context, worst, false);
    walk->place[worst] = (signed char)to;
    return true;
}

/* Frees the sides that a direction of negative curvature leaves, and follows it. */
static void leave_saddle(Walk *walk, Course *course, const double *direction)
{
    Index n = walk->n;
    vector_fill(n, walk->rate, 0.0);
    vector_copy(walk->point.n, walk->rate, direction);
    sparse_multiply(&walk->problem->a, walk->rate, walk->rate + n);
    double least_rate = 1e-7 * vector_norm_inf(n, walk->rate);
    for (int k = 0; k < walk->total; k++)
        if (walk_holds(walk, k) && !is_equality(walk, k) &&
            -walk->place[k] * walk->rate[k] > least_rate * walk->norm[k]) {
            course->algebra->change(course->algebra->context, k, false);
            walk->place[k] = PLACE_BETWEEN;
        }
    vector_fill(n, walk->gradient, 0.0);
    vector_fill(walk->total, walk->multiplier, 0.0);
    move(walk, course);
    course->over |= ++course->saddles > MAX_SADDLES;
}

/* At a minimum of the penalty function. */
static Error conclude(Walk *walk, Course *course)
{
    Task *task = walk->task;
    if (!is_feasible(walk)) {
        if (!task_claim_infeasible(task, walk->multiplier + walk->n))
            raise_penalty(walk, course);
        return ERROR_NONE;
    }
    if (walk->perturbed) {
        set_sides(walk, false);
        course->free_steps = -1;
        return ERROR_NONE;
    }
    for (int k = 0; k < walk->total; k++)
        if (!is_equality(walk, k) && walk->place[k] * walk->multiplier[k] > 0.0)
            walk->multiplier[k] = 0.0;
    if (task_accept(task, walk_point(walk)))
        return task->settings->crossover && !walk->artificial && !task_is_presolved(task)
                   ? task_set_sides(task, walk->place)
                   : ERROR_NONE;
    if (task_negative_curvature(task)) {
        leave_saddle(walk, course, task_negative_curvature(task));
        return ERROR_NONE;
    }
    course->dual_share *= TIGHTENING;
    course->free_steps = -1;
    course->over = ++course->refusals > MAX_REFUSALS;
    return ERROR_NONE;
}

static Error iterate(Walk *walk, Course *course)
{
    const WalkAlgebra *algebra = course->algebra;
    Index n = walk->n;
    double *y = walk->rate + n,
           tolerance = course->dual_share * smaller(walk->task->settings->tol, 1e-8) * course->gradient_size;
    tolerance = larger(tolerance, 1e-14 * vector_norm_inf(n, walk->gradient)) + 1e-300;
    bool stationary = algebra->descend(algebra->context, walk->gradient, tolerance, walk->rate, y);
    for (int k = n; k < walk->total; k++)
        y[k - n] = walk_holds(walk, k) ? walk->multiplier[k] = y[k - n] : 0.0;
    if (!stationary && course->free_steps < MAX_FREE_STEPS) {
        move(walk, course);
        return ERROR_NONE;
    }
    for (Index j = 0; j < n; j++)
        if (walk_holds(walk, j))
            walk->multiplier[j] = walk->gradient[j] - sparse_column_dot(&walk->problem->a, j, y);
    course->free_steps = 0;
    course->step = NAN;
    return release_worst(walk, course, 10.0 * tolerance) ? ERROR_NONE : conclude(walk, course);
}

Error walk_run(Walk *walk, const WalkAlgebra *algebra, const Point *start)
{
    Course course = {
        .algebra = algebra, .dual_share = DUAL_SHARE, .step = NAN, .wrong_sign = NAN, .free_steps = -1};
    choose_first_set(walk, &course, start);
    differentiate(walk, &course);
    walk->penalty = PENALTY_GROWTH * (course.gradient_size + 1.0) +
                    (start ? vector_norm_inf(start->m + start->n, start->y) : 0.0);
    Error error = ERROR_NONE;
    while (!error) {
        bool renewed = false;
        error = algebra->refresh(algebra->context, &renewed);
        if (error)
            break;
        if (renewed || course.free_steps < 0)
            settle(walk, &course);
        course.free_steps = course.free_steps < 0 ? 0 : course.free_steps;
        differentiate(walk, &course);
        log_row(walk, &course);
        if (course.over || !vector_is_finite(walk->n, walk->gradient) || !task_next_iteration(walk->task))
            break;
        error = iterate(walk, &course);
        if (task_is_solved(walk->task) && task_finished(walk->task)) {
            log_row(walk, &course);
            return error;
        }
    }
    task_keep(walk->task, walk_point(walk), 1.0);
    return error;
}
