/* The diagonal preconditioner of PDHG. With a primal weight w, the steps are
 *
 *     1 / tau[j] = w norm / col[j] + curvature[j],      sigma[i] = w row[i] / norm.
 *
 * That is the paper's method on the matrix diag(row)^1/2 A diag(col)^1/2, which is never formed. */
#ifndef CQP_CORE_METHODS_PDHG_METRIC_H
#define CQP_CORE_METHODS_PDHG_METRIC_H

#include "core/model/problem.h"
#include "linalg/lines.h"

typedef struct {
    Lines cols, rows, q; /* of A, and of Q; q.count is 0 for an LP */
    double *col, *row;   /* [n], [m] */
    double *curvature;   /* [n] a diagonal that Q does not exceed */
    double norm;         /* estimates that of the scaled matrix, which is at most METRIC_SAFE_NORM */
} Metric;

#define METRIC_SAFE_NORM 1.002

/* Takes its arrays from the arena. */
Error metric_init(Metric *metric, const Problem *problem, Team *team, Arena *arena);

/* |c| / |sides|, as scaled. */
double metric_first_weight(const Metric *metric, const Problem *problem);

#endif
