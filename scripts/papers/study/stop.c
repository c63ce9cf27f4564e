/* The stopping test of section 7, on the scaled slack form:
 *
 *     |dual residual| / (|c| + s),  |primal residual| / (|b| + s),  mu / (|c'x| + s)  <=  1e-6,
 *
 * with s = 1 + |A|_F + |Q|_F and Euclidean norms. Their code takes the largest entries of b and c, one
 * triangle of Q, and for the third test of an LP s = 1.
 *
 * Their tables print the two residuals, and as Gap not mu but  |c'x + x'Qx - b'y| / (|c'x| + s),  with the s
 * of their code. */
#include "scripts/papers/study/study.h"

#include <float.h>
#include <stdio.h>

static const double EPSILON = 1e-6;

typedef struct {
    bool authors_code;
    int iterations;
    double objective, primal, dual, gap;
    bool is_met;
} Stop;

static double triangle_norm(const Sparse *q)
{
    double squares = 0.0;
    for (Index j = 0; j < q->cols; j++)
        for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
            squares += q->index[k] >= j ? q->value[k] * q->value[k] : 0.0;
    return sqrt(squares);
}

/* |b| + s, |c| + s, and the s of the third test. */
typedef struct {
    double primal, dual, gap;
} Sizes;

static Sizes sizes_of(const Problem *form, bool authors_code)
{
    double s = 1.0 + vector_norm_2(sparse_count(&form->a), form->a.value);
    if (!authors_code) {
        s += vector_norm_2(sparse_count(&form->q), form->q.value);
        return (Sizes){vector_norm_2(form->m, form->row_lo) + s, vector_norm_2(form->n, form->c) + s, s};
    }
    s += triangle_norm(&form->q);
    return (Sizes){vector_norm_inf(form->m, form->row_lo) + s, vector_norm_inf(form->n, form->c) + s,
                   problem_is_linear(form) ? 1.0 : s};
}

static bool watch(void *context, const Ipm *ipm)
{
    Stop *stop = context;
    const Iterate *iterate = &ipm->iterate;
    const Problem *form = iterate->layout.problem;
    const Variables *at = &iterate->at;
    double linear = vector_dot(form->n, form->c, at->x);
    double gap =
        linear + vector_dot(form->n, iterate->now.qx, at->x) - vector_dot(form->m, form->row_lo, at->y);
    Sizes sizes = sizes_of(form, stop->authors_code);
    stop->iterations++;
    stop->objective = iterate->progress.objective;
    stop->primal = vector_norm_2(form->m, iterate->now.row_residual);
    stop->dual = vector_norm_2(form->n, iterate->now.dual_residual);
    stop->gap = fabs(gap) / (fabs(linear) + sizes_of(form, true).gap);
    stop->is_met = stop->primal <= EPSILON * sizes.primal && stop->dual <= EPSILON * sizes.dual &&
                   iterate->progress.mu <= EPSILON * (fabs(linear) + sizes.gap);
    return stop->is_met;
}

Error study_stop(const Model *model, bool authors_code)
{
    Stop stop = {.authors_code = authors_code};
    Settings settings = settings_default();
    settings.regularization = REGULARIZATION_PUBLISHED;
    settings.authors_code = authors_code;
    settings.tol = DBL_EPSILON; /* so that cqp's own test does not come first */
    Error error = study_iterate(&(Study){&model->problem, watch, &stop, settings});
    if (!error)
        printf("%d %.8e %.1e %.1e %.1e %d\n", stop.iterations, model->sense * stop.objective, stop.primal,
               stop.dual, stop.gap, stop.is_met);
    return error;
}
