/* cqp MODEL, and cqp methods. */
#include "core/solve.h"
#include "cli/commands.h"
#include "cli/message.h"
#include "cli/run.h"
#include "io/output.h"
#include "io/solution_write.h"

#include <string.h>

#define REQUEST(field) .offset = offsetof(RunRequest, field)

static const Option FILE_OPTIONS[] = {
    {"solution", "FILE", "write the solution; - is stdout", OPTION_TEXT, REQUEST(solution)},
    {"log", "FILE", "write the whole log there too", OPTION_TEXT, REQUEST(log)},
    {"start", "FILE", "start from a solution, matched by name", OPTION_TEXT, REQUEST(start)},
    {"conflict", "FILE", "if infeasible: write an irreducible subset as MPS", OPTION_TEXT, REQUEST(conflict)},
    {"json", NULL, "print one JSON object, and nothing else", OPTION_FLAG, REQUEST(json)},
    {"json-values", NULL, "the same, with values and duals", OPTION_FLAG, REQUEST(json_values)},
    {"quiet", NULL, "no log on stdout", OPTION_FLAG, REQUEST(quiet)},
    {"verbose", NULL, "more columns and detail", OPTION_FLAG, REQUEST(verbose)},
    {0},
};

static const char SYNOPSIS[] =
    "Usage: cqp MODEL [options]   solve an MPS or QPS file, also gzip; - is stdin\n"
    "       cqp batch|report|check|convert|info|methods [--help]\n";

static const char EXAMPLES[] = "  cqp model.qps.gz --solution out.sol --log out.log\n"
                               "  cqp model.mps --json --time-limit 60 | jq .objective\n"
                               "Exit: 0 optimal, 1 error, 2 bad input, 3 infeasible, 4 unbounded, 5 limit,\n"
                               "      6 inaccurate, 7 unsupported\n";

static bool is_input(const CommandLine *line, const char *path)
{
    for (int k = 0; k < line->operand_count; k++)
        if (output_collides(path, strcmp(line->operands[k], "-") == 0 ? "/dev/stdin" : line->operands[k]))
            return true;
    return false;
}

/* Refuses outputs that would destroy an input or each other. A solution may replace its start. */
static bool check_paths(const RunRequest *request, CommandLine *line)
{
    const char *names[] = {"--solution", "--log", "--conflict"};
    const char *paths[] = {request->solution, request->log, request->conflict};
    int on_stdout = request->json;
    for (int k = 0; k < 3; k++) {
        if (!paths[k])
            continue;
        on_stdout += output_is_stdout(paths[k]);
        if (strcmp(paths[k], "-") == 0)
            continue;
        if (is_input(line, paths[k]))
            return options_refuse(line, "%s %s would overwrite the model", names[k], paths[k]);
        if (k > 0 && request->start && output_collides(paths[k], request->start))
            return options_refuse(line, "%s %s would overwrite the start", names[k], paths[k]);
        for (int other = 0; other < k; other++)
            if (paths[other] && output_collides(paths[k], paths[other]))
                return options_refuse(line, "%s and %s name the same file", names[other], names[k]);
    }
    if (request->start && strcmp(request->start, "-") == 0 && strcmp(line->operands[0], "-") == 0)
        return options_refuse(line, "the model and the start cannot both come from standard input");
    return on_stdout <= 1 ||
           options_refuse(line,
                          "only one of --json, --solution, --log and --conflict can use standard output");
}

static int refuse(const CommandLine *line, const RunRequest *request, const SolverOptions *options)
{
    int code = options_conclude(line);
    if (line->help)
        return code;
    /* With no model named, the path may be a model that was put after --solution by mistake. */
    if (request->solution && line->operand_count > 0 && !is_input(line, request->solution))
        output_discard(request->solution);
    if (!request->json)
        return code;
    Outcome outcome = run_blank_outcome(STATUS_INPUT_ERROR, options->settings.method);
    snprintf(outcome.message, sizeof outcome.message, "%s", line->error);
    solution_write_json(stdout, &(JsonReport){.name = "",
                                              .outcome = &outcome,
                                              .values = request->json_values,
                                              .solution = &(Solution){0}});
    return message_finish_stdout(code);
}

int solve_command(int argc, char **argv)
{
    RunRequest request = {0};
    SolverOptions options = solver_options_default();
    OptionGroup groups[] = {{"Files and output", FILE_OPTIONS, &request, false, 0},
                            solving_options(&options, true),
                            reading_options(&options.reading, false),
                            method_options(&options, false),
                            {0}};
    CommandLine line = {.command = "solve", .synopsis = SYNOPSIS, .examples = EXAMPLES, .groups = groups};
    bool sound = options_parse(&line, argc, argv);
    request.json |= request.json_values;
    if (!sound || !options_expect_operands(&line, 1, "one model ('cqp batch' takes many)") ||
        !solver_options_check(&options, &line) || !check_paths(&request, &line))
        return refuse(&line, &request, &options);
    request.model = line.operands[0];
    int code = run_exit_code(run_model(&request, &options).status);
    return request.json ? message_finish_stdout(code) : code;
}

int methods_command(int argc, char **argv)
{
    char synopsis[1024] = "Methods, for --method; those with * also take --nonconvex:\n";
    for (int k = 0; method_at(k); k++)
        snprintf(synopsis + strlen(synopsis), sizeof synopsis - strlen(synopsis), "  %-23s%c %s\n",
                 method_at(k)->name, method_at(k)->local ? '*' : ' ', method_at(k)->summary);
    SolverOptions options = solver_options_default();
    OptionGroup groups[] = {method_options(&options, true), {0}};
    CommandLine line = {
        .command = "methods",
        .synopsis = synopsis,
        .groups = groups,
        .examples = "  cqp model.qps --method arc --variant P2\n  cqp model.qps --nonconvex --starts 20\n"};
    line.help =
        options_parse(&line, argc, argv) ? options_expect_operands(&line, 0, "no arguments") : line.help;
    return options_conclude(&line);
}
