#include "core/methods/active_set/working_set/reference.h"

#include "linalg/vector.h"

#include <math.h>

/* The least curvature of M, over the largest entry of Q. Less would save conjugate-gradient steps, but D
 * grows in proportion. */
static const double LEAST_SHIFT = 1e-4;
/* D over a row's expected pivot: enough above rounding that any order of elimination keeps some digits. */
static const double ROW_SOFTNESS = 1e-12;
/* A pivot below this share of its least possible value was made by rounding. */
static const double RUINED_PIVOT = 0.1;
/* Such a pivot becomes this many times its least possible value, which limits the growth after it. */
static const double REPLACED_PIVOT = 1e3;
/* Between trial shifts of an indefinite Q. */
static const double SHIFT_GROWTH = 4.0;

static void append_column(Sparse *whole, Index j, const Sparse *from, Index column, int offset)
{
    for (Nonzero e = from->start[column]; e < from->start[column + 1]; e++)
        if (from->index[e] + offset == j)
            whole->value[whole->start[j]] = from->value[e];
        else
            sparse_append_entry(whole, j, from->index[e] + offset, from->value[e]);
}

/* Each column starts with its diagonal entry. */
static Error assemble_whole(Sparse *whole, const Problem *problem)
{
    Index n = problem->n, total = n + problem->m;
    Sparse rows;
    Error error = sparse_transpose(&rows, &problem->a);
    if (!error)
        error = sparse_init(whole, total, total,
                            2L * sparse_count(&problem->a) + sparse_count(&problem->q) + total);
    for (int k = 0; !error && k < total; k++) {
        whole->start[k + 1] = whole->start[k];
        sparse_append_entry(whole, k, k, 0.0);
        if (k < n) {
            append_column(whole, k, &problem->q, k, 0);
            append_column(whole, k, &problem->a, k, n);
        } else {
            append_column(whole, k, &rows, k - n, 0);
        }
    }
    sparse_free(&rows);
    return error;
}

static void measure_margins(Reference *reference, const Sparse *q)
{
    for (Index j = 0; j < reference->n; j++)
        for (Nonzero e = q->start[j]; e < q->start[j + 1]; e++)
            reference->margin[j] += q->index[e] == j ? q->value[e] : -fabs(q->value[e]);
    double largest = vector_norm_inf(sparse_count(q), q->value);
    reference->least_shift = reference->shift = largest > 0.0 ? LEAST_SHIFT * largest : 1.0;
}

Error reference_init(Reference *reference, const Problem *problem, Resources resources, bool convex)
{
    Index n = problem->n, total = n + problem->m;
    *reference = (Reference){.n = n, .total = total, .convex = convex};
    reference->options = (LdlOptions){.resources = resources};
    Arena *arena = &reference->arena;
    reference->diagonal = arena_doubles(arena, total);
    reference->size = arena_doubles(arena, total);
    reference->position = arena_ints(arena, total);
    reference->margin = arena_doubles(arena, n);
    reference->members = arena_ints(arena, total);
    reference->sign = arena_array(arena, total, sizeof *reference->sign);
    reference->least = arena_doubles(arena, total);
    reference->instead = arena_doubles(arena, total);
    reference->packed = arena_doubles(arena, total);
    if (arena->failed)
        return ERROR_MEMORY;
    measure_margins(reference, &problem->q);
    Error error = assemble_whole(&reference->whole, problem);
    return error ? error : sparse_init(&reference->upper, total, total, sparse_count(&reference->whole));
}

void reference_free(Reference *reference)
{
    ldl_free(reference->ldl);
    sparse_free(&reference->whole);
    sparse_free(&reference->upper);
    arena_free(&reference->arena);
}

/* Numbers the members of K, and gathers its upper triangle. Returns how many are columns. */
static int select_members(Reference *reference, const bool *held)
{
    const Sparse *whole = &reference->whole;
    Sparse *upper = &reference->upper;
    int count = 0, columns = 0;
    for (int k = 0; k < reference->total; k++) {
        bool is_column = k < reference->n;
        reference->position[k] = held[k] != is_column ? count : -1;
        if (reference->position[k] < 0)
            continue;
        reference->members[count] = k;
        upper->start[count + 1] = upper->start[count];
        for (Nonzero e = whole->start[k]; e < whole->start[k + 1]; e++)
            if (whole->index[e] <= k && reference->position[whole->index[e]] >= 0)
                sparse_append_entry(upper, count, reference->position[whole->index[e]], whole->value[e]);
        count++;
        columns += is_column;
    }
    upper->rows = upper->cols = count;
    return columns;
}

/* Sets `diagonal` and `size` for the current shift. A column gets no more of it than makes its diagonal
 * dominant. Returns whether M is then known to be definite on the free columns. */
static bool set_diagonal(Reference *reference)
{
    const Sparse *whole = &reference->whole;
    bool dominant = true;
    for (Index j = 0; j < reference->n; j++) {
        double lacking = larger(reference->least_shift - reference->margin[j], 0.0);
        reference->diagonal[j] = smaller(reference->shift, lacking);
        reference->size[j] = larger(reference->margin[j], reference->least_shift);
        dominant = dominant && (reference->position[j] < 0 || lacking <= reference->shift);
    }
    for (int k = reference->n; k < reference->total; k++) {
        double size = 0.0;
        for (int e = whole->start[k] + 1; e < whole->start[k + 1]; e++)
            size += whole->value[e] * whole->value[e] / reference->size[whole->index[e]];
        reference->size[k] = size > 0.0 ? size : 1.0;
        reference->diagonal[k] = -ROW_SOFTNESS * reference->size[k];
    }
    return dominant || reference->convex;
}

/* With M definite, the sign of every pivot is known, and a ruined one is replaced. Otherwise K is standard
 * if it has a positive pivot for each column; ERROR_PIVOT if it is not. */
static Error factor_with_shift(Reference *reference, int columns)
{
    bool definite = set_diagonal(reference);
    Sparse *upper = &reference->upper;
    for (Index at = 0; at < upper->cols; at++) {
        int k = reference->members[at];
        bool is_column = at < columns;
        double least = is_column ? reference->size[k] : -reference->diagonal[k];
        upper->value[upper->start[at]] =
            reference->whole.value[reference->whole.start[k]] + reference->diagonal[k];
        reference->sign[at] = (signed char)(!definite ? 0 : is_column ? 1 : -1);
        reference->least[at] = RUINED_PIVOT * least;
        reference->instead[at] = REPLACED_PIVOT * least;
    }
    LdlPivoting pivoting = {reference->sign, reference->least, definite ? reference->instead : NULL};
    LdlInertia inertia;
    reference->work += ldl_size(reference->ldl)->factor_cost;
    Error error = ldl_factor(reference->ldl, upper->value, &pivoting, &inertia);
    return !error && inertia.positive != columns ? ERROR_PIVOT : error;
}

Error reference_factor(Reference *reference, const bool *held)
{
    int columns = select_members(reference, held);
    ldl_free(reference->ldl);
    Error error = ldl_analyze(&reference->upper, &reference->options, &reference->ldl);
    if (!error)
        error = ldl_prepare(reference->ldl);
    if (error)
        return error;
    reference->work += ldl_size(reference->ldl)->ordering_cost;

    /* The search starts a little below the last shift, and ends at the latest when M is dominant. */
    reference->shift = larger(reference->shift / (SHIFT_GROWTH * SHIFT_GROWTH), reference->least_shift);
    while ((error = factor_with_shift(reference, columns)) == ERROR_PIVOT && isfinite(reference->shift))
        reference->shift *= SHIFT_GROWTH;
    return error;
}

void reference_solve(Reference *reference, double *v)
{
    int count = reference->upper.cols;
    for (int at = 0; at < count; at++)
        reference->packed[at] = v[reference->members[at]];
    ldl_solve(reference->ldl, reference->packed);
    vector_fill(reference->total, v, 0.0);
    for (int at = 0; at < count; at++)
        v[reference->members[at]] = reference->packed[at];
    reference->work += ldl_size(reference->ldl)->solve_cost;
}

double reference_cost(const Reference *reference)
{
    const LdlSize *size = ldl_size(reference->ldl);
    return size->ordering_cost + size->factor_cost;
}
