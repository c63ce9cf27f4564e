/* Detection of stalls and of short steps in an interior-point method. */
#ifndef CQP_CORE_METHODS_IPM_STALL_H
#define CQP_CORE_METHODS_IPM_STALL_H

#include "core/methods/ipm/step.h"

enum {
    STALL_MEASURES = 4
};

typedef struct {
    double lowest[STALL_MEASURES]; /* the least primal residual, dual residual, mu and error so far */
    int stalled_iterations;        /* iterations since any of them fell */
    int short_steps;               /* in a row */
    int modest_steps;              /* likewise */
    int recentrings;               /* so far, of either kind */
    double first_mu;               /* 0 before the first iterate */
} StallWatch;

StallWatch stall_watch(void);

/* Call once for each iterate. */
bool stall_is_reached(StallWatch *watch, const Progress *progress, const Settings *settings);

typedef enum {
    REMEDY_NONE,
    REMEDY_ENLARGE,  /* see start_enlarge */
    REMEDY_RECENTRE, /* see start_recentre */
} Remedy;

/* Call once for each step. The caller applies the remedy, and the watch then starts afresh. */
Remedy stall_remedy(StallWatch *watch, const Step *step, bool linear, double tol);

#endif
