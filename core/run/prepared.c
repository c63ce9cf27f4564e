#include "core/run/prepared.h"

#include "core/prepare/penalties.h"

#include <math.h>

void prepared_free(Prepared *prepared)
{
    kkt_free(prepared->kkt);
    presolve_free(prepared->presolve);
    problem_free(&prepared->problem);
    scaling_free(&prepared->scaling);
    point_free(&prepared->unscaled);
    *prepared = (Prepared){0};
}

/* From so many entries on, a second thread is worth waking for the job beside presolve. */
enum {
    SHARED_ENTRIES = 10000
};

typedef struct {
    Prepared *prepared;
    const Problem *original;
    const Deadline *deadline;
    Error error;
} Reduction;

static void run_presolve(void *context)
{
    Reduction *job = context;
    job->error =
        presolve_run(job->original, NULL, job->deadline, &job->prepared->presolve, &job->prepared->problem);
}

static Error reduce(Prepared *prepared, const Problem *original, Resources resources,
                    const Observer *observer)
{
    Problem *problem = &prepared->problem;
    Reduction job = {prepared, original, resources.deadline, ERROR_NONE};
    team_both(sparse_count(&original->a) >= SHARED_ENTRIES ? resources.team : NULL,
              (TeamJob){prepared->how.presolve ? run_presolve : NULL, &job}, prepared->how.beside);
    Error error = job.error;
    if (error)
        return error;
    if (!prepared->presolve) {
        observer_note(observer, NOTE_INFO, "Presolve   %s",
                      prepared->how.presolve ? "nothing removed" : "off");
        return problem_copy(problem, original);
    }
    observer_note(observer, NOTE_INFO, "Presolve   %d rows, %d columns and %d nonzeros remain", problem->m,
                  problem->n, sparse_count(&problem->a));
    return ERROR_NONE;
}

static bool shares_analysis(const Prepared *kept, const Prepared *fresh)
{
    return kept->is_allocated && kept->how.kkt == fresh->how.kkt &&
           sparse_same_pattern(&kept->problem.a, &fresh->problem.a) &&
           sparse_same_pattern(&kept->problem.q, &fresh->problem.q);
}

Error prepared_build(Prepared *prepared, const Problem *original, Preparation how, Resources resources,
                     const Observer *observer)
{
    Prepared fresh = {.how = how};
    Error error = reduce(&fresh, original, resources, observer);
    Index m = fresh.problem.m, n = fresh.problem.n;
    if (!error)
        error = scaling_init(&fresh.scaling, m, n);
    if (!error && how.scaling && how.whole && how.whole->col && !fresh.presolve)
        scaling_copy(&fresh.scaling, how.whole, m, n);
    else if (!error && how.scaling)
        error = scaling_choose(&fresh.scaling, &fresh.problem, resources.deadline);
    if (!error && how.scaling && how.penalties)
        penalties_shrink(&fresh.scaling, &fresh.problem);
    if (!error && how.scaling)
        scaling_apply_to_problem(&fresh.scaling, &fresh.problem);
    if (!error)
        error = point_init(&fresh.unscaled, m, n);
    if (error) {
        prepared_free(&fresh);
        return error;
    }
    if (shares_analysis(prepared, &fresh)) {
        fresh.kkt = prepared->kkt;
        fresh.is_allocated = true;
        prepared->kkt = NULL;
    }
    prepared_free(prepared);
    *prepared = fresh;
    if (prepared->kkt) {
        kkt_refresh(prepared->kkt);
        observer_note(observer, NOTE_INFO, "Factor     analysed before");
    }
    return ERROR_NONE;
}

Error prepared_analyse(Prepared *prepared, Resources resources)
{
    return kkt_analyse(&prepared->problem.a, &prepared->problem.q, prepared->how.kkt, resources,
                       &prepared->kkt);
}

Error prepared_allocate(Prepared *prepared, const Observer *observer)
{
    Error error = prepared->is_allocated ? ERROR_NONE : kkt_reorder(prepared->kkt);
    if (error || prepared->is_allocated)
        return error;
    const KktSize *size = kkt_size(prepared->kkt);
    observer_note(observer, NOTE_INFO, "Factor     %s, %s order, %.0f nonzeros, %.*f MB, %.1e flops, %s",
                  size->condensed > 0 ? "normal equations" : "augmented system", size->ldl.ordering,
                  size->ldl.entries, size->ldl.bytes < 10 * MEGABYTE, size->ldl.bytes / MEGABYTE,
                  size->ldl.flops,
                  size->ldl.extended     ? "extended precision"
                  : size->ldl.supernodal ? "supernodal"
                                         : "scalar");
    error = kkt_allocate(prepared->kkt);
    prepared->is_allocated = !error;
    return error;
}

void prepared_release(Prepared *prepared)
{
    if (!prepared->is_allocated)
        return;
    prepared->released = *kkt_size(prepared->kkt);
    kkt_free(prepared->kkt);
    prepared->kkt = NULL;
    prepared->is_allocated = false;
}

void prepared_reduce_point(const Prepared *prepared, Point *original, Point *point)
{
    if (prepared->presolve)
        presolve_reduce_point(prepared->presolve, original, point);
    scaling_apply(&prepared->scaling, prepared->presolve ? point : original, point);
}

void prepared_restore_point(Prepared *prepared, const Point *point, Point *original)
{
    scaling_undo(&prepared->scaling, point, prepared->presolve ? &prepared->unscaled : original);
    if (prepared->presolve)
        presolve_restore_point(prepared->presolve, &prepared->unscaled, original);
}

void prepared_restore_values(Prepared *prepared, const double *x, Point *original)
{
    Point *point = &prepared->unscaled;
    point_clear(point);
    vector_copy(point->n, point->x, x);
    prepared_restore_point(prepared, point, original);
    vector_fill(original->m + original->n, original->y, 0.0);
}

Error prepared_restore_basis(Prepared *prepared, const Problem *original, const Point *vertex,
                             const signed char *status, Point *point, signed char *basis)
{
    scaling_undo(&prepared->scaling, vertex, &prepared->unscaled);
    return presolve_restore_basis(prepared->presolve, original, &prepared->unscaled, status, point, basis);
}

/* to = scale * from / 2^e, where 2^e is about the largest entry of `from`. */
static bool unscale_ray(Index n, const double *from, const double *scale, double noise, double *to)
{
    double size = vector_norm_inf(n, from);
    if (!(size > 0.0 && size < INFINITY))
        return false;
    double factor = ldexp(1.0, -ilogb(size));
    for (Index k = 0; k < n; k++)
        to[k] = fabs(from[k]) > noise * size ? from[k] * factor * scale[k] : 0.0;
    return true;
}

/* z = -A'y for the presolved problem without its scaling, as far as finite sides carry y and z. */
static void complete_farkas(const Prepared *prepared, Point *ray)
{
    const Problem *problem = &prepared->problem;
    const Sparse *a = &problem->a;
    for (Index i = 0; i < problem->m; i++)
        ray->y[i] = usable_multiplier(ray->y[i], problem->row_lo[i], problem->row_up[i]);
    for (Index j = 0; j < problem->n; j++) {
        double z = 0.0;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            z -= a->value[k] * ray->y[a->index[k]] / prepared->scaling.row[a->index[k]];
        ray->z[j] = usable_multiplier(z / prepared->scaling.col[j], problem->col_lo[j], problem->col_up[j]);
    }
}

bool prepared_restore_farkas(Prepared *prepared, const double *y, double noise, Point *original)
{
    Point *ray = prepared->presolve ? &prepared->unscaled : original;
    point_clear(original);
    if (!unscale_ray(prepared->problem.m, y, prepared->scaling.row, noise, ray->y))
        return false;
    if (prepared->presolve) {
        complete_farkas(prepared, ray);
        presolve_restore_farkas(prepared->presolve, ray, original);
    }
    return true;
}

bool prepared_restore_direction(Prepared *prepared, const double *d, double noise, double *original)
{
    double *ray = prepared->presolve ? prepared->unscaled.x : original;
    if (!unscale_ray(prepared->problem.n, d, prepared->scaling.col, noise, ray))
        return false;
    if (prepared->presolve)
        presolve_restore_direction(prepared->presolve, ray, original);
    return true;
}
