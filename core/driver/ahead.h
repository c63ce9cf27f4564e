/* The trial of the simplex method needs the analysis of the KKT system to know its budget. Meanwhile it can
 * run ahead on another thread. It does so in slices whose ends depend on its work alone, and that are
 * reviewed afterwards one by one. So it wins or loses as it would on one thread. */
#ifndef CQP_CORE_DRIVER_AHEAD_H
#define CQP_CORE_DRIVER_AHEAD_H

#include "core/methods/simplex/simplex.h"
#include "linalg/system/team.h"

/* One call of simplex_solve. */
typedef struct {
    MethodResult result;
    Index infeasible; /* basic variables after it */
} Slice;

enum {
    MAX_SLICES_AHEAD = 64
};

/* {0} holds none. */
typedef struct {
    Slice slice[MAX_SLICES_AHEAD];
    int count, taken;
} Ahead;

/* Where the trial stands. */
typedef struct {
    Simplex *simplex;
    double work, least_slice;
    long pivots_left;
} AheadFrom;

/* The work of the slice that begins there. */
double ahead_slice_work(double work, double least_slice);

/* Does the other job, and records slices until that is done. With one thread, there are none. */
void ahead_run(Ahead *ahead, AheadFrom from, Team *team, TeamJob other);

/* The next slice that was recorded, or NULL. */
static inline const Slice *ahead_take(Ahead *ahead)
{
    return ahead->taken < ahead->count ? &ahead->slice[ahead->taken++] : NULL;
}

#endif
