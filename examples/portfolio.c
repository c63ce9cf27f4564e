/* Traces an efficient frontier: the portfolio of least risk for each of several returns.
 *
 *     minimise x'Sx   subject to   mean'x >= target,   sum x = 1,   x >= 0
 *
 * Only one side changes, so each solve after the first starts from the last, with the same analysis.
 *
 *     cc portfolio.c $(pkg-config --cflags --libs cqp) */
#include <cqp.h>
#include <math.h>
#include <stdio.h>

enum {
    ASSETS = 3
};

/* Q = 2 S, whole, by columns. */
static const cqp_index Q_START[] = {0, 3, 6, 9};
static const cqp_index Q_ROW[] = {0, 1, 2, 0, 1, 2, 0, 1, 2};
static const double Q_VALUE[] = {0.08, 0.012, 0.004, 0.012, 0.05, 0.002, 0.004, 0.002, 0.01};

/* Row 0 is the return, and row 1 the budget. */
static const cqp_index A_START[] = {0, 2, 4, 6};
static const cqp_index A_ROW[] = {0, 1, 0, 1, 0, 1};
static const double A_VALUE[] = {0.12, 1.0, 0.09, 1.0, 0.03, 1.0};

static cqp_error trace_frontier(cqp_solver *solver)
{
    double row_lo[] = {0.0, 1.0}, row_up[] = {INFINITY, 1.0}, zeros[ASSETS] = {0.0};
    cqp_problem problem = {.rows = 2,
                           .columns = ASSETS,
                           .q = {Q_START, Q_ROW, Q_VALUE},
                           .a = {A_START, A_ROW, A_VALUE},
                           .row_lo = row_lo,
                           .row_up = row_up,
                           .col_lo = zeros};
    cqp_error error = cqp_load(solver, &problem);
    for (int percent = 5; !error && percent <= 13; percent += 2) {
        row_lo[0] = percent / 100.0;
        error = cqp_update_rows(solver, row_lo, NULL);
        if (!error)
            error = cqp_solve(solver);
        if (error)
            break;
        const cqp_result *result = cqp_get_result(solver);
        printf("return %2d%%: %s", percent, cqp_status_name(result->status));
        if (result->status == CQP_OPTIMAL)
            printf(", variance %.6f at %.3f %.3f %.3f", result->objective, result->x[0], result->x[1],
                   result->x[2]);
        printf("\n");
    }
    return error;
}

int main(void)
{
    cqp_solver *solver = cqp_new();
    cqp_error error = trace_frontier(solver);
    if (error)
        fprintf(stderr, "%s\n", cqp_message(solver));
    cqp_free(solver);
    return error != CQP_OK;
}
