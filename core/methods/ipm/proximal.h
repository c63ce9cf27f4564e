/* The schedule of the regularization rho and delta. */
#ifndef CQP_CORE_METHODS_IPM_PROXIMAL_H
#define CQP_CORE_METHODS_IPM_PROXIMAL_H

#include "core/methods/ipm/newton.h"
#include "core/methods/ipm/step.h"

/* The state of the schedule. Only proximal.c writes to it. */
typedef struct {
    Regularizers now;
    Regularizers level;  /* relative: free of the sizes of x and y; not for the published schedule */
    Regularizers needed; /* the level after the last increase, as far as it is remembered */
    Regularization schedule;
    bool increased; /* whether rho and delta have grown at this iterate */
    int increases;  /* the iterates in a row before it with an increase */
} Proximal;

/* The regularization for the first iterate. */
Proximal proximal_begin(const Iterate *iterate, const Settings *settings);

/* Lowers the regularization, at the iterate that the step led to. */
void proximal_update(Proximal *proximal, const Iterate *iterate, const Step *step);

/* Raises the regularization, after a factorization that gave no accurate direction. */
void proximal_increase(Proximal *proximal, const Progress *progress);

/* Whether the published schedule gives up, since it had to increase at too many iterates in a row. */
bool proximal_has_failed(const Proximal *proximal);

#endif
