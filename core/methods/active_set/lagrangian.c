#include "core/methods/active_set/lagrangian.h"

#include "core/methods/active_set/face.h"

#include <math.h>

static const TableColumn COLUMNS[] = {
    {"update", CELL_COUNT, false}, {"active", CELL_COUNT, false},  {"changes", CELL_COUNT, false},
    {"p-feas", CELL_REAL, false},  {"obj", CELL_OBJECTIVE, false}, {"sigma", CELL_REAL, false},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

/* The level is 1 / sigma, and also weighs the proximal term. It falls after a subproblem that was solved,
 * and rises after one that cycled: a better conditioned matrix is what ends cycling. */
static const double FIRST_LEVEL = 1e-5, LEAST_LEVEL = 1e-9, MOST_LEVEL = 1e6, LEVEL_FALL = 3.0,
                    LEVEL_RISE = 10.0;

/* The active sets cycle, or nearly, if the number of changes sets no record in so many steps. */
enum {
    PATIENCE = 6,
    DIRECT_PATIENCE = 1,
    MAX_ITERATIONS = 10000
};

/* While more sides than this change, rounding plays no part in it. */
enum {
    FEW_CHANGES = 10
};

/* Data count as dense from this share of nonzeros in Q and A, up to this many columns. */
static const double DENSE_SHARE = 0.25;
enum {
    MAX_DENSE_COLUMNS = 16000
};

typedef struct {
    Face face;
    Point centre; /* lambda, and the x of the proximal term */
    int updates;
} Lagrangian;

static void log_row(const Lagrangian *method, int changes)
{
    const Face *face = &method->face;
    const Problem *problem = face->problem;
    if (!observer_wants(face->task->observer, NOTE_INFO))
        return;
    Measures measures = optimality_measure(&face->evaluator, &face->point);
    int active = 0;
    for (Index k = 0; k < problem->n + problem->m; k++)
        active += face->side[k] != SIDE_BETWEEN;
    task_row(face->task, (double[]){method->updates, active, changes, measures.absolute.primal,
                                    measures.objective / face->task->scaling->cost,
                                    face->centre ? 1.0 / face->delta : NAN});
}

/* The infeasible active-set iteration (5.13), on the augmented Lagrangian around `centre`, or without one on
 * the problem itself (5.19). *settled tells whether the sets stopped changing. */
static Error iterate_sets(Lagrangian *method, const Point *centre, bool *settled)
{
    Face *face = &method->face;
    face->centre = centre;
    *settled = false;
    for (int fewest = -1, idle = 0;
         idle <= (centre ? PATIENCE : DIRECT_PATIENCE) && task_next_iteration(face->task);) {
        face->rough = (centre || method->updates == 0) && (fewest < 0 || fewest > FEW_CHANGES);
        Error error = face_solve(face);
        if (error)
            return error == ERROR_PIVOT ? ERROR_NONE : error;
        if (!centre && task_accept(face->task, &face->point)) {
            log_row(method, 0);
            return ERROR_NONE;
        }
        int changes = face_update(face);
        log_row(method, changes);
        *settled = changes == 0 && (centre || !face->rough);
        if (*settled)
            break;
        idle = fewest < 0 || changes < fewest ? 0 : idle + 1;
        fewest = idle == 0 ? changes : fewest;
    }
    return ERROR_NONE;
}

/* The move from the centre to the new point tends to a ray, if there is one. */
static void update_multipliers(Lagrangian *method)
{
    Task *task = method->face.task;
    Point *centre = &method->centre, *point = &method->face.point;
    method->updates++;
    vector_scale(centre->n + centre->m, centre->x, -1.0);
    vector_add_scaled(centre->n + centre->m, centre->x, 1.0, point->x);
    if (!task_accept(task, point) && !task_claim_infeasible(task, centre->y))
        task_claim_unbounded(task, point->x, centre->x);
    point_copy(centre, point);
}

static Error iterate(Lagrangian *method)
{
    Face *face = &method->face;
    double level = FIRST_LEVEL, balance = face->task->start ? face->balance : 1.0;
    Error error = ERROR_NONE;
    for (int next_attempt = 1; !error && level <= MOST_LEVEL && task_may_iterate(face->task);) {
        bool settled;
        face_regularize(face, level * balance, level / balance);
        error = iterate_sets(method, &method->centre, &settled);
        level = settled ? larger(level / LEVEL_FALL, LEAST_LEVEL) : level * LEVEL_RISE;
        if (!error && settled) {
            update_multipliers(method);
            balance = sqrt(balance * point_balance(&method->centre));
        }
        /* Direct attempts that fail come ever more rarely. */
        if (!error && settled && method->updates >= next_attempt) {
            next_attempt = method->updates + 1 + method->updates / 4;
            error = iterate_sets(method, NULL, &settled);
        }
        face_guess(face, &method->centre);
    }

    observer_note(face->task->observer, NOTE_INFO, "Updates    %d of the multipliers", method->updates);
    return error;
}

static bool is_dense(const Problem *problem)
{
    double n = problem->n;
    return n <= MAX_DENSE_COLUMNS && sparse_count(&problem->q) >= DENSE_SHARE * n * n &&
           sparse_count(&problem->a) >= DENSE_SHARE * n * problem->m && problem->m <= n;
}

static Error begin(Lagrangian *method, Task *task, Kkt *kkt)
{
    const Problem *problem = task->problem;
    Error error = face_init(&method->face, task, kkt);
    if (!error)
        error = point_init(&method->centre, problem->m, problem->n);
    if (error)
        return error;
    if (task->start)
        point_copy(&method->centre, task->start);
    face_guess(&method->face, &method->centre);
    for (int k = 0; !task->start && k < problem->n + problem->m; k++)
        if (problem_lower(problem, k) < problem_upper(problem, k))
            method->face.side[k] = SIDE_BETWEEN;
    return ERROR_NONE;
}

Error lagrangian_run(Task *task)
{
    const Problem *problem = task->problem;
    task_begin(task, &(Stage){"lagrangian", MAX_ITERATIONS, &TABLE});
    Kkt *dense = NULL;
    Error error =
        is_dense(problem) ? kkt_new_dense(&problem->a, &problem->q, task->resources, &dense) : ERROR_NONE;
    if (dense)
        observer_note(task->observer, NOTE_INFO, "Factor     dense Cholesky");
    Lagrangian method = {0};
    if (!error)
        error = begin(&method, task, dense);
    if (!error)
        error = iterate(&method);
    face_free(&method.face);
    point_free(&method.centre);
    kkt_free(dense);
    return error;
}

Error lagrangian_attempt(Task *task, double budget)
{
    task_begin(task, &(Stage){"lagrangian", MAX_ITERATIONS, &TABLE});
    task_limit_work(task, budget);
    Lagrangian method = {0};
    bool settled;
    Error error = begin(&method, task, NULL);
    if (!error)
        error = iterate_sets(&method, NULL, &settled);
    face_free(&method.face);
    point_free(&method.centre);
    return error;
}
