/* Command lines in the GNU style. One table of options feeds parsing, --help and suggestions:
 *
 *     static const Option options[] = {
 *         {"jobs", "N", "models at once", OPTION_INT, offsetof(Plan, jobs), .min = 1, .max = INT_MAX},
 *         {"resume", NULL, "continue an earlier run", OPTION_FLAG, offsetof(Plan, resume)},
 *         {0},
 *     };
 *     OptionGroup groups[] = {{"Options", options, &plan}, {0}};
 *     CommandLine line = {.command = "batch", .synopsis = "...", .examples = "...", .groups = groups};
 *     if (!options_parse(&line, argc, argv))
 *         return options_conclude(&line);
 */
#ifndef CQP_CLI_OPTIONS_H
#define CQP_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    USAGE_ERROR_SIZE = 320,
};

/* What an option accepts, and the type of the field that it sets. */
typedef enum {
    OPTION_FLAG,     /* bool; takes no value */
    OPTION_TEXT,     /* const char *, not empty */
    OPTION_INT,      /* int, from min to max */
    OPTION_LONG,     /* long, from min to max */
    OPTION_REAL,     /* double, from min to max */
    OPTION_POSITIVE, /* double, finite and above zero */
    OPTION_SWITCH,   /* bool: true for the first word of `value`, as in "on|off" */
    OPTION_CHOICE,   /* an enum: the place of the word in `value`, as in "auto|free|fixed" */
    OPTION_CUSTOM,   /* whatever `parse` stores */
} OptionKind;

typedef struct CommandLine CommandLine;

typedef struct {
    const char *name;  /* without dashes; NULL ends a table */
    const char *value; /* as --help shows it; NULL if the option takes none */
    const char *help;  /* at most 52 characters */
    OptionKind kind;
    size_t offset; /* of the field within the group's values */
    double min, max;
    /* False if the text is not acceptable. It may say why with options_refuse. */
    bool (*parse)(CommandLine *line, const char *text, void *field);
    const char *methods; /* as in "pc|long-step", for an option that only these methods have */
} Option;

typedef struct {
    const char *title;
    const Option *options; /* at most 64; NULL ends a list of groups */
    void *values;
    bool brief;     /* --help lists the names only */
    uint64_t given; /* bit k is set once options[k] was on the command line */
} OptionGroup;

struct CommandLine {
    const char *command;  /* as in "batch" */
    const char *synopsis; /* what --help prints before the options: whole lines */
    const char *examples; /* and after them */
    OptionGroup *groups;

    /* Set by options_parse. */
    char **operands; /* the words that are no options, in order */
    int operand_count;
    int word_count;               /* the other words follow them */
    bool help;                    /* --help or -h was there */
    char error[USAGE_ERROR_SIZE]; /* the first mistake, or empty */
};

/* argv[0] is the command's name, and argv is reordered. Reads on after a mistake, so that every sound
 * option takes effect. False if there was a mistake or a call for help. */
bool options_parse(CommandLine *line, int argc, char **argv);

/* Records a mistake, unless there is an earlier one. Returns false. */
bool options_refuse(CommandLine *line, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Prints the help that was asked for, or else the mistake. Returns the exit code. */
int options_conclude(const CommandLine *line);

bool options_given(const CommandLine *line, const char *name);

/* Refuses any other count of operands. `what` names them, as in "one model". */
bool options_expect_operands(CommandLine *line, int count, const char *what);

/* The place of `text` among "first|second|third", or -1. */
int options_word_index(const char *words, const char *text);

/* How many slips turn `word` into typed[length]. Stopping early counts as one. */
int options_distance(const char *typed, size_t length, const char *word);

#endif
