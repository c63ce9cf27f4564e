#include "core/methods/ipm/series.h"

#include "core/methods/ipm/newton.h"

/* Where the switching trajectory turns quadratic. */
static const double SWITCH_MU = 1e-4;

Path path_of(Trajectory trajectory, double sigma, double mu)
{
    double s = smaller(mu, 1.0); /* sigma mu of (4.5) and (4.7), for sigma = min(1, 1 / mu) */
    if (trajectory == TRAJECTORY_PSSZ_SWITCH)
        trajectory = mu < SWITCH_MU ? TRAJECTORY_PSSZ_QUADRATIC : TRAJECTORY_PSSZ_LINEAR;
    switch (trajectory) {
    case TRAJECTORY_LINEAR:
        return (Path){{1, -1}, {1, -1}, {0, sigma}};
    case TRAJECTORY_QUADRATIC:
        return (Path){{1, -2, 1}, {1, -2, 1}, {0, 2 * sigma, -sigma}};
    case TRAJECTORY_MIXED:
        return (Path){{1, -1}, {1, -2, 1}, {0, 2 * sigma, -sigma}};
    case TRAJECTORY_PSSZ_LINEAR:
        return (Path){{1, -1}, {1, -1 - s, s}, {0, s, -s}};
    default:
        return (Path){{1, -2, 1}, {1, -2 - s, 1 + 2 * s, -s}, {0, s, -2 * s, s}};
    }
}

Series series_new(Ipm *ipm, int order)
{
    Series series = {.order = order, .term = {ipm->at}};
    for (int k = 1; k <= order; k++)
        series.term[k] = ipm_variables(ipm);
    return series;
}

bool series_compute(Series *series, Ipm *ipm, Path path, double *restrict r)
{
    const Variables *term = series->term;
    bool sound = true;
    series->path = path;
    for (int k = 1; k <= series->order; k++) {
        bool given = k <= TRAJECTORY_DEGREE;
        double own = given ? path.own[k] : 0.0, mean = given ? path.mean[k] * ipm->progress.mu : 0.0;
        double share = given ? -path.residual[k] : 0.0;
        for (int p = 0; p < ipm->pairs; p++)
            r[p] = own * term[0].t[p] * term[0].w[p] + mean;
        for (Index j = 1; j < k; j++)
            for (int p = 0; p < ipm->pairs; p++)
                r[p] -= term[j].t[p] * term[k - j].w[p];
        newton_solve(ipm, share, r, &series->term[k]);
        sound &= newton_refine(ipm, share, r, &series->term[k]) || k > 1;
    }
    for (Index i = 0; i <= series->order; i++)
        for (Index j = 0; j <= series->order; j++)
            series->mean_product[i][j] = vector_dot(ipm->pairs, term[i].t, term[j].w) / ipm->pairs;
    return sound;
}

void series_move(const Series *series, const Ipm *ipm, int order, double alpha, Variables *d)
{
    double *restrict move = d->x;
    for (Index i = 0; i < ipm_length(ipm); i++)
        move[i] = series->term[order].x[i] * alpha;
    for (int k = order - 1; k >= 1; k--)
        for (Index i = 0; i < ipm_length(ipm); i++)
            move[i] = (move[i] + series->term[k].x[i]) * alpha;
}
