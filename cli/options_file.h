/* --options FILE: lines of `name = value`. */
#ifndef CQP_CLI_OPTIONS_FILE_H
#define CQP_CLI_OPTIONS_FILE_H

#include "cli/assignments.h"

/* A row for a table of options, which keeps the path at this offset. */
#define OPTIONS_FILE_OPTION(at)                                                                              \
    {                                                                                                        \
        "options", "FILE", "take more options from its lines of name = value", OPTION_TEXT, .offset = (at)   \
    }

/* After options_parse. `path` may be NULL. False after a mistake, which `line` then holds. */
bool options_file_read(const char *path, Assignments *assignments, CommandLine *line);

#endif
