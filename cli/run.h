/* One model from its file to its answer: read, solve, log and write. */
#ifndef CQP_CLI_RUN_H
#define CQP_CLI_RUN_H

#include "cli/solver_options.h"
#include "io/solution/outcome.h"

/* Only `model` is required. {0} for the rest logs to stdout and writes no file. */
typedef struct {
    const char *model, *start, *read_basis;
    const char *solution, *log, *conflict, *report, *write_basis;
    const char *ampl_solution; /* for a .nl model: the .sol file, which is written unless the input is bad */
    OptionList options_files;
    bool quiet, verbose;
    bool json, json_values;
} RunRequest;

/* Refuses outputs that would destroy an input, a model or each other. A solution may replace its start, and
 * a basis the one that is read. */
bool run_check_paths(const RunRequest *request, CommandLine *line);

/* Stops early for the time limit, which counts from this call, and for signals_defer. Whatever goes wrong
 * is a status, and has been reported. */
Outcome run_model(const RunRequest *request, const SolverOptions *options);

/* An outcome with no numbers. */
Outcome run_blank_outcome(Status status, const char *method);

/* The exit code that the manual gives for a status. */
int run_exit_code(Status status);

#endif
