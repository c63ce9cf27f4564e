/* Where the policy uses the simplex method. All of it is for LPs. */
#ifndef CQP_CORE_DRIVER_LINEAR_H
#define CQP_CORE_DRIVER_LINEAR_H

#include "core/driver/attempts.h"

/* The simplex method as the user named it. */
void linear_by_simplex(Policy *policy);

/* For `auto`: from the setup's basis, on the attached problem if the simplex method promises to be quicker
 * there, from the best point if that is near a solution, and afresh after a stall. Each has a budget. */
void linear_from_basis(Policy *policy);
void linear_try_simplex_first(Policy *policy);
void linear_from_near_point(Policy *policy);
void linear_after_stall(Policy *policy);

/* Takes the solution to a vertex if the settings call for that, and finds its ranges if they ask. */
void linear_finish(Policy *policy);

#endif
