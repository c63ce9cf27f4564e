/* --options FILE: lines of `name = value`, for the options that the command line has left open. */
#ifndef CQP_CLI_OPTIONS_FILE_H
#define CQP_CLI_OPTIONS_FILE_H

#include "cli/options.h"

/* {0} is none. */
typedef struct {
    const char *path;
    char **values; /* that options of text point to */
    size_t count, room;
} OptionsFile;

/* A row for a table of options whose values have an OptionsFile at this offset. */
#define OPTIONS_FILE_OPTION(at) {"options", "FILE", "take more options from its lines of name = value", OPTION_TEXT, .offset = (at) + offsetof(OptionsFile, path)}

/* After options_parse. False after a mistake, which `line` then holds. */
bool options_file_read(OptionsFile *file, CommandLine *line);

void options_file_free(OptionsFile *file);

#endif
