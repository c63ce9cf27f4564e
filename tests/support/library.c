#include "tests/support/library.h"

#include "tests/support/oracle.h"

#include <check.h>
#include <stdio.h>
#include <string.h>

cqp_problem library_view(const Problem *problem)
{
    return (cqp_problem){.rows = problem->m,
                         .columns = problem->n,
                         .constant = problem->constant,
                         .c = problem->c,
                         .q = {problem->q.start, problem->q.index, problem->q.value},
                         .a = {problem->a.start, problem->a.index, problem->a.value},
                         .row_lo = problem->row_lo,
                         .row_up = problem->row_up,
                         .col_lo = problem->col_lo,
                         .col_up = problem->col_up};
}

static void keep_line(void *context, cqp_log_level level, const char *line)
{
    (void)level;
    Notes *notes = context;
    size_t used = strlen(notes->text);
    snprintf(notes->text + used, sizeof notes->text - used, "%s\n", line);
}

cqp_solver *library_load(const Problem *problem, Notes *notes)
{
    cqp_solver *solver = cqp_new();
    cqp_problem view = library_view(problem);
    ck_assert_msg(cqp_load(solver, &view) == CQP_OK, "%s", cqp_message(solver));
    if (notes) {
        notes->text[0] = '\0';
        ck_assert(!cqp_set_log(solver, CQP_LOG_INFO, keep_line, notes));
    }
    return solver;
}

const cqp_result *library_solve(cqp_solver *solver)
{
    ck_assert_msg(cqp_solve(solver) == CQP_OK, "%s", cqp_message(solver));
    return cqp_get_result(solver);
}

void library_expect_optimal(const Problem *problem, const cqp_result *result)
{
    ck_assert_str_eq(cqp_status_name(result->status), "optimal");
    Point point = {problem->m, problem->n, (double *)result->x, (double *)result->y, (double *)result->z};
    OracleMeasures measures = oracle_measure(problem, &point);
    ck_assert_double_le(measures.relative, 1.5e-8);
    ck_assert_double_eq_tol(result->objective, measures.objective, 1e-10 * (1.0 + fabs(measures.objective)));
}

Problem cube_problem(int side)
{
    int n = side * side * side;
    const int steps[] = {-side * side, -side, -1, 0, 1, side, side * side};
    Problem problem;
    ck_assert(!problem_init(&problem, 0, n, 0, 7L * n));
    for (int j = 0; j < n; j++) {
        for (int k = 0; k < 7; k++)
            if (j + steps[k] >= 0 && j + steps[k] < n)
                sparse_append_entry(&problem.q, j, j + steps[k], steps[k] == 0 ? 6.5 : -1.0);
        problem.c[j] = j % 7 - 3.2;
        problem.col_lo[j] = 0.0;
    }
    return problem;
}
