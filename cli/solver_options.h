/* The options that say how to read and solve a model, shared by every command that does. */
#ifndef CQP_CLI_SOLVER_OPTIONS_H
#define CQP_CLI_SOLVER_OPTIONS_H

#include "cli/options.h"
#include "core/model/settings.h"
#include "io/model/mps_read.h"

#include <stdio.h>

typedef struct {
    MpsOptions reading;
    Settings settings;
    int threads;       /* SETTING_AUTOMATIC unless it was given */
    double time_limit; /* INFINITY for none */
} SolverOptions;

SolverOptions solver_options_default(void);

/* Groups for a command line. Their help is brief unless `in_full`. */
OptionGroup reading_options(MpsOptions *reading, bool in_full);
OptionGroup solving_options(SolverOptions *options, bool in_full);
OptionGroup method_options(SolverOptions *options, bool in_full);

/* Refuses options that do not go together. Call it after options_parse. */
bool solver_options_check(const SolverOptions *options, CommandLine *line);

/* Writes the options that differ from their defaults, each as " --name value", in a fixed order. Two
 * command lines that ask for the same give the same text. */
void solver_options_write(FILE *stream, const SolverOptions *options);

#endif
