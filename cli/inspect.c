/* cqp info and cqp convert. */
#include "cli/inspect.h"

#include "cli/commands.h"
#include "cli/guard.h"
#include "cli/log.h"
#include "cli/message.h"
#include "cli/run.h"
#include "core/prepare/convexity.h"
#include "io/model/read.h"
#include "io/model/write.h"
#include "io/output.h"

#include <errno.h>
#include <math.h>

int inspect_read(const char *path, ReadOptions options, bool accept_unsupported, Model *model)
{
    Diagnostics diagnostics = message_diagnostics(path);
    Error error = model_read(path, &options, &diagnostics, model);
    if (error)
        return message_input_failed(path, error);
    if (!model->unsupported || accept_unsupported)
        return 0;
    diagnostics_report(&diagnostics, DIAGNOSTIC_ERROR, model->unsupported_line, "%s", model->unsupported);
    return run_exit_code(STATUS_UNSUPPORTED);
}

static void print_sides(Log *log, const char *title, const char *equal, int count, const double *lo,
                        const double *up)
{
    int kinds[5] = {0};
    for (int k = 0; k < count; k++)
        kinds[lo[k] == up[k] ? 4 : (lo[k] > -INFINITY) + 2 * (up[k] < INFINITY)]++;
    log_print(log, "%-10s %d %s, %d with a lower side, %d with an upper, %d with both, %d free", title,
              kinds[4], equal, kinds[1], kinds[2], kinds[3], kinds[0]);
}

static int describe(const char *path, const Model *model)
{
    static const char *const verdicts[] = {[CONVEX] = "yes",
                                           [NEARLY_CONVEX] =
                                               "yes, up to rounded data; a solution may be only local",
                                           [NOT_CONVEX] = "no; --nonconvex finds a local solution"};
    const Problem *problem = &model->problem;
    Log log = {.screen = stdout};
    log_model(&log, model);
    print_sides(&log, "Rows", "equalities", problem->m, problem->row_lo, problem->row_up);
    print_sides(&log, "Columns", "fixed", problem->n, problem->col_lo, problem->col_up);
    Convexity convexity;
    Error error = convexity_test(problem, (Resources){0}, &convexity);
    if (error)
        return message_input_failed(path, error);
    log_print(&log, "Convex     %s", verdicts[convexity]);
    if (model->unsupported)
        log_print(&log, "Refused    line %ld: %s", model->unsupported_line, model->unsupported);
    errno = log.screen_failure;
    return errno ? message_output_failed("standard output", ERROR_OUTPUT) : 0;
}

int info_command(int argc, char **argv)
{
    ReadOptions options = {0};
    OptionGroup groups[] = {reading_options(&options, true), {0}};
    CommandLine line = {.command = "info",
                        .groups = groups,
                        .examples = "  cqp info model.qps.gz\n",
                        .synopsis = "Usage: cqp info MODEL [options]\nPrints sizes, coefficient ranges and "
                                    "convexity, without solving.\n"};
    if (!options_parse(&line, argc, argv) || !options_expect_operands(&line, 1, "one model"))
        return options_conclude(&line);
    Model model;
    int code = inspect_read(line.operands[0], options, true, &model);
    if (code == 0)
        code = describe(line.operands[0], &model);
    model_free(&model);
    return code;
}

static int write_model(const char *from, const char *to, const Model *model)
{
    Diagnostics diagnostics = message_diagnostics(from);
    Output *output;
    Error error = output_open(to, &output);
    if (!error)
        error = model_write(output_stream(output), to, model->relaxed ? MODEL_RELAXED : NULL, model,
                            &diagnostics);
    error = output_conclude(output, error);
    return !error ? 0 : error == ERROR_INPUT ? EXIT_USAGE : message_output_failed(to, error);
}

int convert_command(int argc, char **argv)
{
    ReadOptions options = {0};
    OptionGroup groups[] = {reading_options(&options, true), {0}};
    CommandLine line = {
        .command = "convert",
        .groups = groups,
        .synopsis = "Usage: cqp convert IN OUT [options]\n"
                    "Writes the model as cqp reads it, so that it reads back exactly: in LP format if\n"
                    "OUT ends in .lp, and else as MPS. Either may be -.\n"
                    "A further .gz, .bz2, .xz or .zst compresses it.\n",
        .examples = "  cqp convert odd.mps clean.lp.gz\n  cqp convert mip.mps - --relax-integrality\n"};
    if (!options_parse(&line, argc, argv) || !options_expect_operands(&line, 2, "an input and an output"))
        return options_conclude(&line);
    const char *from = line.operands[0], *to = line.operands[1];
    const Target targets[] = {{"the output", to, FILE_MODEL}, {0}};
    if (!guard_input(&line, targets, from, "the model") || !guard_targets(&line, targets, false))
        return options_conclude(&line);
    if (output_test(to) != ERROR_NONE)
        return message_output_failed(to, ERROR_OUTPUT);
    Model model;
    int code = inspect_read(from, options, false, &model);
    if (code == 0)
        code = write_model(from, to, &model);
    model_free(&model);
    return code;
}
