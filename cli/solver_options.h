/* The options of api/options.h on a command line, for every command that reads or solves a model. */
#ifndef CQP_CLI_SOLVER_OPTIONS_H
#define CQP_CLI_SOLVER_OPTIONS_H

#include "api/options.h"
#include "cli/options.h"

#include <stdio.h>

/* Groups for a command line. Their help is brief unless `in_full`. */
OptionGroup reading_options(ReadOptions *reading, bool in_full);
OptionGroup solving_options(SolverOptions *options, bool in_full);
OptionGroup method_options(SolverOptions *options, bool in_full);

/* Refuses options that do not go together. Call it after options_parse. */
bool solver_options_agree(const SolverOptions *options, CommandLine *line);

/* Writes the options that differ from their defaults, each as " --name value", in a fixed order. Two
 * command lines that ask for the same give the same text. */
void solver_options_write(FILE *stream, const SolverOptions *options);

#endif
