/* The phases of a solve. The dual and the primal method take turns in rounds, each removing what the other's
 * shifts have hidden. A call may end in any phase, and the next enters it again. */
#include "core/methods/simplex/phases.h"

void solve_set_tolerance(Simplex *s, double tolerance)
{
    s->tolerance = tolerance;
    s->primal_tol = tolerance * s->value_unit;
    s->dual_tol = tolerance * s->cost_unit;
}

static Phase begin_primal(Simplex *s)
{
    if (s->error || revised_dual_infeasibility(s) <= s->dual_tol)
        return pushes_begin(s, PHASE_SUPERBASICS);
    primal_begin(s);
    return PHASE_PRIMAL;
}

static Phase begin_round(Simplex *s, bool cold)
{
    s->round++;
    s->round_began = s->pivots;
    if (cold || revised_primal_infeasibility(s) > s->primal_tol)
        return dual_begin(s, cold);
    return begin_primal(s);
}

static Phase begin(Simplex *s)
{
    bool cold = !s->has_basis;
    solve_set_tolerance(s, SIMPLEX.tolerance);
    s->round = 0;
    s->ray.rejected = false;
    if (cold)
        crash_basis(s);
    revised_restore(s);
    return s->error ? PHASE_BEGIN : begin_round(s, cold);
}

/* Below the usual tolerance, only refined reduced costs can be told from rounding. */
static Phase end_dual(Simplex *s)
{
    if (s->stale_costs)
        revised_restore_costs(s);
    if (s->tolerance < SIMPLEX.tolerance)
        vertex_refine(s);
    return begin_primal(s);
}

/* Another round follows unless the basis is optimal, or the last made no pivot. */
static Phase judge(Simplex *s)
{
    s->is_optimal =
        revised_primal_infeasibility(s) <= s->primal_tol && revised_dual_infeasibility(s) <= s->dual_tol;
    bool may_go_on = s->round == 0 || (s->pivots > s->round_began && s->round < SIMPLEX.max_rounds);
    return may_go_on && !s->is_optimal ? PHASE_ROUND : PHASE_DONE;
}

static Phase end_round(Simplex *s)
{
    revised_restore(s);
    return s->tolerance < SIMPLEX.tolerance ? PHASE_REFINE : judge(s);
}

/* Returns the next phase, or this one if the call must end. */
static Phase run_phase(Simplex *s)
{
    switch (s->phase) {
    case PHASE_FIRST_BASIS:
        solve_set_tolerance(s, SIMPLEX.tolerance);
        return pushes_first_basis(s);
    case PHASE_GROW_BASIS:
        return push_values(s) ? pushes_end_growth(s) : s->phase;
    case PHASE_PUSH_DUALS:
        return push_duals(s) ? pushes_begin(s, PHASE_PUSH_VALUES) : s->phase;
    case PHASE_PUSH_VALUES:
        return push_values(s) ? PHASE_BEGIN : s->phase;
    case PHASE_BEGIN:
        return begin(s);
    case PHASE_ROUND:
        return begin_round(s, false);
    case PHASE_DUAL_ONE:
        return dual_iterate(s) ? dual_end_phase_one(s) : s->phase;
    case PHASE_DUAL_TWO:
        return dual_iterate(s) ? end_dual(s) : s->phase;
    case PHASE_PRIMAL:
        return primal_iterate(s) ? pushes_begin(s, PHASE_SUPERBASICS) : s->phase;
    case PHASE_SUPERBASICS:
        return push_values(s) ? end_round(s) : s->phase;
    case PHASE_REFINE:
        vertex_refine(s);
        return judge(s);
    case PHASE_DONE:
        break;
    }
    /* No test of the point can tell that a reduced cost of 1e-10 is worth a step of 1e9. A ratio test can, so
     * tight rounds go on until nothing is left but rounding. */
    if (s->tight && s->tolerance == SIMPLEX.tolerance) {
        solve_set_tolerance(s, SIMPLEX.tight_tolerance);
        s->round = 0;
        return PHASE_REFINE;
    }
    s->ending = s->is_optimal ? ENDING_CONVERGED : ENDING_STALLED;
    return PHASE_DONE;
}

MethodResult solve_begin_call(Simplex *s, Limits limits)
{
    long pivots = s->pivots;
    double work = revised_work(s);
    s->limits = (Limits){limits.iterations < LONG_MAX - pivots ? pivots + limits.iterations : LONG_MAX,
                         work + limits.work, limits.cutoff * s->scaling.cost};
    return (MethodResult){.iterations = pivots, .work = work};
}

MethodResult solve_end_call(const Simplex *s, MethodResult start)
{
    return (MethodResult){s->error ? ENDING_FAILED : s->ending, s->error, s->pivots - start.iterations,
                          revised_work(s) - start.work};
}

void solve_run_phases(Simplex *s)
{
    for (Phase next; !s->error && (next = run_phase(s)) != s->phase;)
        s->phase = next;
}

MethodResult simplex_solve(Simplex *s, Limits limits)
{
    MethodResult start = solve_begin_call(s, limits);
    s->stale_bounds |= s->has_moved;
    solve_run_phases(s);
    return solve_end_call(s, start);
}

void simplex_tighten(Simplex *s)
{
    s->tight = true;
}

bool simplex_tighten_further(Simplex *s)
{
    if (s->phase != PHASE_DONE || s->tolerance <= SIMPLEX.least_tolerance)
        return false;
    solve_set_tolerance(s, s->tolerance * SIMPLEX.tightening);
    s->round = 0;
    s->phase = PHASE_REFINE;
    return true;
}

void simplex_reject_ray(Simplex *s)
{
    s->ray.rejected = true;
}
