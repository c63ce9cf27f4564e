/* The library leaves its host's process as it found it, also where METIS runs. */
#include "tests/support/library.h"
#include "tests/unit/suites.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static int forks;

static void count_fork(void)
{
    forks++;
}

static void on_signal(int number, siginfo_t *info, void *context)
{
    (void)number;
    (void)info;
    (void)context;
}

START_TEST(it_does_not_fork_print_draw_numbers_or_keep_signals)
{
    Problem problem = cube_problem(18);
    Notes notes;
    cqp_solver *solver = library_load(&problem, &notes);
    ck_assert(!cqp_set_option(solver, "method", "pc"));
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_RESTART}, before, after;
    ck_assert(!sigaction(SIGTERM, &action, NULL) && !sigaction(SIGABRT, &action, NULL) &&
              !sigaction(SIGTERM, NULL, &before));
    FILE *output = tmpfile();
    ck_assert(output && !fflush(NULL) && dup2(fileno(output), STDOUT_FILENO) >= 0 &&
              dup2(fileno(output), STDERR_FILENO) >= 0);
    ck_assert(!pthread_atfork(count_fork, NULL, NULL));
    srandom(7);
    long expected = random();
    srandom(7);

    library_expect_optimal(&problem, library_solve(solver));
    ck_assert(notes_hold(&notes, "section order"));
    ck_assert(forks == 0 && random() == expected && !fflush(NULL) && lseek(fileno(output), 0, SEEK_END) == 0);
    for (int k = 0; k < 2; k++) {
        ck_assert(!sigaction(k ? SIGABRT : SIGTERM, NULL, &after));
        ck_assert(after.sa_sigaction == on_signal && after.sa_flags == before.sa_flags);
    }
    sigset_t blocked;
    ck_assert(!pthread_sigmask(SIG_BLOCK, NULL, &blocked) && !sigismember(&blocked, SIGTERM));
    fclose(output);
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

START_TEST(a_solver_works_in_a_fork_of_its_host)
{
    Problem problem = cube_problem(14);
    cqp_solver *solver = library_load(&problem, NULL);
    ck_assert(!cqp_set_number(solver, "threads", 2));
    double objective = library_solve(solver)->objective;
    ck_assert(!cqp_set_start(solver, NULL, NULL, NULL));
    pid_t child = fork();
    if (child == 0)
        _exit(cqp_solve(solver) != CQP_OK || cqp_get_result(solver)->objective != objective);
    int status;
    ck_assert(waitpid(child, &status, 0) == child && status == 0);
    cqp_free(solver);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(guest)
{
    tcase_add_test(tests, it_does_not_fork_print_draw_numbers_or_keep_signals);
    tcase_add_test(tests, a_solver_works_in_a_fork_of_its_host);
}
