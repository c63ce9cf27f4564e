/* Fails the k-th allocation of a whole run, for every k. Under the sanitizers, a leak fails the test too. */
#include "cli/run.h"
#include "tests/support/allocations.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/unit/suites.h"

#include <stdlib.h>
#include <unistd.h>

static const struct {
    const char *model, *method, *start;
    Status status;
    const char *basis;
} RUNS[] = {
    {"data/examples/portfolio.qps", "auto", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/portfolio.qps", "auto", "tests/data/foreign/portfolio-highs.sol", STATUS_OPTIMAL, NULL},
    {"data/examples/portfolio.qps", "arc", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/portfolio.qps", "lagrangian", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/portfolio.qps", "null-space", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/portfolio.qps", "newton-affine", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/blend.lp", "auto", NULL, STATUS_OPTIMAL, NULL},
    {"tests/data/mix.nl", "auto", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/production.mps", "long-step", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/production.mps", "working-set", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/production.mps", "simplex", NULL, STATUS_OPTIMAL, NULL},
    {"data/examples/production.mps", "auto", NULL, STATUS_OPTIMAL, "tests/data/foreign/production-clp.bas"},
    {"data/examples/overbooked.mps", "pc", NULL, STATUS_INFEASIBLE, NULL},
    {"data/examples/overbooked.mps", "simplex", NULL, STATUS_INFEASIBLE, NULL},
    {"tests/data/unbounded.mps", "simplex", NULL, STATUS_UNBOUNDED, NULL},
    {"data/examples/saddle.qps", "auto", NULL, STATUS_LOCAL_OPTIMAL, NULL},
    {"data/examples/saddle.qps", "newton-barrier", NULL, STATUS_LOCAL_OPTIMAL, NULL},
    {"tests/data/unbounded.mps", "auto", NULL, STATUS_UNBOUNDED, NULL},
};

START_TEST(every_failed_allocation_ends_in_an_error)
{
    char folder[] = "/tmp/cqp-test-XXXXXX", solution[64];
    ck_assert(mkdtemp(folder) && freopen("/dev/null", "w", stderr));
    snprintf(solution, sizeof solution, "%s/out.sol.gz", folder);
    RunRequest request = {.model = RUNS[_i].model,
                          .start = RUNS[_i].start,
                          .read_basis = RUNS[_i].basis,
                          .solution = solution,
                          .log = "/dev/null",
                          .conflict = "/dev/null",
                          .report = "/dev/null",
                          .write_basis = "/dev/null",
                          .quiet = true};
    SolverOptions options = solver_options_default();
    options.settings.method = RUNS[_i].method;
    options.settings.nonconvex = options.settings.crossover = options.settings.ranges = true;
    options.settings.starts = 2;
    long k = 0;
    bool failed;
    do {
        long before = allocations_made().count;
        allocations_fail(++k);
        Status status = run_model(&request, &options).status;
        allocations_fail(0);
        failed = allocations_made().count - before >= k;
        ck_assert_msg(status == (failed ? STATUS_ERROR : RUNS[_i].status), "allocation %ld: %s", k,
                      status_name(status));
    } while (failed);
    ck_assert_int_gt(k, 50);
    ck_assert(unlink(solution) == 0 && rmdir(folder) == 0);
}
END_TEST

START_TEST(the_solution_outlives_a_crossover_that_nobody_asked_for)
{
    Problem problem;
    double objective = plant_optimal(1, &(Shape){.m = 90, .n = 150, .column_entries = 4}, &problem, NULL);
    Settings settings = settings_for("auto");
    int outlived = 0;
    bool failed = true;
    for (long k = 1; failed; k++) {
        Solution solution;
        long before = allocations_made().count;
        allocations_fail(k);
        solve(&(SolveRequest){.problem = &problem, .settings = &settings}, &solution);
        allocations_fail(0);
        failed = allocations_made().count - before >= k;
        ck_assert(solution.status == STATUS_ERROR ||
                  solution_is_right(&problem, &settings, &solution, STATUS_OPTIMAL, objective));
        outlived += failed && solution.status == STATUS_OPTIMAL;
        solution_free(&solution);
    }
    ck_assert_int_gt(outlived, 10);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(memory)
{
    tcase_add_test(tests, the_solution_outlives_a_crossover_that_nobody_asked_for);
    tcase_add_loop_test(tests, every_failed_allocation_ends_in_an_error, 0, sizeof RUNS / sizeof *RUNS);
}
