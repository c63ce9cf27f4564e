#include "core/kkt/cone.h"

#include "core/kkt/kkt.h"

/* A round of certificate refinement finds the least relative changes  dv = |v| u,  with T = |M||v|:
 *
 *     minimise  |u|^2 + sum over the rows of ( (M dv + e) / (room + REGULARIZATION * T) )^2.
 *
 * e is M v where its sign is wrong, and `room` is |M v| where it is right. */
static const double REGULARIZATION = 1e-6;
static const double EXTENDED_REGULARIZATION = 1e-14;

/* Room within  TIGHT * min(error, MAX_NOISE)  is noise too, and counts as a wrong sign. If that leads to no
 * ray, or shrinks it to less than INTACT of itself, a second attempt takes all room as real. */
static const double TIGHT = 30.0;
static const double MAX_NOISE = 1e-8;
static const double INTACT = 0.5;

/* An entry that a round brings down to this fraction of itself was noise. */
static const double VANISHING = 1e-3;

/* A round that removes no entry, and changes the error by less than STUCK of itself, is the last, unless
 * there are entries to remove below LAST_DIGIT of the largest. */
static const double STUCK = 0.1;
static const double LAST_DIGIT = 1e-16;

enum {
    MAX_ROUNDS = 12,
    REFINEMENT_STEPS = 8
};

typedef struct {
    Sparse scaled; /* T^-1 M |V| */
    Kkt *kkt;
    double *diagonal, *rhs, *solution; /* over the columns of M, then its rows */
} Projection;

Error cone_init(Cone *cone)
{
    cone->signs = arena_array(&cone->arena, (size_t)cone->matrix.cols + cone->matrix.rows, 1);
    cone->product = arena_unset(&cone->arena, cone->matrix.rows, sizeof(Dot));
    return cone->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

void cone_free(Cone *cone)
{
    sparse_free(&cone->matrix);
    arena_free(&cone->arena);
    *cone = (Cone){0};
}

static double cone_error(const Cone *cone, const double *v)
{
    const Sparse *matrix = &cone->matrix;
    extended_multiply(matrix, v, cone->product);
    double worst = 0.0;
    for (Index i = 0; i < matrix->rows; i++) {
        double value = sum_value(cone->product[i].sum), error = fabs(value) / cone->product[i].terms;
        if (!isfinite(value))
            return INFINITY;
        if (!signs_allow(cone->signs[matrix->cols + i], value))
            worst = larger(error, worst);
    }
    return worst;
}

/* Sets up the least-squares problem, for the v of the last product. */
static void pose(const Projection *projection, const Cone *cone, const double *v, double noise)
{
    const Sparse *matrix = &cone->matrix;
    Index n = matrix->cols;
    double regularization =
        kkt_size(projection->kkt)->ldl.extended ? EXTENDED_REGULARIZATION : REGULARIZATION;
    for (Index j = 0; j < n; j++) {
        projection->diagonal[j] = v[j] != 0.0 ? 1.0 : KKT_DROPPED;
        projection->rhs[j] = 0.0;
        for (Nonzero k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            double term = matrix->value[k] * fabs(v[j]);
            projection->scaled.value[k] = term != 0.0 ? term / cone->product[matrix->index[k]].terms : 0.0;
        }
    }
    for (Index i = 0; i < matrix->rows; i++) {
        double terms = cone->product[i].terms,
               value = terms > 0.0 ? sum_value(cone->product[i].sum) / terms : 0.0;
        bool right = signs_allow(cone->signs[n + i], value) && fabs(value) > noise;
        double room = regularization + (right ? fabs(value) : 0.0);
        projection->diagonal[n + i] = terms > 0.0 ? room * room : KKT_DROPPED;
        projection->rhs[n + i] = right ? 0.0 : -value;
    }
    kkt_refresh(projection->kkt);
}

static Error project(const Projection *projection, const Cone *cone, double noise, double *v)
{
    Index n = cone->matrix.cols;
    pose(projection, cone, v, noise);
    const double *p = projection->diagonal, *d = p + n;
    Error error = kkt_factor(projection->kkt, p, d, &KKT_QUASI_DEFINITE);
    if (error)
        return error;
    KktTarget target = {p, d, RAY_ROUNDING, RAY_ROUNDING / 100.0,
                        kkt_size(projection->kkt)->ldl.extended ? 0 : REFINEMENT_STEPS};
    kkt_solve_refined(projection->kkt, &target, projection->rhs, projection->solution);
    for (Index j = 0; j < n; j++) {
        double moved = v[j] + fabs(v[j]) * projection->solution[j];
        v[j] = fabs(moved) > VANISHING * fabs(v[j]) && signs_allow(cone->signs[j], moved) ? moved : 0.0;
    }
    return ERROR_NONE;
}

static Index count_zeros(Index count, const double *v)
{
    Index zeros = 0;
    for (Index k = 0; k < count; k++)
        zeros += v[k] == 0.0;
    return zeros;
}

static void drop_last_digits(Index count, double *v)
{
    double least = LAST_DIGIT * vector_norm_inf(count, v);
    for (Index k = 0; k < count; k++)
        v[k] = fabs(v[k]) < least ? 0.0 : v[k];
}

static Error iterate(const Projection *projection, const Cone *cone, double tight, double *v)
{
    Index n = cone->matrix.cols;
    double worst = cone_error(cone, v);
    for (int round = 0; worst > RAY_ROUNDING && round < MAX_ROUNDS; round++) {
        double before = worst;
        Index zeros = count_zeros(n, v);
        Error error = project(projection, cone, tight * smaller(worst, MAX_NOISE), v);
        if (error)
            return error;
        worst = cone_error(cone, v);
        if (worst <= RAY_ROUNDING || fabs(worst - before) >= STUCK * before || count_zeros(n, v) != zeros)
            continue;
        drop_last_digits(n, v);
        if (count_zeros(n, v) == zeros)
            break;
        worst = cone_error(cone, v);
    }
    return ERROR_NONE;
}

/* Refines a v that has no zeros. */
static Error refine_part(const Cone *cone, Resources resources, double *v)
{
    Index n = cone->matrix.cols;
    size_t size = (size_t)n + cone->matrix.rows;
    Arena arena = {0};
    Projection projection = {.diagonal = arena_doubles(&arena, size),
                             .rhs = arena_doubles(&arena, size),
                             .solution = arena_doubles(&arena, size)};
    double *given = arena_doubles(&arena, n);
    Error error = arena.failed ? ERROR_MEMORY : sparse_select(&projection.scaled, &cone->matrix, NULL, NULL);
    if (!error)
        error = kkt_new(&projection.scaled, NULL, KKT_EXTENDED, resources, &projection.kkt);
    if (!error) {
        vector_copy(n, given, v);
        error = iterate(&projection, cone, TIGHT, v);
    }
    if (!error &&
        (cone_error(cone, v) > RAY_ROUNDING || vector_norm_inf(n, v) < INTACT * vector_norm_inf(n, given))) {
        vector_copy(n, v, given);
        error = iterate(&projection, cone, 0.0, v);
    }
    kkt_free(projection.kkt);
    sparse_free(&projection.scaled);
    arena_free(&arena);
    return error;
}

/* Restricts the cone to the columns where v is not zero, and the rows with a sign that they touch. place[]
 * receives their numbers. */
static Error restrict_to_support(const Cone *cone, const double *v, Index *place, Cone *part)
{
    const Sparse *matrix = &cone->matrix;
    Index n = matrix->cols, columns = 0, rows = 0;
    for (Index j = 0; j < n; j++)
        place[j] = v[j] != 0.0 ? columns++ : -1;
    for (Index i = 0; i < matrix->rows; i++)
        place[n + i] = cone->product[i].terms > 0.0 && cone->signs[n + i] != SIGNS_BOTH ? rows++ : -1;
    Error error = sparse_select(&part->matrix, matrix, place + n, place);
    if (!error)
        error = cone_init(part);
    for (Index k = 0; !error && k < n + matrix->rows; k++)
        if (place[k] >= 0)
            part->signs[place[k] + (k < n ? 0 : columns)] = cone->signs[k];
    return error;
}

Error cone_refine(const Cone *cone, Resources resources, double *v)
{
    if (cone_error(cone, v) <= RAY_ROUNDING)
        return ERROR_NONE;
    Index n = cone->matrix.cols;
    Cone part = {0};
    Index *place = arena_ints(&part.arena, (size_t)n + cone->matrix.rows);
    double *entries = arena_doubles(&part.arena, n);
    Error error = part.arena.failed ? ERROR_MEMORY : restrict_to_support(cone, v, place, &part);
    for (Index j = 0; !error && j < n; j++)
        if (place[j] >= 0)
            entries[place[j]] = v[j];
    if (!error)
        error = refine_part(&part, resources, entries);
    for (Index j = 0; !error && j < n; j++)
        if (place[j] >= 0)
            v[j] = entries[place[j]];
    cone_free(&part);
    return error;
}
