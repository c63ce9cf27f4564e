#include "core/ipm/arc_search.h"

#include "linalg/polynomial.h"

#include <assert.h>
#include <math.h>

enum {
    SIZE = POLYNOMIAL_MAX_DEGREE + 1,
    MAX_HALVINGS = 40
};
_Static_assert(2 * MAX_ARC_ORDER < SIZE, "a product of two arcs must fit a polynomial");

/* Section 5.6: gamma_L, nu, and the constant of Armijo's test. */
static const double GAMMA = 1e-5, NU = 1e-5, ARMIJO = 1e-4;

/* A step goes this share of the way to the edge of the neighbourhood, so that the next has room. */
static const double EDGE_SHARE = 0.99;

/* An iterate that is outside counts as this many times as far inside as the edge. */
static const double CENTRE_MARGIN = 2.0, FEASIBLE_MARGIN = 100.0;

/* Along any step, mu stays above this share of its present value, which rounding can still tell from zero. */
static const double LEAST_SHARE = 1e-12;

typedef struct {
    const Ipm *ipm;
    const Series *series;
    int order;
    double mu[SIZE];                         /* as a polynomial in alpha, of twice the order */
    double residual[SIZE];                   /* the norm of the residuals, up to its sign */
    double limit;                            /* the longest step known to stay in the neighbourhood */
    double scale[SIZE], product_scale[SIZE]; /* for bounds up to the limit */
} Search;

Neighbourhood arc_neighbourhood(const Ipm *ipm)
{
    const Progress *progress = &ipm->progress;
    double least = INFINITY;
    for (int p = 0; p < ipm->pairs; p++)
        least = smaller(ipm->at.t[p] * ipm->at.w[p], least);
    double nu = progress->residual_norm > 0.0 ? progress->mu / progress->residual_norm / FEASIBLE_MARGIN : NU;
    return (Neighbourhood){smaller(GAMMA, least / progress->mu / CENTRE_MARGIN), smaller(NU, nu)};
}

static void set_limit(Search *search, double limit)
{
    search->limit = limit;
    polynomial_scales(search->order, limit, search->scale);
    polynomial_scales(2 * search->order, limit, search->product_scale);
}

static void sum_polynomials(Search *search)
{
    const Variables *term = search->series->term;
    int pairs = search->ipm->pairs;
    for (int i = 0; i <= search->order; i++)
        for (int j = 0; j <= search->order; j++)
            search->mu[i + j] += vector_dot(pairs, term[i].t, term[j].w) / pairs;
    for (int k = 0; k <= search->order && k <= TRAJECTORY_DEGREE; k++)
        search->residual[k] = search->series->path.residual[k] * search->ipm->progress.residual_norm;
}

/* (5.6a), which also keeps the residuals from changing sign. */
static void keep_feasible(Search *search, double nu)
{
    double c[SIZE] = {0};
    int degree = 2 * search->order;
    for (int k = 0; k <= degree; k++)
        c[k] = search->mu[k] - nu * search->residual[k];
    c[0] -= LEAST_SHARE * search->mu[0];
    double limit = polynomial_first_root(degree, c, 1.0);
    const double *path = search->series->path.residual;
    set_limit(search, search->order == 1 ? smaller(-1.0 / path[1], limit) : limit);
}

/* (5.6b) for one pair. Two bounds spare most pairs the search for a root: one on t and w apart, against
 * `ceiling`, the most that gamma mu can be; and one on the polynomial itself. */
static inline void keep_centred(Search *search, int p, double gamma, double ceiling, const int order)
{
    double t[MAX_ARC_ORDER + 1], w[MAX_ARC_ORDER + 1];
    assert(order >= 1);
    for (int k = 0; k <= order; k++) {
        t[k] = search->series->term[k].t[p];
        w[k] = search->series->term[k].w[p];
    }
    double least_t = polynomial_least(order, t, search->scale),
           least_w = polynomial_least(order, w, search->scale);
    if (least_t > 0.0 && least_t * least_w >= ceiling)
        return;
    double c[SIZE] = {0};
    for (int k = 0; k <= 2 * order; k++)
        c[k] = -gamma * search->mu[k];
    for (int i = 0; i <= order; i++)
        for (int j = 0; j <= order; j++)
            c[i + j] += t[i] * w[j];
    if (!(polynomial_least(2 * order, c, search->product_scale) >= 0.0))
        set_limit(search, polynomial_first_root(2 * order, c, search->limit));
}

static void keep_all_centred(Search *search, double gamma)
{
    double negated[SIZE] = {0};
    for (int k = 0; k <= 2 * search->order; k++)
        negated[k] = -gamma * search->mu[k];
    double ceiling = -polynomial_least(2 * search->order, negated, search->product_scale);
    for (int p = 0; p < search->ipm->pairs && search->limit > 0.0; p++) {
        /* The compiler unrolls the orders of the paper's variants. */
        if (search->order == 1)
            keep_centred(search, p, gamma, ceiling, 1);
        else if (search->order == 2)
            keep_centred(search, p, gamma, ceiling, 2);
        else if (search->order == 4)
            keep_centred(search, p, gamma, ceiling, 4);
        else
            keep_centred(search, p, gamma, ceiling, search->order);
    }
}

/* Up to order 2 the exact minimiser, and above it Armijo's backtracking. */
static ArcStep lower_merit(const Search *search)
{
    int degree = 2 * search->order;
    double merit[SIZE] = {0}, descent[SIZE] = {0}, alpha = search->limit;
    for (int k = 0; k <= degree; k++) {
        merit[k] = search->ipm->pairs * search->mu[k] + search->residual[k];
        if (k > 0)
            descent[k - 1] = -k * merit[k];
    }
    if (search->order <= 2) {
        double turn = polynomial_first_root(degree - 1, descent, alpha);
        if (polynomial_value(degree, merit, turn) < polynomial_value(degree, merit, alpha))
            alpha = turn;
    }
    for (int k = 0;
         k < MAX_HALVINGS && polynomial_value(degree, merit, alpha) > merit[0] + ARMIJO * alpha * merit[1];
         k++)
        alpha /= 2.0;
    return (ArcStep){alpha, polynomial_value(degree, merit, alpha)};
}

ArcStep arc_search(const Ipm *ipm, const Series *series, int order, Neighbourhood neighbourhood)
{
    Search search = {.ipm = ipm, .series = series, .order = order};
    sum_polynomials(&search);
    keep_feasible(&search, neighbourhood.nu);
    keep_all_centred(&search, neighbourhood.gamma);
    if (search.limit < 1.0)
        search.limit *= larger(EDGE_SHARE, search.limit);
    return lower_merit(&search);
}
