/* All that runs on several threads. `make test-threads` puts this suite under ThreadSanitizer. */
#include "core/driver/integer.h"
#include "io/model/read.h"
#include "linalg/random.h"
#include "linalg/system/blas.h"
#include "linalg/tally.h"
#include "tests/support/enumeration.h"
#include "tests/support/files.h"
#include "tests/support/library.h"
#include "tests/support/problems.h"
#include "tests/support/systems.h"
#include "tests/unit/suites.h"

#include <cblas.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

typedef struct {
    double entry;
    int wrong;
} Multiplier;

/* Two threads that share a buffer of OpenBLAS get parts of each other's products. */
static void *multiply_often(void *context)
{
    enum {
        N = 8
    };
    Multiplier *own = context;
    double a[N * N], product[N * N];
    vector_fill(N * N, a, own->entry);
    for (int k = 0; k < 100000; k++) {
        BLAS_CALL(
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, N, N, N, 1.0, a, N, a, N, 0.0, product, N));
        own->wrong += product[0] != N * a[0] * a[0] || product[N * N - 1] != product[0];
    }
    return NULL;
}

START_TEST(threads_call_blas_side_by_side)
{
    Multiplier first = {1.0, 0}, second = {2.0, 0};
    pthread_t thread;
    ck_assert(!blas_reserve() && !pthread_create(&thread, NULL, multiply_often, &second));
    multiply_often(&first);
    ck_assert(!pthread_join(thread, NULL));
    ck_assert_int_eq(first.wrong + second.wrong, 0);
}
END_TEST

START_TEST(a_large_factor_is_the_same_on_any_number_of_threads)
{
    /* A dense block, a grid whose solves threads share, and many small ragged panels. */
    System system = _i == 0   ? system_dominant(1, 2600, 8)
                    : _i == 1 ? system_bordered(1, 14400, 2, 120, 120)
                              : system_saddle(1, 1200, 2400);
    size_t bytes = system.upper.cols * sizeof(double);
    LdlSize size;
    double *one = system_solve_on(&system, 1, &size);
    ck_assert(size.supernodal);
    ck_assert_double_le(system_backward_error(&system, one), 1e-11);
    ck_assert_mem_eq(one, system_solve_on(&system, 3, &size), bytes);
    ck_assert_mem_eq(one, system_solve_on(&system, 64, &size), bytes);
    system_free(&system);
}
END_TEST

enum {
    PIECES = 1000
};

typedef struct {
    Team *team;
    int calls[PIECES];
} Counts;

static void count_call(void *context, int piece)
{
    ((int *)context)[piece]++;
}

static void count_from_within(void *context, int piece)
{
    Counts *counts = context;
    team_share(counts->team, 2, count_call, counts->calls + 2 * piece);
}

START_TEST(a_team_does_each_piece_once)
{
    Counts counts = {0};
    ck_assert(!team_new(3, &counts.team));
    ck_assert_int_eq(team_start(counts.team, 2), 2);
    ck_assert_int_eq(team_start(counts.team, 8), 3);
    for (int pieces = 0; pieces <= PIECES; pieces++)
        team_share(counts.team, pieces, count_call, counts.calls);
    team_share(counts.team, PIECES / 2, count_from_within, &counts);
    team_free(counts.team);
    for (int piece = 0; piece < PIECES; piece++)
        ck_assert_int_eq(counts.calls[piece], PIECES - piece + 1);
}
END_TEST

static void add_term(void *context, Index block, Tally *tally)
{
    (void)context;
    tally->sum[1] += 1.0 / (block + 1.0);
    tally_raise(tally, 2, block % 77);
}

START_TEST(a_tally_rounds_the_same_on_any_team)
{
    Team *team;
    ck_assert(!team_new(2 + _i, &team));
    Tally alone = tally_blocks(NULL, PIECES, add_term, NULL),
          shared = tally_blocks(team, PIECES, add_term, NULL);
    team_free(team);
    ck_assert_mem_eq(&alone, &shared, sizeof alone);
    ck_assert_double_eq_tol(alone.sum[1], 7.485470860550345, 1e-13);
    ck_assert_double_eq(alone.most[2], 76.0);
}
END_TEST

START_TEST(a_solve_is_the_same_on_any_number_of_threads)
{
    Problem problem;
    plant_optimal(_i, &(Shape){.m = 300, .n = 12000, .column_entries = 5, .q_rank = _i % 2 * 100}, &problem,
                  NULL);
    cqp_solver *solver[2];
    for (int k = 0; k < 2; k++) {
        solver[k] = library_load(&problem, NULL);
        ck_assert(!cqp_set_option(solver[k], "method", _i < 2 ? "pc" : "pdhg") &&
                  !cqp_set_number(solver[k], "threads", 1 + 2 * k) &&
                  !cqp_set_number(solver[k], "max-iter", _i < 2 ? 2 : 140));
        cqp_solve(solver[k]);
    }
    const cqp_result *one = cqp_get_result(solver[0]), *three = cqp_get_result(solver[1]);
    ck_assert_int_eq(one->status, CQP_ITERATION_LIMIT);
    ck_assert_mem_eq(one->x, three->x, problem.n * sizeof(double));
    ck_assert_mem_eq(one->y, three->y, problem.m * sizeof(double));
    cqp_free(solver[0]);
    cqp_free(solver[1]);
    problem_free(&problem);
}
END_TEST

/* On several threads it runs ahead while the system is analysed. */
START_TEST(the_simplex_trial_ends_alike_on_any_number_of_threads)
{
    Problem problem;
    plant_optimal(_i, &(Shape){.m = 2000, .n = 30000, .column_entries = 3}, &problem, NULL);
    Settings settings = settings_default();
    settings.max_iterations = 0;
    settings.presolve = false;
    Team *team;
    Solution alone, shared;
    ck_assert(!team_new(2, &team));
    solve(&(SolveRequest){&problem, &settings, .resources = {0}}, &alone);
    solve(&(SolveRequest){&problem, &settings, .resources = {.team = team}}, &shared);
    ck_assert(strcmp(alone.steps[0].name, "simplex") == 0 && alone.analyses == 1);
    ck_assert_double_gt(alone.steps[0].result.work, 0.0);
    ck_assert_double_eq(alone.steps[0].result.work, shared.steps[0].result.work);
    solution_free(&alone);
    solution_free(&shared);
    team_free(team);
    problem_free(&problem);
}
END_TEST

/* The file is whole, or cut off, or must be read again since it is not in the format that is tried first. */
START_TEST(a_packed_file_reads_the_same_while_another_thread_unpacks_it)
{
    char folder[] = "/tmp/cqp-test-XXXXXX", path[64];
    ck_assert(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/model.mps.gz", folder);
    gzFile file = gzopen(path, "w");
    Random random = {1};
    gzputs(file, "ROWS\n N  C\n L  R\nCOLUMNS\n");
    for (int j = 0; j < 30000; j++)
        gzprintf(file, "    X%c%-8dR         %.7f\n", _i == 2 && j == 9000 ? ' ' : '_', j,
                 random_between(&random, 1.0, 2.0));
    gzputs(file, "ENDATA\n");
    struct stat status;
    ck_assert(gzclose(file) == Z_OK && stat(path, &status) == 0 &&
              truncate(path, status.st_size - (_i == 1) * 999L) == 0);
    Model model[2];
    Said said[2];
    Team *team;
    ck_assert(!team_new(2, &team));
    for (int k = 0; k < 2; k++) {
        Diagnostics diagnostics = said_diagnostics(&said[k]);
        ck_assert_int_eq(model_read(path, &(ReadOptions){.team = k ? team : NULL}, &diagnostics, &model[k]),
                         _i == 1 ? ERROR_INPUT : ERROR_NONE);
    }
    ck_assert_str_eq(said[0].text, said[1].text);
    ck_assert(_i == 1 ? strstr(said[1].text, "cut off") && said[1].errors == 1
                      : model[1].problem.n == 30000 && models_equal(&model[0], &model[1]));
    model_free(&model[0]);
    model_free(&model[1]);
    team_free(team);
    ck_assert(unlink(path) == 0 && rmdir(folder) == 0);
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
    ck_assert(_i || notes_hold(&notes, "section order"));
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

static Solution search_on(const Model *model, int threads)
{
    Settings settings = settings_default();
    Resources resources = {0};
    Solution solution;
    settings.node_limit = 8000;
    ck_assert(!team_new(threads, &resources.team));
    solve_discrete(&(SolveRequest){&model->problem, &settings, .resources = resources}, &model->discrete,
                   NULL, &solution);
    team_free(resources.team);
    ck_assert(solution.status == STATUS_ITERATION_LIMIT && solution.nodes == settings.node_limit);
    return solution;
}

/* The other threads have joined in if the count of iterations differs from that of one. */
START_TEST(a_search_repeats_for_a_given_number_of_threads)
{
    Model model = market_split_model(5, 40);
    Solution alone = search_on(&model, 1), first = search_on(&model, _i), second = search_on(&model, _i);
    ck_assert(first.iterations != alone.iterations && first.bound == second.bound &&
              first.iterations == second.iterations);
    ck_assert_mem_eq(first.point.x, second.point.x, model.problem.n * sizeof(double));
    solution_free(&alone);
    solution_free(&first);
    solution_free(&second);
    model_free(&model);
}
END_TEST

DEFINE_SUITE(threads)
{
    tcase_add_loop_test(tests, a_search_repeats_for_a_given_number_of_threads, 2, 4);
    tcase_add_loop_test(tests, solvers_side_by_side_give_what_each_gives_alone, 0, 2);
    tcase_add_test(tests, threads_call_blas_side_by_side);
    tcase_add_loop_test(tests, a_large_factor_is_the_same_on_any_number_of_threads, 0, 3);
    tcase_add_loop_test(tests, the_simplex_trial_ends_alike_on_any_number_of_threads, 0, 2);
    tcase_add_loop_test(tests, a_packed_file_reads_the_same_while_another_thread_unpacks_it, 0, 3);
    tcase_add_test(tests, a_team_does_each_piece_once);
    tcase_add_loop_test(tests, a_tally_rounds_the_same_on_any_team, 0, 3);
    tcase_add_loop_test(tests, a_solve_is_the_same_on_any_number_of_threads, 0, 4);
}
