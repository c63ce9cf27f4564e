/* Solves a model file with options, a log and Ctrl-C, and prints its columns by name.
 *
 *     cc solve_file.c $(pkg-config --cflags --libs cqp)
 *     ./a.out model.mps method pc time-limit 60 */
#include <cqp.h>
#include <signal.h>
#include <stdio.h>

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number)
{
    interrupted = number;
}

static int is_interrupted(void *context)
{
    (void)context;
    return interrupted;
}

static void print_line(void *stream, cqp_log_level level, const char *line)
{
    (void)level;
    fprintf(stream, "%s\n", line);
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc % 2 != 0) {
        fprintf(stderr, "usage: %s MODEL [OPTION VALUE]...\n", argv[0]);
        return 2;
    }
    signal(SIGINT, on_interrupt);
    cqp_solver *solver = cqp_new();
    cqp_set_log(solver, CQP_LOG_INFO, print_line, stderr);
    cqp_error error = cqp_set_cancel(solver, is_interrupted, NULL);
    for (int k = 2; !error && k < argc; k += 2)
        error = cqp_set_option(solver, argv[k], argv[k + 1]);
    if (!error)
        error = cqp_read(solver, argv[1]);
    if (!error)
        error = cqp_solve(solver);

    if (error) {
        fprintf(stderr, "%s\n", cqp_message(solver));
    } else {
        const cqp_result *result = cqp_get_result(solver);
        printf("%s %.6g\n", cqp_status_name(result->status), result->objective);
        for (cqp_index j = 0; result->status == CQP_OPTIMAL && cqp_column_name(solver, j); j++)
            printf("%s = %.6g\n", cqp_column_name(solver, j), result->x[j]);
    }
    cqp_free(solver);
    return error != CQP_OK;
}
