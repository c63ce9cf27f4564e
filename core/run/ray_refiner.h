/* A method's ray is only as accurate as its iterates, and the verifier wants it to rounding. One that comes
 * near is refined here, in place, before it is offered. */
#ifndef CQP_CORE_RUN_RAY_REFINER_H
#define CQP_CORE_RUN_RAY_REFINER_H

#include "core/kkt/cone.h"
#include "core/prepare/scaling.h"

/* Set the first four fields. Each cone is built when it is first needed. */
typedef struct {
    const Verifier *verifier;
    const Scaling *scaling; /* of its problem */
    Resources resources;
    Error error;  /* that has kept a ray from being refined */
    Cone farkas;  /* M = A' */
    Cone descent; /* M = [A; Q] */
} RayRefiner;

void ray_refiner_free(RayRefiner *refiner);

/* Refines the y of a Farkas ray and sets its z. False if it is not worth verifying, as below. */
bool ray_refine_farkas(RayRefiner *refiner, Point *ray);

/* Huge multipliers that cancel can make a true Farkas ray that a reader in double precision would refuse. */
bool ray_is_legible(const Problem *problem, const Point *ray);

/* Refines a direction of descent d[n]. For x, see verify_descent. */
bool ray_refine_descent(RayRefiner *refiner, const double *x, double *d);

#endif
