#include "core/verify/second_order.h"

#include "core/prepare/curvature.h"
#include "linalg/system/arena.h"
#include "linalg/vector.h"

#include <math.h>

/* A multiplier counts as zero within this many times the error of the dual equations that it is in, and
 * a point as lower by this many times the tolerance of the gap. */
static const double NOISE_MARGIN = 10.0;

/* Each round of the search over sides with zero multipliers costs up to seven factorizations. */
enum {
    RELEASE_ROUNDS = 6
};

typedef enum {
    INACTIVE,
    HELD,
    WEAK_LOWER = -1, /* active with a zero multiplier */
    WEAK_UPPER = -2,
} Activity;

/* Arrays of n + m entries run over the columns, then the rows. */
typedef struct {
    const Problem *problem;
    double tol;
    Resources resources;
    double objective;
    double *gradient;      /* [n] */
    double *value;         /* [n + m] x, then Ax */
    double *size;          /* [n + m] what the distance to a side is measured against */
    double *unit;          /* [n + m] of curvature_units; for a row, one over its factor */
    double *noise;         /* [n + m] the largest multiplier that counts as zero */
    signed char *activity; /* [n + m] */
    int *place;            /* [n + m] in the reduced matrices, or -1 */
    double *move;          /* [n + m] a direction d, then Ad */
    double *reduced;       /* [n] */
} Test;

static void measure_values(Test *test, const double *x)
{
    const Problem *problem = test->problem;
    const Sparse *a = &problem->a;
    Index m = problem->m, n = problem->n;
    vector_copy(n, test->value, x);
    sparse_multiply(a, x, test->value + n);
    for (Index j = 0; j < n; j++) {
        test->size[j] = fabs(x[j]);
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            test->size[n + a->index[k]] = larger(fabs(a->value[k] * x[j]), test->size[n + a->index[k]]);
    }
    for (Index k = 0; k < n + m; k++)
        test->size[k] = smaller(1.0 + test->size[k], problem_upper(problem, k) - problem_lower(problem, k));
    curvature_units(&problem->q, a, test->unit, test->unit + n, test->reduced);
    for (int k = n; k < n + m; k++)
        test->unit[k] = test->unit[k] > 0.0 ? 1.0 / test->unit[k] : 1.0;
}

static void measure_multipliers(Test *test, const Point *point)
{
    const Problem *problem = test->problem;
    const Sparse *a = &problem->a, *q = &problem->q;
    Index n = problem->n;
    test->objective = problem->constant;
    vector_fill(problem->m, test->noise + n, INFINITY);
    for (Index j = 0; j < n; j++) {
        double gradient = problem->c[j] + sparse_column_dot(q, j, point->x), largest = fabs(problem->c[j]);
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            largest = larger(fabs(q->value[k] * point->x[q->index[k]]), largest);
        double residual = gradient - sparse_column_dot(a, j, point->y) - point->z[j];
        test->gradient[j] = gradient;
        test->objective += point->x[j] * (problem->c[j] + gradient) / 2.0;
        test->noise[j] = NOISE_MARGIN * (fabs(residual) + test->tol * largest);
        if (problem->col_lo[j] == problem->col_up[j])
            continue;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            double *noise = &test->noise[n + a->index[k]];
            *noise = smaller(test->noise[j] / fabs(a->value[k]), *noise);
        }
    }
}

/* A side is active if the point is on it to within tol. An interior method stops further off, so it is
 * also active within sqrt(tol) if its multiplier over its distance outweighs the curvature of Q. */
static Activity classify(const Test *test, int k, double multiplier)
{
    double lo = problem_lower(test->problem, k), up = problem_upper(test->problem, k);
    double tol = test->tol, unit = test->unit[k];
    if (lo >= up)
        return HELD;
    bool lower = test->value[k] - lo <= up - test->value[k];
    double distance = lower ? test->value[k] - lo : up - test->value[k];
    double push = lower ? multiplier : -multiplier;
    bool reached = distance <= tol * test->size[k];
    bool approached = distance <= sqrt(tol) * test->size[k] && push * unit * unit >= distance;
    if (!reached && !approached)
        return INACTIVE;
    if (push > test->noise[k])
        return HELD;
    return lower ? WEAK_LOWER : WEAK_UPPER;
}

/* Tests the curvature with the HELD sides kept, and the weak ones too unless they are released.
 * Reads and writes the first n entries of test->move as curvature_test does its direction. */
static Error test_subspace(Test *test, bool release, bool *semidefinite)
{
    const Problem *problem = test->problem;
    Index n = problem->n, columns = 0, rows = 0;
    for (Index k = 0; k < n + problem->m; k++) {
        bool kept = release ? test->activity[k] == HELD : test->activity[k] != INACTIVE;
        if (k < n)
            test->place[k] = kept ? -1 : columns++;
        else
            test->place[k] = kept ? rows++ : -1;
    }
    for (Index j = 0; j < n; j++)
        if (test->place[j] >= 0)
            test->reduced[test->place[j]] = test->move[j];
    Sparse q = {0}, a = {0};
    Error error = sparse_select(&q, &problem->q, test->place, test->place);
    if (!error)
        error = sparse_select(&a, &problem->a, test->place + n, test->place);
    if (!error)
        error = curvature_test(&q, &a, test->resources, semidefinite, test->reduced);
    for (Index j = 0; j < n; j++)
        test->move[j] = test->place[j] >= 0 ? test->reduced[test->place[j]] : 0.0;
    sparse_free(&q);
    sparse_free(&a);
    return error;
}

/* 1 if larger values lead away from a weak side, -1 if smaller ones do, 0 for any other side. */
static double inwards(const Test *test, int k)
{
    return (test->activity[k] == WEAK_LOWER) - (test->activity[k] == WEAK_UPPER);
}

/* Sets the direction to the sum of the inward normals of the weak sides. False if there are none. */
static bool lean_inwards(Test *test)
{
    const Problem *problem = test->problem;
    Index n = problem->n;
    bool any = false;
    for (Index k = 0; k < n + problem->m; k++) {
        test->move[k] = inwards(test, k) / test->unit[k];
        any |= test->move[k] != 0.0;
    }
    for (Index j = 0; j < n; j++) {
        double normal = test->move[j] + sparse_column_dot(&problem->a, j, test->move + n);
        test->move[j] = normal * test->unit[j] * test->unit[j];
    }
    return any;
}

/* Completes the move with Ad, and gives it the sign that leads mostly inwards. */
static void orient_move(Test *test)
{
    int count = test->problem->n + test->problem->m;
    sparse_multiply(&test->problem->a, test->move, test->move + test->problem->n);
    double balance = 0.0;
    for (int k = 0; k < count; k++) {
        double rate = inwards(test, k) * test->move[k] / test->unit[k];
        balance += rate * fabs(rate);
    }
    if (balance < 0.0)
        vector_scale(count, test->move, -1.0);
}

/* Whether the objective is clearly lower where the move first crosses a side. */
static bool move_descends(Test *test)
{
    const Problem *problem = test->problem;
    double tol = test->tol, step = INFINITY;
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double rate = test->move[k];
        if (test->activity[k] == HELD || rate == 0.0)
            continue;
        double room = rate > 0.0 ? problem_upper(problem, k) - test->value[k]
                                 : test->value[k] - problem_lower(problem, k);
        step = smaller(larger(room, tol * test->size[k]) / fabs(rate), step);
    }
    sparse_multiply_transposed(&problem->q, test->move, test->reduced);
    double slope = vector_dot(problem->n, test->gradient, test->move);
    double curvature = vector_dot(problem->n, test->reduced, test->move);
    return step * (slope + step * curvature / 2.0) < -NOISE_MARGIN * tol * (1.0 + fabs(test->objective));
}

/* Holds the weak sides that the move would cross. False if there are none. */
static bool hold_crossed(Test *test)
{
    bool any = false;
    for (Index k = 0; k < test->problem->n + test->problem->m; k++)
        if (inwards(test, k) * test->move[k] < 0.0) {
            test->activity[k] = HELD;
            any = true;
        }
    return any;
}

/* Releases all weak sides, then takes back those that each direction of negative curvature crosses. */
static Error search_weak_sides(Test *test, bool *holds)
{
    for (int round = 0; round < RELEASE_ROUNDS && lean_inwards(test); round++) {
        bool semidefinite = false;
        Error error = test_subspace(test, true, &semidefinite);
        if (error || semidefinite)
            return error;
        orient_move(test);
        *holds = !move_descends(test);
        if (!*holds || !hold_crossed(test))
            break;
    }
    return ERROR_NONE;
}

static Error run_test(Test *test, const Point *point, bool *holds)
{
    Index m = point->m, n = point->n;
    measure_values(test, point->x);
    measure_multipliers(test, point);
    for (Index k = 0; k < n + m; k++)
        test->activity[k] = (signed char)classify(test, k, k < n ? point->z[k] : point->y[k - n]);
    Error error = test_subspace(test, false, holds);
    return error || !*holds ? error : search_weak_sides(test, holds);
}

Error second_order_test(const Problem *problem, const Point *point, double tol, Resources resources,
                        bool *holds, double *direction)
{
    size_t n = problem->n, count = n + problem->m;
    Arena arena = {0};
    Test test = {
        .problem = problem,
        .tol = tol,
        .resources = resources,
        .gradient = arena_doubles(&arena, n),
        .value = arena_doubles(&arena, count),
        .size = arena_doubles(&arena, count),
        .unit = arena_doubles(&arena, count),
        .noise = arena_doubles(&arena, count),
        .activity = arena_array(&arena, count, sizeof *test.activity),
        .place = arena_ints(&arena, count),
        .move = arena_doubles(&arena, count),
        .reduced = arena_doubles(&arena, n),
    };
    Error error = arena.failed ? ERROR_MEMORY : run_test(&test, point, holds);
    if (error)
        *holds = false;
    else if (!*holds && direction)
        vector_copy(problem->n, direction, test.move);
    arena_free(&arena);
    return error;
}
