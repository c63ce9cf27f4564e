/* The problem that methods see, the way back from it, and its linear system. It belongs to no run, so it can
 * be kept for the next. */
#ifndef CQP_CORE_RUN_PREPARED_H
#define CQP_CORE_RUN_PREPARED_H

#include "core/kkt/kkt.h"
#include "core/model/observer.h"
#include "core/prepare/presolve.h"
#include "core/prepare/scaling.h"

typedef struct {
    bool presolve; /* only for a convex problem */
    bool scaling;
    bool penalties; /* scaling shrinks them: see penalties.h */
    KktForm kkt;
    /* These two serve only while it is built. The job runs beside presolve. After it, `whole` is NULL, {0},
     * or what scaling_choose gives for the original. */
    TeamJob beside;
    const Scaling *whole;
} Preparation;

/* It starts as {0}, and may not move. */
typedef struct {
    Preparation how;
    Presolve *presolve; /* NULL if nothing was removed */
    Problem problem;    /* presolved and scaled */
    Scaling scaling;
    Kkt *kkt;          /* NULL until it is asked for */
    bool is_allocated; /* its factor */
    KktSize released;  /* of a system that was freed early; else {0} */
    Point unscaled;    /* on the way back */
} Prepared;

/* Presolves and scales a problem whose sides do not cross. If the result has the pattern of what was prepared
 * here before, the linear system stays, with its analysis. After an error, what was here is unchanged. */
Error prepared_build(Prepared *prepared, const Problem *original, Preparation how, Resources resources,
                     const Observer *observer);

/* Leaves {0}. */
void prepared_free(Prepared *prepared);

#define MEGABYTE 1048576.0

/* Gives the linear system a first order. The second finishes the analysis, logs the factor's size, and
 * allocates it, unless that is done. */
Error prepared_analyse(Prepared *prepared, Resources resources);
Error prepared_allocate(Prepared *prepared, const Observer *observer);

/* Frees a linear system that has been allocated, so that later work can have its memory. */
void prepared_release(Prepared *prepared);

/* Carries a point of the original problem to the prepared one, and spoils it. */
void prepared_reduce_point(const Prepared *prepared, Point *original, Point *point);

void prepared_restore_point(Prepared *prepared, const Point *point, Point *original);
void prepared_restore_values(Prepared *prepared, const double *x, Point *original); /* with y = z = 0 */

/* basis[n + m] for the original problem, from a vertex of the presolved one and its statuses. */
Error prepared_restore_basis(Prepared *prepared, const Problem *original, const Point *vertex,
                             const signed char *status, Point *point, signed char *basis);

/* Rays go back normalised, and without their entries below `noise` times the largest. Both are false for a
 * ray that is zero or not finite. The first sets y, and z as far as presolve needs it. */
bool prepared_restore_farkas(Prepared *prepared, const double *y, double noise, Point *original);
bool prepared_restore_direction(Prepared *prepared, const double *d, double noise, double *original);

#endif
