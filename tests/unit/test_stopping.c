/* Each long step of a solve heeds a signal. Here it has come before the step begins. */
#include "cli/isolate.h"
#include "core/prepare/presolve.h"
#include "core/prepare/scaling.h"
#include "linalg/ldl/supernodal.h"
#include "linalg/lu/lu.h"
#include "linalg/order/dissection.h"
#include "linalg/order/ordering.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static bool answer(void *context)
{
    return context != NULL;
}

static const Deadline STOPPED = {INFINITY, answer, "stop", isolate_in_child};
static const Deadline INTERRUPTIBLE = {INFINITY, answer, NULL, isolate_in_child};

enum {
    N = 3000,
    BAND = 300 /* enough work for a greedy order to look at the deadline */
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

static bool count_call(void *context)
{
    int *calls = context;
    calls[0]++;
    calls[1]++;
    return true;
}

static bool never_end(void *context)
{
    while (pause() < 0)
        continue;
    return context != NULL;
}

START_TEST(only_the_program_gives_long_work_a_process)
{
    int calls[2] = {0};
    Isolated job = {count_call, calls, {{calls, sizeof *calls}}};
    ck_assert(!isolate_run(&job, INFINITY, &(Deadline){.end = INFINITY}) && calls[0] == 1 && calls[1] == 1);
    ck_assert(!isolate_run(&job, 0.1, &INTERRUPTIBLE) && calls[0] == 2 && calls[1] == 2);
    ck_assert(!isolate_run(&job, 1.0, &INTERRUPTIBLE) && calls[0] == 3 && calls[1] == 2);
    job.work = never_end;
    ck_assert_int_eq(isolate_run(&job, 1.0, &STOPPED), ERROR_STOPPED);
}
END_TEST

START_TEST(ordering_and_analysis_stop_and_give_the_same_in_a_process)
{
    Arena arena = {0};
    Sparse upper = band_pattern(&arena);
    Ordering ordering;
    ck_assert_int_eq(ordering_find(&ordering, &upper, (Resources){.deadline = &STOPPED}), ERROR_STOPPED);
    ordering_free(&ordering);
    ck_assert(!ordering_find(&ordering, &upper, (Resources){0}));
    int here[N], there[N];
    ck_assert_int_eq(dissection_find(&ordering.graph, (Resources){.deadline = &STOPPED}, here),
                     ERROR_STOPPED);
    ck_assert(!dissection_find(&ordering.graph, (Resources){0}, here) &&
              !dissection_find(&ordering.graph, (Resources){.deadline = &INTERRUPTIBLE}, there));
    ck_assert_mem_eq(here, there, sizeof here);
    Supernodes supernodes;
    ck_assert_int_eq(supernodes_find(&upper, ordering.order, &STOPPED, &arena, &supernodes), ERROR_STOPPED);
    ck_assert(!supernodes_find(&upper, ordering.order, &INTERRUPTIBLE, &arena, &supernodes));
    Supernodal *factor;
    ck_assert_int_eq(
        supernodal_new(&supernodes, &upper, 1, (Resources){.deadline = &STOPPED}, &arena, &factor),
        ERROR_STOPPED);
    ordering_free(&ordering);
    arena_free(&arena);
}
END_TEST

START_TEST(presolve_scaling_and_lu_stop)
{
    Problem problem = problem_from_dense(
        &(DenseProblem){.m = 2, .n = 2, .a = (double[]){1e3, 2e3, 3e3, 1e3}, .c = (double[]){1, 1}});
    Problem reduced;
    Presolve *presolve;
    ck_assert_int_eq(presolve_run(&problem, NULL, &STOPPED, &presolve, &reduced), ERROR_STOPPED);
    Lu lu;
    ck_assert(!lu_init(&lu, &problem.a, &STOPPED));
    ck_assert_int_eq(lu_factor(&lu, 2, (int[]){0, 1}, 0.0), ERROR_STOPPED);
    lu_free(&lu);
    Scaling scaling;
    ck_assert(!scaling_init(&scaling, 2, 2) && !scaling_choose(&scaling, &problem, &STOPPED));
    ck_assert(problem.a.value[0] == 1e3);
    ck_assert(!scaling_choose(&scaling, &problem, &INTERRUPTIBLE) &&
              problem.a.value[0] * scaling.row[0] * scaling.col[0] < 2.0);
    scaling_free(&scaling);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(stopping)
{
    tcase_add_test(tests, only_the_program_gives_long_work_a_process);
    tcase_add_test(tests, ordering_and_analysis_stop_and_give_the_same_in_a_process);
    tcase_add_test(tests, presolve_scaling_and_lu_stop);
}
