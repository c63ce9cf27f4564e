/* The kernel for factors with dense parts: left-looking by panels, on one thread or several. */
#ifndef CQP_LINALG_LDL_SUPERNODAL_H
#define CQP_LINALG_LDL_SUPERNODAL_H

#include "linalg/ldl/ldl.h"
#include "linalg/ldl/supernodes.h"

typedef struct Supernodal Supernodal;

/* The supernodes must outlive the kernel. Free it also after an error. */
Error supernodal_new(const Supernodes *supernodes, const Sparse *upper, int threads, Resources resources,
                     Supernodal **result);
void supernodal_free(Supernodal *kernel); /* accepts NULL */

Error supernodal_factor(Supernodal *kernel, const double *values, const LdlPivoting *pivoting,
                        const Deadline *deadline, LdlInertia *inertia);

void supernodal_solve(Supernodal *kernel, double *b);

#endif
