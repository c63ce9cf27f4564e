#include "linalg/dense/indefinite.h"

#include "linalg/dense/lapack.h"

#include <math.h>

Indefinite indefinite_new(Arena *arena, int n)
{
    int work_size = LAPACK_WORK_COLUMNS * (n + 1);
    return (Indefinite){
        .pivots = arena_ints(arena, n), .work = arena_doubles(arena, work_size), .work_size = work_size};
}

Error indefinite_factor(Indefinite *indefinite, Dense a)
{
    int info = 0;
    dsytrf_("L", &a.rows, a.value, &a.stride, indefinite->pivots, indefinite->work, &indefinite->work_size,
            &info, 1);
    indefinite->factor = a;
    indefinite->negative = 0;
    for (int j = 0; j < a.rows; j++) {
        double pivot = *dense_at(a, j, j);
        if (!isfinite(pivot))
            return ERROR_PIVOT;
        /* A block of order two has one eigenvalue of each sign. */
        bool block = indefinite->pivots[j] < 0;
        indefinite->negative += block || pivot < 0.0;
        j += block;
    }
    return info == 0 ? ERROR_NONE : ERROR_PIVOT;
}

void indefinite_solve(const Indefinite *indefinite, double *v)
{
    Dense a = indefinite->factor;
    int one = 1, info = 0;
    dsytrs_("L", &a.rows, &one, a.value, &a.stride, indefinite->pivots, v, &a.stride, &info, 1);
}
