/* cqp-factor-rate MODEL: the rate of the factorization on one and two threads, beside that of dgemm. */
#include "cli/inspect.h"
#include "core/kkt/kkt.h"
#include "linalg/dense/dense.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ORDER = 3000,
    REPEATS = 5
};

/* In GFlop/s; NaN on failure. */
static double dgemm_rate(void)
{
    Arena arena = {0};
    Dense a = dense_new(&arena, ORDER, ORDER), c = dense_new(&arena, ORDER, ORDER);
    double best = NAN;
    for (int k = 0; k < REPEATS && !arena.failed; k++) {
        dense_fill(a, 0.5);
        double began = deadline_clock();
        dense_product(c, 1.0, a, DENSE_PLAIN, a, DENSE_TRANSPOSED, 0.0);
        best = fmax(2e-9 * ORDER * ORDER * ORDER / (deadline_clock() - began), best);
    }
    arena_free(&arena);
    return best;
}

static double factor_rate(const Problem *problem, int threads)
{
    Resources resources = {0};
    team_new(threads, &resources.team);
    double *ones = vector_new(problem->n + problem->m, 1.0), best = NAN;
    Kkt *kkt = NULL;
    Error error = ones ? kkt_new(&problem->a, &problem->q, KKT_AUTO, resources, &kkt) : ERROR_MEMORY;
    for (int k = 0; k < REPEATS && !error; k++) {
        double began = deadline_clock();
        error = kkt_factor(kkt, ones, ones, &KKT_QUASI_DEFINITE);
        best = fmax(1e-9 * kkt_size(kkt)->ldl.flops / (deadline_clock() - began), best);
    }
    kkt_free(kkt);
    team_free(resources.team);
    free(ones);
    return error ? NAN : best;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: cqp-factor-rate MODEL\n", stderr);
        return EXIT_FAILURE;
    }
    Model model;
    int code = inspect_read(argv[1], (ReadOptions){0}, false, &model);
    if (code == 0) {
        double dgemm = dgemm_rate(), one = factor_rate(&model.problem, 1),
               two = factor_rate(&model.problem, 2);
        printf("dgemm %.1f GFlop/s; one thread %.1f (%.0f%% of dgemm); two threads %.2f times as fast\n",
               dgemm, one, 100.0 * one / dgemm, two / one);
    }
    model_free(&model);
    return code;
}
