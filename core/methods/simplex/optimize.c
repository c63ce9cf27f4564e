#include "core/methods/simplex/optimize.h"

#include "core/methods/simplex/dual.h"
#include "core/methods/simplex/primal.h"
#include "core/methods/simplex/pushes.h"
#include "core/methods/simplex/vertex.h"

static const double FINAL_TOLERANCE = 1e-13;

enum {
    MAX_ROUNDS = 12
};

static bool is_primal_feasible(const Tableau *t)
{
    return t->error || tableau_primal_infeasibility(t) <= t->primal_tol;
}

static bool is_dual_feasible(const Tableau *t)
{
    return t->error || tableau_dual_infeasibility(t) <= t->dual_tol;
}

/* Below the usual tolerance, only refined reduced costs can be told from rounding. */
static void run_round(Progress *progress, bool cold)
{
    Tableau *t = progress->tableau;
    long before = progress->pivots;
    if (cold || !is_primal_feasible(t)) {
        dual_simplex(progress, cold);
        if (progress_is_over(progress))
            return;
        tableau_restore_costs(t);
        if (t->tolerance < SIMPLEX_TOLERANCE)
            vertex_refine(t);
    }
    long between = progress->pivots;
    if (!is_dual_feasible(t))
        primal_simplex(progress);
    push_values(progress);
    if (progress_is_over(progress))
        return;
    if (t->costs_changed || progress->pivots > between)
        tableau_restore_costs(t);
    if (t->bounds_changed || progress->pivots > before)
        tableau_restore_bounds(t);
}

void optimize(Progress *progress, bool cold)
{
    for (int round = 0; round < MAX_ROUNDS && !progress_is_over(progress); round++) {
        long before = progress->pivots;
        run_round(progress, cold && round == 0);
        if (progress->pivots == before ||
            (is_primal_feasible(progress->tableau) && is_dual_feasible(progress->tableau)))
            break;
    }
}

/* The verifier cannot tell that a reduced cost of 1e-10 is worth a step of 1e9. The tableau can, so it goes
 * on until nothing is left but rounding. */
void optimize_and_offer(Progress *progress)
{
    Tableau *t = progress->tableau;
    bool stuck = false;
    for (int round = 0; !progress_is_over(progress); round++) {
        progress_log(progress);
        tableau_set_tolerance(t, FINAL_TOLERANCE);
        if (vertex_offer_if(t, stuck || round == MAX_ROUNDS))
            return;
        long before = progress->pivots;
        run_round(progress, false);
        stuck = progress->pivots == before;
    }
}
