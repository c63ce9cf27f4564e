/* Reductions of a convex problem, and the way back for points and rays.
 *
 * Presolve makes no claim. A row that cannot hold, or a column that improves without end, stays in the
 * reduced problem for a method to find. The sides of the reduced problem never cross. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_H
#define CQP_CORE_PREPARE_PRESOLVE_H

#include "core/model/point.h"
#include "linalg/system/deadline.h"

typedef struct Presolve Presolve;

/* For a problem with integer columns, whose bounds must be whole. Only values can then be carried back. */
typedef struct {
    bool *integer;   /* [n]; it gains the columns that are whole anyway */
    bool infeasible; /* there are no such whole numbers, and no reduced problem */
    double work;
} PresolveIntegers;

/* Presolves a problem whose sides do not cross, and which need not outlive *result. If nothing worth having
 * is found, *result is NULL and *reduced is {0}. Otherwise the caller owns *reduced, and may change or free
 * it; its objective, constant included, equals the original's. `integers` may be NULL. */
Error presolve_run(const Problem *problem, PresolveIntegers *integers, const Deadline *deadline,
                   Presolve **result, Problem *reduced);

/* The number in the original of column k of the reduced problem, or of its row k - n, likewise. */
Index presolve_origin(const Presolve *presolve, Index k);

/* The next seven functions allocate nothing, and may be called any number of times. */
void presolve_restore_point(const Presolve *presolve, const Point *reduced, Point *original);
void presolve_restore_farkas(const Presolve *presolve, const Point *reduced, Point *original); /* y and z */
void presolve_restore_direction(const Presolve *presolve, const double *reduced, double *original);
void presolve_reduce_point(const Presolve *presolve, Point *original, Point *reduced); /* spoils `original` */

void presolve_restore_values(const Presolve *presolve, const double *reduced, double *original);
void presolve_reduce_values(const Presolve *presolve, double *original, double *reduced); /* likewise */

/* Rewrites  row'x <= *side  in the columns that stay, at their old places. False if it holds a column that
 * those do not determine linearly. */
bool presolve_reduce_inequality(const Presolve *presolve, double *row, double *side);

/* The point, and basis[n + m], from an optimal vertex of a reduced LP and its statuses. */
Error presolve_restore_basis(const Presolve *presolve, const Problem *original, const Point *vertex,
                             const signed char *reduced, Point *point, signed char *basis);

void presolve_free(Presolve *presolve); /* accepts NULL */

#endif
