/* Each long step of a solve heeds a signal. Here it has come before the step begins. */
#include "core/prepare/presolve.h"
#include "core/prepare/scaling.h"
#include "linalg/ldl/panels.h"
#include "linalg/lu/lu.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <stdlib.h>

static bool answer(void *context)
{
    return context != NULL;
}

static const Deadline STOPPED = {.end = INFINITY, .cancelled = answer};
static const Deadline INTERRUPTIBLE = {.end = INFINITY, .cancelled = answer, .context = "stop"};

enum {
    N = 7000,
    BAND = 1800 /* over ten million entries: enough for AMD and the analysis to get a process */
};

static Sparse band_pattern(Arena *arena)
{
    Sparse upper = {.rows = N,
                    .cols = N,
                    .start = arena_ints(arena, N + 1),
                    .index = arena_unset(arena, (size_t)N * BAND, sizeof(int))};
    ck_assert(!arena->failed);
    for (int j = 0; j < N; j++) {
        upper.start[j + 1] = upper.start[j];
        for (int i = j < BAND ? 0 : j - BAND + 1; i <= j; i++)
            upper.index[upper.start[j + 1]++] = i;
    }
    return upper;
}

START_TEST(ordering_and_analysis_stop_and_give_the_same_in_a_process)
{
    Arena arena = {0};
    Sparse upper = band_pattern(&arena);
    int order[N];
    Fill fill;
    ck_assert_int_eq(ordering_amd(&upper, &STOPPED, order, &fill), ERROR_STOPPED);
    for (int k = 0; k < N; k++)
        order[k] = k;
    Supernodes here, there;
    ck_assert_int_eq(supernodes_find(&upper, order, &STOPPED, &there), ERROR_STOPPED);
    ck_assert(!supernodes_find(&upper, order, NULL, &here) &&
              !supernodes_find(&upper, order, &INTERRUPTIBLE, &there));
    ck_assert(here.count > 1 && here.count == there.count && here.fill.flops == there.fill.flops);
    ck_assert_mem_eq(here.order, there.order, sizeof order);
    ck_assert_mem_eq(here.first, there.first, (here.count + 1) * sizeof(int));
    ck_assert_mem_eq(here.rows, there.rows, here.row_start[here.count] * sizeof(int));
    Panels panels;
    ck_assert_int_eq(panels_plan(&panels, &here, &upper, &STOPPED, &arena), ERROR_STOPPED);
    supernodes_free(&here);
    supernodes_free(&there);
    arena_free(&arena);
}
END_TEST

START_TEST(presolve_scaling_and_lu_stop)
{
    Problem problem = problem_from_dense(
        &(DenseProblem){.m = 2, .n = 2, .a = (double[]){1e3, 2e3, 3e3, 1e3}, .c = (double[]){1, 1}});
    Problem reduced;
    Presolve *presolve;
    ck_assert_int_eq(presolve_run(&problem, &STOPPED, &presolve, &reduced), ERROR_STOPPED);
    Lu lu;
    ck_assert(!lu_init(&lu, &problem.a, &STOPPED));
    lu_clear(&lu);
    ck_assert_int_eq(lu_add_columns(&lu, 2, (int[]){0, 1}, 0.0), ERROR_STOPPED);
    lu_free(&lu);
    Scaling scaling;
    ck_assert(!scaling_init(&scaling, 2, 2) && !scaling_equilibrate(&scaling, &problem, &STOPPED));
    ck_assert(problem.a.value[0] == 1e3);
    ck_assert(!scaling_equilibrate(&scaling, &problem, &INTERRUPTIBLE) && problem.a.value[0] < 2.0);
    scaling_free(&scaling);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(stopping)
{
    tcase_add_test(tests, ordering_and_analysis_stop_and_give_the_same_in_a_process);
    tcase_add_test(tests, presolve_scaling_and_lu_stop);
}
