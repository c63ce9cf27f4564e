/* All that runs on several threads. `make test-threads` puts this suite under ThreadSanitizer. */
#include "linalg/system/blas.h"
#include "tests/support/library.h"
#include "tests/support/problems.h"
#include "tests/support/systems.h"
#include "tests/unit/suites.h"

#include <cblas.h>
#include <pthread.h>
#include <string.h>

/* Two threads that share a buffer of OpenBLAS get parts of each other's products. */
static void multiply_often(void *context, int member)
{
    enum {
        N = 8
    };
    int *wrong = context;
    double a[N * N], product[N * N];
    vector_fill(N * N, a, member + 1.0);
    for (int k = 0; k < 100000; k++) {
        BLAS_CALL(
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, N, N, N, 1.0, a, N, a, N, 0.0, product, N));
        wrong[member] += product[0] != N * a[0] * a[0] || product[N * N - 1] != product[0];
    }
}

START_TEST(threads_call_blas_side_by_side)
{
    Team *team;
    int wrong[2] = {0};
    ck_assert(!blas_reserve(2) && !team_new(2, &team) && team_start(team, 2) == 2);
    team_run(team, 2, multiply_often, wrong);
    team_free(team);
    ck_assert_int_eq(wrong[0] + wrong[1], 0);
}
END_TEST

START_TEST(a_large_factor_is_the_same_on_any_number_of_threads)
{
    /* A dense block for BLAS, a grid whose solves two threads share, and many small ragged panels. */
    System system = _i == 0   ? system_dominant(1, 2600, 8)
                    : _i == 1 ? system_bordered(1, 14400, 2, 120, 120)
                              : system_saddle(1, 1200, 2400);
    size_t bytes = system.upper.cols * sizeof(double);
    LdlSize size;
    double *one = system_solve_on(&system, 1, &size);
    ck_assert(size.supernodal);
    ck_assert_double_le(system_backward_error(&system, one), 1e-11);
    ck_assert_mem_eq(one, system_solve_on(&system, 3, &size), bytes);
    /* More threads than OpenBLAS has buffers. */
    ck_assert(!blas_reserve(64));
    ck_assert_mem_eq(one, system_solve_on(&system, 64, &size), bytes);
    system_free(&system);
}
END_TEST

static void count_member(void *context, int member)
{
    ((int *)context)[member]++;
}

START_TEST(one_team_serves_work_of_any_width)
{
    Team *team;
    int calls[4] = {0};
    ck_assert(!team_new(3, &team));
    ck_assert_int_eq(team_start(team, 2), 2);
    team_run(team, 2, count_member, calls);
    ck_assert_int_eq(team_start(team, 8), 3);
    team_run(team, 3, count_member, calls);
    team_run(team, 2, count_member, calls);
    team_run(team, 1, count_member, calls);
    team_free(team);
    ck_assert(memcmp(calls, (int[]){4, 3, 1, 0}, sizeof calls) == 0);
}
END_TEST

typedef struct {
    cqp_solver *solver;
    pthread_t thread;
    bool asked_elsewhere; /* the cancel callback ran on another thread than the solve */
} Job;

static int note_thread(void *context)
{
    Job *job = context;
    job->asked_elsewhere |= !pthread_equal(pthread_self(), job->thread);
    return 0;
}

static void *run_job(void *context)
{
    Job *job = context;
    job->thread = pthread_self();
    cqp_solve(job->solver);
    return NULL;
}

/* METIS and threads of their own; or LAPACK, for a dense method. */
START_TEST(solvers_side_by_side_give_what_each_gives_alone)
{
    Problem problem = _i ? cube_problem(5) : cube_problem(18);
    Job jobs[3];
    Notes notes;
    for (int k = 0; k < 3; k++) {
        jobs[k] = (Job){.solver = library_load(&problem, k == 0 ? &notes : NULL)};
        ck_assert(!cqp_set_option(jobs[k].solver, "method", _i ? "newton-barrier" : "pc") &&
                  !cqp_set_number(jobs[k].solver, "threads", 2) &&
                  !cqp_set_cancel(jobs[k].solver, note_thread, &jobs[k]));
    }
    run_job(&jobs[0]);
    ck_assert(_i || notes_hold(&notes, "METIS order"));
    const cqp_result *alone = cqp_get_result(jobs[0].solver);
    library_expect_optimal(&problem, alone);
    pthread_t threads[2];
    for (int k = 0; k < 2; k++)
        ck_assert(!pthread_create(&threads[k], NULL, run_job, &jobs[k + 1]));
    for (int k = 0; k < 2; k++) {
        ck_assert(!pthread_join(threads[k], NULL) && !jobs[k + 1].asked_elsewhere);
        ck_assert_mem_eq(cqp_get_result(jobs[k + 1].solver)->x, alone->x, problem.n * sizeof(double));
    }
    for (int k = 0; k < 3; k++)
        cqp_free(jobs[k].solver);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(threads)
{
    tcase_add_loop_test(tests, solvers_side_by_side_give_what_each_gives_alone, 0, 2);
    tcase_add_test(tests, threads_call_blas_side_by_side);
    tcase_add_loop_test(tests, a_large_factor_is_the_same_on_any_number_of_threads, 0, 3);
    tcase_add_test(tests, one_team_serves_work_of_any_width);
}
