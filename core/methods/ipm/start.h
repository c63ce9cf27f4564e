/* The first iterate of an interior-point method. Each of these sets iterate->at, which then needs to be
 * evaluated. */
#ifndef CQP_CORE_METHODS_IPM_START_H
#define CQP_CORE_METHODS_IPM_START_H

#include "core/methods/ipm/newton.h"

/* Mehrotra's start, from two least-squares problems; or that of Gould, Orban and Robinson, far from every
 * side. Scratch comes from the arena, here and below. */
Error start_by_rule(Iterate *iterate, Newton *newton, StartRule rule, Arena *arena);

/* Section 6.2 of Friedlander and Orban, for an iterate of the slack form. (6.3) has z = -B'y. The system that
 * they print for it gives z = B'y, and their code for LPs follows that. */
Error start_as_published(Iterate *iterate, Newton *newton, bool authors_code, Arena *arena);

/* A warm start: the point as it stands if it is strictly interior, else shifted inside as in Mehrotra's
 * start. */
Error start_from_point(Iterate *iterate, const Point *point, Arena *arena);

/* Hungerlaender's (3.25), after start_by_rule or start_from_point: t = max(1, |t + dt|) and w = max(1, |w +
 * dw|) for the affine step, which `direction` receives. */
Error start_by_affine_step(Iterate *iterate, Newton *newton, Variables *direction, Arena *arena);

/* Recentres an iterate whose steps are short because it is far smaller than the solution:
 *     t += rms(dt),  w += rms(dw),  but less for a remote side. */
void start_recentre(Iterate *iterate, const Variables *direction);

/* The same for a start that was too small: each t grows by a multiple of their geometric mean, and each
 * product t w by a multiple of mu. */
void start_enlarge(Iterate *iterate);

#endif
