/* minimise x'Qx/2 - sum (j / n) x_j  subject to  x_i + x_(m+i) >= 1,  0 <= x <= 2,  with m = n / 2 and
 * j counted from one. Q has -1 beside its diagonal, which holds +2, or -2 in the first m places. */
#include "scripts/generate/families.h"

#include "linalg/vector.h"

static Error build_band(int n, double first_diagonal, Problem *problem)
{
    int m = n / 2;
    Error error = problem_init(problem, m, n, n, 3L * n);
    if (error)
        return error;
    Sparse *a = &problem->a, *q = &problem->q;
    for (int j = 0; j < n; j++) {
        a->start[j + 1] = a->start[j];
        if (j < 2 * m)
            sparse_append_entry(a, j, j % m, 1.0);
        q->start[j + 1] = q->start[j];
        if (j > 0)
            sparse_append_entry(q, j, j - 1, -1.0);
        sparse_append_entry(q, j, j, j < m ? first_diagonal : 2.0);
        if (j < n - 1)
            sparse_append_entry(q, j, j + 1, -1.0);
        problem->c[j] = -(j + 1.0) / n;
    }
    vector_fill(m, problem->row_lo, 1.0);
    vector_fill(n, problem->col_lo, 0.0);
    vector_fill(n, problem->col_up, 2.0);
    return ERROR_NONE;
}

Error family_qpband(const Member *member, Problem *problem)
{
    return build_band(member->n, 2.0, problem);
}

Error family_qpnband(const Member *member, Problem *problem)
{
    return build_band(member->n, -2.0, problem);
}
