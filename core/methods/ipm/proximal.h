/* The schedule of the regularization rho and delta. */
#ifndef CQP_CORE_METHODS_IPM_PROXIMAL_H
#define CQP_CORE_METHODS_IPM_PROXIMAL_H

#include "core/methods/ipm/newton.h"
#include "core/methods/ipm/step.h"

/* Only proximal.c writes to it. */
typedef struct {
    Regularizers now;
    Regularizers level; /* the same, free of the sizes of x and y; not for the published schedule */
    Regularization schedule;
    bool increased; /* rho and delta, at this iterate */
    int increases;  /* the iterates in a row before it with an increase */
    /* Steps in a row after which delta was what held the primal residual up: the sign of an infeasible model,
     * or of a regularization that is still too large. */
    int primal_held;
} Proximal;

/* At the first iterate. */
Proximal proximal_begin(const Iterate *iterate, const Settings *settings);

/* After a step, at the iterate that it led to. */
void proximal_update(Proximal *proximal, const Iterate *iterate, const Step *step);

/* After a factorization that was no good. False if there is no room left. */
bool proximal_increase(Proximal *proximal, const Progress *progress);

/* Whether the published schedule gives up, since it had to increase at too many iterates in a row. */
bool proximal_has_failed(const Proximal *proximal);

#endif
