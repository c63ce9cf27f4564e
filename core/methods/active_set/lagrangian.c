#include "core/methods/entry_points.h"

#include "core/methods/active_set/active_set.h"
#include "core/run/offer.h"
#include "core/run/stage.h"
#include "core/verify/verifier.h"

#include <math.h>

static const TableColumn COLUMNS[] = {
    {"update", CELL_COUNT, false}, {"active", CELL_COUNT, false},  {"changes", CELL_COUNT, false},
    {"p-feas", CELL_REAL, false},  {"obj", CELL_OBJECTIVE, false}, {"sigma", CELL_REAL, false},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

enum {
    MAX_ITERATIONS = 10000
};

static const struct {
    /* The weight of the proximal term is 1 / sigma. It falls by `decrease` after a subproblem that was
     * solved, and grows by `increase` after one that cycled, since a better conditioned matrix ends that. */
    double first_weight, min_weight, max_weight, decrease, increase;
    /* The active sets cycle if the number of changes reaches no new low in so many steps: of the augmented
     * Lagrangian, and of a direct attempt. */
    int cycle_steps, direct_cycle_steps;
    /* While more sides than this change, one pass of refinement serves. */
    int few_changes;
    /* Q and A are factored as dense from this density on, up to so many columns. */
    double density;
    int max_dense_columns;
} LAGRANGIAN = {
    /* clang-format off */
    .first_weight = 1e-5, .min_weight = 1e-9, .max_weight = 1e6, .decrease = 3.0, .increase = 10.0,
    .cycle_steps = 6, .direct_cycle_steps = 1, .few_changes = 10, .density = 0.25, .max_dense_columns = 16000,
    /* clang-format on */
};

typedef struct {
    const Task *task;
    ActiveSet set;
    Verifier verifier; /* for the log */
    Point centre;      /* lambda, and the x of the proximal term */
    Point move;        /* of the centre, at the last update */
    int updates;
    bool has_ray; /* of descent: going on would only lead further out */
} Lagrangian;

static void log_row(const Lagrangian *method, int changes)
{
    const ActiveSet *set = &method->set;
    const Problem *problem = set->problem;
    if (!observer_wants(method->task->observer, NOTE_INFO))
        return;
    Measures measures = verify_feasible(&method->verifier, &set->point).measures;
    int active = 0;
    for (Index k = 0; k < problem->n + problem->m; k++)
        active += set->side[k] != SIDE_BETWEEN;
    stage_log_row(method->task, (double[]){method->updates, active, changes, measures.absolute.primal,
                                           measures.objective / method->task->scaling->cost,
                                           set->centre ? 1.0 / set->delta : NAN});
}

/* The infeasible active-set iteration (5.13), on the augmented Lagrangian around `centre`, or without one on
 * the problem itself (5.19). *settled tells whether the sets stopped changing. */
static Error iterate_sets(Lagrangian *method, const Point *centre, bool *settled)
{
    ActiveSet *set = &method->set;
    set->centre = centre;
    *settled = false;
    for (int fewest = -1, stalled = 0;
         stalled <= (centre ? LAGRANGIAN.cycle_steps : LAGRANGIAN.direct_cycle_steps) &&
         stage_next_iteration(method->task);) {
        set->rough = (centre || method->updates == 0) && (fewest < 0 || fewest > LAGRANGIAN.few_changes);
        Error error = active_set_solve(set);
        if (error)
            return error == ERROR_PIVOT ? ERROR_NONE : error;
        if (!centre && offer_solution(method->task, &set->point).accepted) {
            log_row(method, 0);
            return ERROR_NONE;
        }
        int changes = active_set_update(set);
        log_row(method, changes);
        *settled = changes == 0 && (centre || !set->rough);
        if (*settled)
            break;
        stalled = fewest < 0 || changes < fewest ? 0 : stalled + 1;
        fewest = stalled == 0 ? changes : fewest;
    }
    return ERROR_NONE;
}

/* The move from the centre to the new point tends to a ray, if there is one. */
static void update_multipliers(Lagrangian *method)
{
    const Task *task = method->task;
    const Point *point = &method->set.point;
    Point *centre = &method->centre, *move = &method->move;
    method->updates++;
    point_copy(move, point);
    vector_add_scaled(move->n + move->m, move->x, -1.0, centre->x);
    point_copy(centre, point);
    Reply reply = offer_solution(task, point);
    /* The verifier asks for more than the measures do. */
    method->set.thorough |= residuals_largest(&reply.measures.relative) <= task->settings->tol;
    if (reply.accepted || offer_farkas_ray(task, move->y))
        return;
    method->has_ray = offer_descent_ray(task, move->x);
    offer_feasible_point(task, point->x);
}

static Error iterate(Lagrangian *method)
{
    ActiveSet *set = &method->set;
    double weight = LAGRANGIAN.first_weight, balance = method->task->start ? set->balance : 1.0;
    Error error = ERROR_NONE;
    for (int next_attempt = 1;
         !error && !method->has_ray && weight <= LAGRANGIAN.max_weight && stage_may_iterate(method->task);) {
        bool settled;
        active_set_regularize(set, weight * balance, weight / balance);
        error = iterate_sets(method, &method->centre, &settled);
        weight = settled ? larger(weight / LAGRANGIAN.decrease, LAGRANGIAN.min_weight)
                         : weight * LAGRANGIAN.increase;
        if (!error && settled) {
            update_multipliers(method);
            balance = sqrt(balance * point_balance(&method->centre));
        }
        /* Direct attempts that fail come ever more rarely. */
        if (!error && settled && !method->has_ray && method->updates >= next_attempt) {
            next_attempt = method->updates + 1 + method->updates / 4;
            error = iterate_sets(method, NULL, &settled);
        }
        active_set_guess(set, &method->centre);
    }

    observer_note(method->task->observer, NOTE_INFO,
                  "Updates    %d of the multipliers; %d passes of refinement", method->updates, set->passes);
    return error;
}

static bool is_dense(const Problem *problem)
{
    double n = problem->n;
    return n <= LAGRANGIAN.max_dense_columns && sparse_count(&problem->q) >= LAGRANGIAN.density * n * n &&
           sparse_count(&problem->a) >= LAGRANGIAN.density * n * problem->m && problem->m <= n;
}

/* Leaves *kkt NULL where the task's own system serves best, with the active set taken out of its pattern. */
static Error choose_system(const Task *task, const KktLender *lender, Kkt **kkt)
{
    const Problem *problem = task->problem;
    if (is_dense(problem)) {
        observer_note(task->observer, NOTE_INFO, "Factor     dense Cholesky");
        return kkt_new_dense(&problem->a, &problem->q, task->resources, kkt);
    }
    Kkt *whole;
    Error error = task_kkt(task, &whole);
    if (error || !kkt_parts_pay(whole))
        return error;
    observer_note(task->observer, NOTE_INFO, "Factor     only of the inactive set, where that pays");
    return kkt_new_updating(&problem->a, &problem->q, task->settings->kkt, lender, task->resources, kkt);
}

static Error begin(Lagrangian *method)
{
    const Task *task = method->task;
    const Problem *problem = task->problem;
    Error error = active_set_init(&method->set);
    if (observer_wants(task->observer, NOTE_INFO))
        verifier_init(&method->verifier, problem, (Tolerances){0}, &method->set.arena);
    method->centre = point_in(&method->set.arena, problem->m, problem->n);
    method->move = point_in(&method->set.arena, problem->m, problem->n);
    if (error || method->set.arena.failed)
        return ERROR_MEMORY;
    if (task->start)
        point_copy(&method->centre, task->start);
    active_set_guess(&method->set, &method->centre);
    for (Index k = 0; !task->start && k < problem->n + problem->m; k++)
        if (problem_lower(problem, k) < problem_upper(problem, k))
            method->set.side[k] = SIDE_BETWEEN;
    return ERROR_NONE;
}

Error lagrangian_run(const Task *task)
{
    stage_begin(task, &(Stage){"lagrangian", MAX_ITERATIONS, &TABLE});
    Kkt *kkt = NULL;
    KktLender lender = task_lender(task);
    Error error = choose_system(task, &lender, &kkt);
    Lagrangian method = {
        task, .set = {task->problem, task->settings, task->convex, lender, kkt, .arena = task_arena(task)}};
    if (!error)
        error = begin(&method);
    if (!error)
        error = iterate(&method);
    active_set_free(&method.set);
    kkt_free(kkt);
    return error;
}
