/* A guess at the active set, and the equality-constrained problem that it leaves. */
#ifndef CQP_CORE_ACTIVE_FACE_H
#define CQP_CORE_ACTIVE_FACE_H

#include "core/run/task.h"

typedef struct {
    Task *task;
    const Problem *problem;
    Kkt *kkt;
    signed char *side; /* [n + m] a Side for each column, then each row; never SIDE_BETWEEN for equal sides */
    Point point;
    Gauge gauge;                                    /* its activity is Ax */
    double balance;                                 /* the size of the multipliers over that of the values */
    double *diagonal, *exact_diagonal, *rhs, *step; /* [n + m] */
    Arena arena;
} Face;

/* Call face_free also after an error. */
Error face_init(Face *face, Task *task);
void face_free(Face *face);

/* Starts from a point. A side is active if its multiplier outweighs the distance from it. */
void face_guess(Face *face, const Point *point);

/* Moves the point to a solution on the face, by a short way where there are many. z is what balances the
 * gradient on active columns, whatever its sign. */
Error face_solve(Face *face);

/* Frees each side whose multiplier has the wrong sign, and adds each that is violated, both by more than
 * rounding. Returns how many changed. */
int face_update(Face *face);

#endif
