#include "linalg/dense/qr.h"

#include "linalg/dense/lapack.h"

#include <math.h>

static int reflector_count(Dense a)
{
    return a.rows < a.cols ? a.rows : a.cols;
}

Qr qr_new(Arena *arena, int rows, int cols)
{
    int work_size = LAPACK_WORK_COLUMNS * ((rows > cols ? rows : cols) + 1);
    return (Qr){.order = arena_ints(arena, cols),
                .tau = arena_doubles(arena, cols),
                .work = arena_doubles(arena, work_size),
                .work_size = work_size};
}

int qr_factor(Qr *qr, Dense a, double tolerance)
{
    int info = 0, rank = 0;
    qr->factor = a;
    for (int j = 0; j < a.cols; j++)
        qr->order[j] = 0;
    BLAS_CALL(
        dgeqp3_(&a.rows, &a.cols, a.value, &a.stride, qr->order, qr->tau, qr->work, &qr->work_size, &info));
    for (int j = 0; j < a.cols; j++)
        qr->order[j]--;
    while (rank < reflector_count(a) && fabs(*dense_at(a, rank, rank)) > tolerance * fabs(a.value[0]))
        rank++;
    return rank;
}

void qr_orthogonal(const Qr *qr, Dense q)
{
    int count = reflector_count(qr->factor), info = 0;
    dense_copy(q, dense_block(qr->factor, 0, 0, q.rows, count));
    BLAS_CALL(
        dorgqr_(&q.rows, &q.cols, &count, q.value, &q.stride, qr->tau, qr->work, &qr->work_size, &info));
}
