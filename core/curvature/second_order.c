#include "core/curvature/second_order.h"

#include "core/curvature/null_space.h"
#include "linalg/system/arena.h"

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
    WEAK_LOWER = -1, /* weakly active: with a zero multiplier */
    WEAK_UPPER = -2,
} Binding;

/* The critical cone at a point. Arrays of n + m entries run over the columns, then the rows. */
typedef struct {
    const Problem *problem;
    double tol;
    Resources resources;
    double objective;     /* without its constant */
    double *gradient;     /* [n] */
    double *value;        /* [n + m] x, then Ax */
    double *size;         /* [n + m] what the distance to a side is measured against */
    double *unit;         /* [n + m] of curvature_units; for a row, one over its factor */
    double *noise;        /* [n + m] the largest multiplier that counts as zero */
    signed char *binding; /* [n + m] */
    int *place;           /* [n + m] in the reduced matrices, or -1 */
    double *move;         /* [n + m] a direction d, then Ad */
    double *reduced;      /* [n] */
} CriticalCone;

static void measure_values(CriticalCone *cone, const double *x)
{
    const Problem *problem = cone->problem;
    const Sparse *a = &problem->a;
    Index m = problem->m, n = problem->n;
    vector_copy(n, cone->value, x);
    sparse_multiply(a, x, cone->value + n);
    for (Index j = 0; j < n; j++) {
        cone->size[j] = fabs(x[j]);
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            cone->size[n + a->index[k]] = larger(fabs(a->value[k] * x[j]), cone->size[n + a->index[k]]);
    }
    for (Index k = 0; k < n + m; k++)
        cone->size[k] = smaller(1.0 + cone->size[k], problem_upper(problem, k) - problem_lower(problem, k));
    curvature_units(&problem->q, a, cone->unit, cone->unit + n, cone->reduced);
    for (int k = n; k < n + m; k++)
        cone->unit[k] = cone->unit[k] > 0.0 ? 1.0 / cone->unit[k] : 1.0;
}

static void measure_multipliers(CriticalCone *cone, const Point *point)
{
    const Problem *problem = cone->problem;
    const Sparse *a = &problem->a, *q = &problem->q;
    Index n = problem->n;

    vector_fill(problem->m, cone->noise + n, INFINITY);
    for (Index j = 0; j < n; j++) {
        double gradient = problem->c[j] + sparse_column_dot(q, j, point->x), largest = fabs(problem->c[j]);
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            largest = larger(fabs(q->value[k] * point->x[q->index[k]]), largest);
        double residual = gradient - sparse_column_dot(a, j, point->y) - point->z[j];
        cone->gradient[j] = gradient;
        cone->objective += point->x[j] * (problem->c[j] + gradient) / 2.0;
        cone->noise[j] = NOISE_MARGIN * (fabs(residual) + cone->tol * largest);
        if (problem->col_lo[j] == problem->col_up[j])
            continue;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            double *noise = &cone->noise[n + a->index[k]];
            *noise = smaller(cone->noise[j] / fabs(a->value[k]), *noise);
        }
    }
}

/* A side is active if the point is on it to within tol. An interior method stops further off, so it is
 * also active within sqrt(tol) if its multiplier over its distance outweighs the curvature of Q. */
static Binding classify(const CriticalCone *cone, int k, double multiplier)
{
    double lo = problem_lower(cone->problem, k), up = problem_upper(cone->problem, k);
    double tol = cone->tol, unit = cone->unit[k];
    if (lo >= up)
        return HELD;
    bool lower = cone->value[k] - lo <= up - cone->value[k];
    double distance = lower ? cone->value[k] - lo : up - cone->value[k];
    double push = lower ? multiplier : -multiplier;
    bool reached = distance <= tol * cone->size[k];
    bool approached = distance <= sqrt(tol) * cone->size[k] && push * unit * unit >= distance;
    if (!reached && !approached)
        return INACTIVE;
    if (push > cone->noise[k])
        return HELD;
    return lower ? WEAK_LOWER : WEAK_UPPER;
}

/* Tests the curvature with the HELD sides kept, and the weak ones too unless they are released.
 * Reads and writes the first n entries of cone->move as curvature_test does its direction. */
static Error test_subspace(CriticalCone *cone, bool release, bool *semidefinite)
{
    const Problem *problem = cone->problem;
    Index n = problem->n;
    Index columns = 0, rows = 0;
    for (Index k = 0; k < n + problem->m; k++) {
        bool kept = release ? cone->binding[k] == HELD : cone->binding[k] != INACTIVE;
        if (k < n)
            cone->place[k] = kept ? -1 : columns++;
        else
            cone->place[k] = kept ? rows++ : -1;
    }
    for (Index j = 0; j < n; j++)
        if (cone->place[j] >= 0)
            cone->reduced[cone->place[j]] = cone->move[j];
    Sparse q = {0}, a = {0};
    Error error = sparse_select(&q, &problem->q, cone->place, cone->place);
    if (!error)
        error = sparse_select(&a, &problem->a, cone->place + n, cone->place);
    if (!error)
        error = curvature_test(&q, &a, cone->resources, semidefinite, cone->reduced);
    for (Index j = 0; j < n; j++)
        cone->move[j] = cone->place[j] >= 0 ? cone->reduced[cone->place[j]] : 0.0;
    sparse_free(&q);
    sparse_free(&a);
    return error;
}

/* 1 if larger values lead away from a weak side, -1 if smaller ones do, 0 for any other side. */
static double inwards(const CriticalCone *cone, int k)
{
    return (cone->binding[k] == WEAK_LOWER) - (cone->binding[k] == WEAK_UPPER);
}

/* Sets the direction to the sum of the inward normals of the weak sides. False if there are none. */
static bool lean_inwards(CriticalCone *cone)
{
    const Problem *problem = cone->problem;
    Index n = problem->n;
    bool any = false;
    for (Index k = 0; k < n + problem->m; k++) {
        cone->move[k] = inwards(cone, k) / cone->unit[k];
        any |= cone->move[k] != 0.0;
    }
    for (Index j = 0; j < n; j++) {
        double normal = cone->move[j] + sparse_column_dot(&problem->a, j, cone->move + n);
        cone->move[j] = normal * cone->unit[j] * cone->unit[j];
    }
    return any;
}

/* Completes the move with Ad, and gives it the sign that leads mostly inwards. */
static void orient_move(CriticalCone *cone)
{
    int count = cone->problem->n + cone->problem->m;
    sparse_multiply(&cone->problem->a, cone->move, cone->move + cone->problem->n);
    double balance = 0.0;
    for (int k = 0; k < count; k++) {
        double rate = inwards(cone, k) * cone->move[k] / cone->unit[k];
        balance += rate * fabs(rate);
    }
    if (balance < 0.0)
        vector_scale(count, cone->move, -1.0);
}

/* Whether the objective is clearly lower where the move first crosses a side. */
static bool move_descends(CriticalCone *cone)
{
    const Problem *problem = cone->problem;
    double tol = cone->tol, step = INFINITY;
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double rate = cone->move[k];
        if (cone->binding[k] == HELD || rate == 0.0)
            continue;
        double room = rate > 0.0 ? problem_upper(problem, k) - cone->value[k]
                                 : cone->value[k] - problem_lower(problem, k);
        step = smaller(larger(room, tol * cone->size[k]) / fabs(rate), step);
    }
    sparse_multiply_transposed(&problem->q, cone->move, cone->reduced);
    double slope = vector_dot(problem->n, cone->gradient, cone->move);
    double curvature = vector_dot(problem->n, cone->reduced, cone->move);
    return step * (slope + step * curvature / 2.0) < -NOISE_MARGIN * tol * (1.0 + fabs(cone->objective));
}

/* Holds the weak sides that the move would cross. False if there are none. */
static bool hold_crossed(CriticalCone *cone)
{
    bool any = false;
    for (Index k = 0; k < cone->problem->n + cone->problem->m; k++)
        if (inwards(cone, k) * cone->move[k] < 0.0) {
            cone->binding[k] = HELD;
            any = true;
        }
    return any;
}

/* Releases all weak sides, then takes back those that each direction of negative curvature crosses. */
static Error search_weak_sides(CriticalCone *cone, bool *holds)
{
    for (int round = 0; round < RELEASE_ROUNDS && lean_inwards(cone); round++) {
        bool semidefinite = false;
        Error error = test_subspace(cone, true, &semidefinite);
        if (error || semidefinite)
            return error;
        orient_move(cone);
        *holds = !move_descends(cone);
        if (!*holds || !hold_crossed(cone))
            break;
    }
    return ERROR_NONE;
}

static Error decide(CriticalCone *cone, const Point *point, bool only_descent, bool *holds)
{
    Index m = point->m, n = point->n;
    measure_values(cone, point->x);
    measure_multipliers(cone, point);
    for (Index k = 0; k < n + m; k++)
        cone->binding[k] = (signed char)classify(cone, k, point_multiplier(point, k));
    Error error = test_subspace(cone, false, holds);
    if (!error && !*holds && only_descent) {
        orient_move(cone);
        *holds = !move_descends(cone);
        vector_scale(n + m, cone->move, -1.0);
        *holds = *holds && !move_descends(cone);
    }
    return error || !*holds ? error : search_weak_sides(cone, holds);
}

Error second_order_test(const SecondOrderTest *test, const Point *point, bool *holds, double *direction)
{
    const Problem *problem = test->problem;
    size_t n = problem->n, count = n + problem->m;
    Arena arena = {0};
    CriticalCone cone = {
        .problem = problem,
        .tol = test->tol,
        .resources = test->resources,
        .gradient = arena_doubles(&arena, n),
        .value = arena_doubles(&arena, count),
        .size = arena_doubles(&arena, count),
        .unit = arena_doubles(&arena, count),
        .noise = arena_doubles(&arena, count),
        .binding = arena_array(&arena, count, sizeof *cone.binding),
        .place = arena_ints(&arena, count),
        .move = arena_doubles(&arena, count),
        .reduced = arena_doubles(&arena, n),
    };
    Error error = arena.failed ? ERROR_MEMORY : decide(&cone, point, test->only_descent, holds);
    if (error)
        *holds = false;
    else if (!*holds && direction)
        vector_copy(problem->n, direction, cone.move);
    arena_free(&arena);
    return error;
}
