/* minimise c'x  subject to  Ax >= b,  0 <= x <= 1,  where every other row is an equation. A and c are uniform
 * on [-1, 1), and b = A u for a u that is uniform on [0, 1). */
#include "scripts/generate/families.h"

#include "linalg/random.h"
#include "linalg/vector.h"

#include <math.h>

enum {
    COLUMN_ENTRIES = 5 /* one in each such part of the rows */
};

Error family_random(const Member *member, Problem *problem)
{
    Random random = {(uint64_t)member->seed};
    long m = member->m, n = member->n;
    Error error = problem_init(problem, member->m, member->n, COLUMN_ENTRIES * n, 0);
    if (error)
        return error;
    vector_fill(problem->m, problem->row_lo, 0.0);
    for (Index j = 0; j < n; j++) {
        double u = random_between(&random, 0.0, 1.0);
        problem->c[j] = random_between(&random, -1.0, 1.0);
        for (int part = 0; part < COLUMN_ENTRIES; part++) {
            Index begin = (Index)(part * m / COLUMN_ENTRIES), end = (Index)((part + 1) * m / COLUMN_ENTRIES);
            if (begin == end)
                continue;
            Index i = begin + random_below(&random, end - begin);
            double value = random_between(&random, -1.0, 1.0);
            sparse_append_entry(&problem->a, j, i, value);
            problem->row_lo[i] += value * u;
        }
    }
    for (Index i = 0; i < m; i++)
        problem->row_up[i] = i % 2 ? INFINITY : problem->row_lo[i];
    vector_fill(problem->n, problem->col_lo, 0.0);
    vector_fill(problem->n, problem->col_up, 1.0);
    return ERROR_NONE;
}
