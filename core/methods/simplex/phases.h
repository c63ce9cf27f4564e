/* The parts of a solve, which solve.c takes in turn. */
#ifndef CQP_CORE_METHODS_SIMPLEX_PHASES_H
#define CQP_CORE_METHODS_SIMPLEX_PHASES_H

#include "core/methods/simplex/revised.h"

/* Sets the limits of a call, and returns what it starts from, for the second. */
MethodResult solve_begin_call(Simplex *s, Limits limits);
MethodResult solve_end_call(const Simplex *s, MethodResult start);

/* Goes through the phases from the present one, until the call must end. */
void solve_run_phases(Simplex *s);

void solve_set_tolerance(Simplex *s, double tolerance);

/* Gives a first basis to an object that has none. */
void crash_basis(Simplex *s);

/* Begins the dual method. From a `cold` basis it perturbs the costs at once, and may have a phase 1. From any
 * other it shifts the costs that have the wrong sign, and perturbs only after a stall. Returns the phase to
 * go on with. */
Phase dual_begin(Simplex *s, bool cold);
Phase dual_end_phase_one(Simplex *s);

/* Pivots until the basic values are within their bounds. False if the call must end first. It may leave costs
 * and bounds shifted. */
bool dual_iterate(Simplex *s);

/* The Lagrangian bound of the present y, with the problem's own costs and bounds:
 *     constant + sum_k min { d_k v_k : lo <= v <= up }.
 * A reduced cost within the tolerance counts as zero. */
double dual_lagrangian_bound(Simplex *s);

/* Begins the primal method, and shifts the bounds that are violated. */
void primal_begin(Simplex *s);

/* Pivots until the reduced costs have their signs. False if the call must end first. It perturbs the bounds
 * after a stall, and may leave bounds and costs shifted. */
bool primal_iterate(Simplex *s);

/* The steps of a crossover. Each returns the phase to go on with. */
Phase pushes_first_basis(Simplex *s);
Phase pushes_end_growth(Simplex *s);
Phase pushes_begin(Simplex *s, Phase phase); /* before push_values, in that phase */

/* The first takes the multiplier off each basic row. The second moves each superbasic variable to a bound, or
 * into the basis; one that nothing stops either way goes to zero. Both are false if the call must end first.
 */
bool push_duals(Simplex *s);
bool push_values(Simplex *s);

/* Refines the values and the reduced costs of the basis, and gives them their short decimals (tidy.h). */
void vertex_refine(Simplex *s);

#endif
