#include "core/methods/pdhg/restart.h"

#include <math.h>

/* An epoch ends once its error has fallen to SUFFICIENT of the first, or to NECESSARY and rises, or once it
 * has LONGEST_SHARE of all steps. */
static const double SUFFICIENT = 0.2;
static const double NECESSARY = 0.5;
static const double LONGEST_SHARE = 0.36;

/* With  e = log (dual distance / (weight * primal distance)),  the controller sets
 *     integral = MEMORY * integral + e,    log weight += PROPORTIONAL * e + INTEGRAL * integral. */
static const double PROPORTIONAL = 0.99;
static const double INTEGRAL = 0.01;
static const double MEMORY = 0.3;

/* The distances say nothing once one residual is this far ahead of the other. */
static const double MAX_LEAD = 1e8;

Restarts restarts_begin(double weight)
{
    return (Restarts){.best_weight = weight, .best_balance = INFINITY};
}

bool restart_is_due(Restarts *restarts, const Halpern *halpern, double error, long total)
{
    double before = restarts->last_error;
    restarts->last_error = error;
    if (halpern->steps == 1) {
        restarts->first_error = error;
        return false;
    }
    return error <= SUFFICIENT * restarts->first_error ||
           (error <= NECESSARY * restarts->first_error && error > before) ||
           (double)halpern->steps >= LONGEST_SHARE * (double)total;
}

double restart_weight(Restarts *restarts, const Halpern *halpern, const PointReview *review)
{
    double imbalance = log(review->dual_distance / review->primal_distance / halpern->weight);
    double balance = fabs(log(review->relative.dual / review->relative.primal));
    if (!isfinite(imbalance) || !(balance < log(MAX_LEAD))) {
        restarts->integral = 0.0;
        return restarts->best_weight;
    }
    restarts->integral = MEMORY * restarts->integral + imbalance;
    double weight = halpern->weight * exp(PROPORTIONAL * imbalance + INTEGRAL * restarts->integral);
    if (balance < restarts->best_balance) {
        restarts->best_balance = balance;
        restarts->best_weight = weight;
    }
    return weight;
}
