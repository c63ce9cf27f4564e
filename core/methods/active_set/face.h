/* A guess at the active set, and the equality-constrained problem that it leaves. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_FACE_H
#define CQP_CORE_METHODS_ACTIVE_SET_FACE_H

#include "core/run/task.h"

typedef struct {
    Task *task;
    const Problem *problem;
    Kkt *kkt;
    signed char *side; /* [n + m] a Side for each column, then each row; never SIDE_BETWEEN for equal sides */
    Point point;
    Evaluator evaluator; /* its activity is Ax */
    double balance;      /* the size of the multipliers over that of the values */
    double rho, delta;   /* regularize the factors */
    const Point *centre; /* if not NULL, they also weigh proximal terms around this point */
    bool rough;          /* six digits will do */
    bool factored;       /* for the present sides and regularization */
    double *diagonal, *exact_diagonal, *rhs, *step; /* [n + m] */
    Arena arena;
} Face;

/* `kkt` may be NULL for the task's own. Call face_free also after an error. */
Error face_init(Face *face, Task *task, Kkt *kkt);
void face_free(Face *face);

/* Starts from a point. A side is active if its multiplier outweighs the distance from it. */
void face_guess(Face *face, const Point *point);

/* Replaces the small regularization that face_guess chooses. */
void face_regularize(Face *face, double rho, double delta);

/* Moves the point to a solution on the face, by a short way where there are many. z is what balances the
 * gradient on active columns, whatever its sign. */
Error face_solve(Face *face);

/* Frees each side whose multiplier has the wrong sign, and adds each that is violated, both by more than
 * rounding. Returns how many changed. */
int face_update(Face *face);

#endif
