#include "core/prepare/convexity.h"

#include "linalg/dense/small.h"
#include "linalg/ldl/definite.h"
#include "linalg/system/arena.h"

#include <math.h>

/* The shift of the unit diagonal that allows for rounded data. */
static const double ALLOWANCE = 1e-4;

/* A dense factor of order n is quicker than the analysis of a sparse one if n <= MAX_DENSE, and n^3 is at
 * most so many times the entries of the triangle. */
static const double MAX_DENSE = 300.0;
static const double DENSE_FLOPS_PER_ENTRY = 2500.0;

/* The shift that covers the last digits of a singular matrix of this order, and the rounding of its factors.
 */
static double rounding_shift(Index order)
{
    return smaller(ROUNDED_ZERO * order, MAX_ROUNDING_SHIFT);
}

/* Sets scale[j] = Q(j, j)^-1/2, and says what the diagonal alone shows. A diagonal entry that is not positive
 * counts as ROUNDED_ZERO times the largest one that it is coupled to. If that cannot make up for the other
 * entries of its column, and they are all rounding, the column is left out. */
static Convexity unit_diagonal_scales(const Sparse *q, double *diagonal, double *scale)
{
    bool allowed = false;
    sparse_diagonal(q, diagonal);
    double rounding = ROUNDED_ZERO * vector_norm_inf(q->cols, diagonal);
    for (Index j = 0; j < q->cols; j++) {
        double entry = larger(diagonal[j], 0.0), largest = 0.0;
        for (Nonzero k = q->start[j]; diagonal[j] <= 0.0 && k < q->start[j + 1]; k++) {
            if (q->value[k] == 0.0)
                continue;
            if (diagonal[q->index[k]] <= 0.0 && fabs(q->value[k]) > rounding)
                return NOT_CONVEX;
            allowed = true;
            largest = larger(fabs(q->value[k]), largest);
            entry = larger(ROUNDED_ZERO * diagonal[q->index[k]], entry);
        }
        bool left_out = largest <= rounding && sqrt(ROUNDED_ZERO) * largest > entry;
        scale[j] = entry > 0.0 && !left_out ? 1.0 / sqrt(entry) : 0.0;
    }
    return allowed ? NEARLY_CONVEX : CONVEX;
}

/* Gershgorin's test, as Q stands or with its unit diagonal. It spares most models a factorization. */
static bool diagonally_dominant(const Sparse *q, const double *scale)
{
    bool plain = true, scaled = true;
    for (Index j = 0; j < q->cols && (plain || scaled); j++) {
        double total = 0.0, scaled_total = 0.0;
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++) {
            double entry = q->index[k] == j ? 0.0 : fabs(q->value[k]);
            total += entry;
            scaled_total += entry * scale[q->index[k]];
        }
        double limit = 1.0 + rounding_shift(q->start[j + 1] - q->start[j]);
        plain = plain && total * scale[j] * scale[j] <= limit;
        scaled = scaled && scaled_total * scale[j] <= limit;
    }
    return plain || scaled;
}

static bool is_coupled(const Sparse *q, Index j)
{
    Nonzero length = q->start[j + 1] - q->start[j];
    return length > 1 || (length == 1 && q->index[q->start[j]] != j);
}

/* The scaled upper triangle on the columns that have entries off the diagonal. Each column ends with its
 * diagonal entry, whose value is left to the caller. */
static Error coupled_part(const Sparse *q, const double *scale, int *number, Sparse *upper)
{
    int size = 0, count = 0;
    for (Index j = 0; j < q->cols; j++)
        number[j] = is_coupled(q, j) && scale[j] > 0.0 ? size++ : -1;
    Error error = sparse_init(upper, size, size, sparse_count(q) / 2 + size);
    for (Index j = 0; !error && j < q->cols; j++) {
        if (number[j] < 0)
            continue;
        for (Nonzero k = q->start[j]; k < q->start[j + 1] && q->index[k] < j; k++)
            if (number[q->index[k]] >= 0) {
                upper->index[count] = number[q->index[k]];
                upper->value[count++] = q->value[k] * scale[q->index[k]] * scale[j];
            }
        upper->index[count++] = number[j];
        upper->start[number[j] + 1] = count;
    }
    return error;
}

typedef struct {
    Sparse *upper;
    Dense dense;
    double *row;
    Ldl *ldl; /* NULL for a dense factor */
    bool is_prepared;
    LdlPivoting pivoting;
    const Deadline *deadline;
} Trial;

static Error factor_dense(const Sparse *upper, Dense l, double *row)
{
    dense_from_sparse(l, upper, DENSE_TRANSPOSED);
    for (Index j = 0; j < l.cols; j++) {
        double pivot = small_reduce_column(l, j, row);
        if (!(pivot > 0.0))
            return ERROR_PIVOT;
        vector_scale(l.rows - j, dense_at(l, j, j), 1.0 / sqrt(pivot));
    }
    return ERROR_NONE;
}

/* ERROR_PIVOT unless the matrix is definite with the diagonal 1 + shift. */
static Error try_shift(Trial *trial, double shift)
{
    Sparse *upper = trial->upper;
    for (Index j = 0; j < upper->cols; j++)
        upper->value[upper->start[j + 1] - 1] = 1.0 + shift;
    if (!trial->ldl)
        return factor_dense(upper, trial->dense, trial->row);
    if (!trial->is_prepared) {
        Definite answer;
        Error error =
            definite_by_products(&(DefiniteTest){.q = upper}, ldl_size(trial->ldl), trial->deadline, &answer);
        if (error || answer != DEFINITE_UNKNOWN)
            return answer == DEFINITE_NO ? ERROR_PIVOT : error;
        if ((error = ldl_prepare(trial->ldl)))
            return error;
        trial->is_prepared = true;
    }
    LdlInertia inertia;
    return ldl_factor(trial->ldl, upper->value, &trial->pivoting, &inertia);
}

static Error classify(Sparse *upper, const LdlOptions *options, Arena *arena, Convexity *convexity)
{
    signed char *sign = arena_array(arena, upper->cols, sizeof *sign);
    double n = upper->cols;
    int dense = n <= MAX_DENSE && n * n * n <= DENSE_FLOPS_PER_ENTRY * sparse_count(upper) ? upper->cols : 0;
    Trial trial = {.upper = upper,
                   .dense = small_new(arena, dense, dense),
                   .row = arena_doubles(arena, dense),
                   .pivoting = {sign, arena_doubles(arena, upper->cols), NULL},
                   .deadline = options->resources.deadline};
    if (arena->failed)
        return ERROR_MEMORY;
    for (Index j = 0; j < upper->cols; j++)
        sign[j] = 1;

    Error error = dense > 0 ? ERROR_NONE : ldl_analyze(upper, options, &trial.ldl);
    if (!error)
        error = try_shift(&trial, rounding_shift(upper->cols));
    if (error == ERROR_PIVOT) {
        error = try_shift(&trial, ALLOWANCE + MAX_ROUNDING_SHIFT);
        *convexity = error ? NOT_CONVEX : NEARLY_CONVEX;
    }
    ldl_free(trial.ldl);
    return error == ERROR_PIVOT ? ERROR_NONE : error;
}

Error convexity_test(const Problem *problem, Resources resources, Convexity *convexity)
{
    *convexity = CONVEX;
    if (problem_is_linear(problem))
        return ERROR_NONE;
    Arena arena = {0};
    double *diagonal = arena_doubles(&arena, problem->n), *scale = arena_doubles(&arena, problem->n);
    int *number = arena_ints(&arena, problem->n);
    Sparse upper = {0};
    Error error = arena.failed ? ERROR_MEMORY : ERROR_NONE;
    if (!error)
        *convexity = unit_diagonal_scales(&problem->q, diagonal, scale);
    if (!error && *convexity != NOT_CONVEX && !diagonally_dominant(&problem->q, scale)) {
        error = coupled_part(&problem->q, scale, number, &upper);
        if (!error)
            error = classify(&upper, &(LdlOptions){.resources = resources}, &arena, convexity);
    }
    sparse_free(&upper);
    arena_free(&arena);
    return error;
}
