#include "cli/options.h"

#include "cli/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    HELP_WIDTH = 80,
    HELP_INDENT = 27,
    LONGEST_WORD = 40
};

bool options_refuse(CommandLine *line, const char *format, ...)
{
    if (line->complaint.text[0])
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->complaint.text, sizeof line->complaint.text, format, arguments);
    va_end(arguments);
    return false;
}

int options_distance(const char *typed, size_t length, const char *word)
{
    size_t size = strlen(word);
    if (length > LONGEST_WORD || size > LONGEST_WORD)
        return LONGEST_WORD;
    if (length >= 3 && strncmp(word, typed, length) == 0)
        return 1;
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= length; i++)
        for (size_t j = 0; j <= size; j++) {
            int best = (int)(i + j);
            if (i > 0 && j > 0) {
                best = cost[i - 1][j - 1] + (typed[i - 1] != word[j - 1]);
                best = cost[i - 1][j] + 1 < best ? cost[i - 1][j] + 1 : best;
                best = cost[i][j - 1] + 1 < best ? cost[i][j - 1] + 1 : best;
            }
            if (i > 1 && j > 1 && typed[i - 1] == word[j - 2] && typed[i - 2] == word[j - 1] &&
                cost[i - 2][j - 2] + 1 < best)
                best = cost[i - 2][j - 2] + 1;
            cost[i][j] = best;
        }
    return cost[length][size];
}

static void refuse_unknown(CommandLine *line, const char *word)
{
    const char *name = word + strspn(word, "-"), *nearest = NULL;
    size_t length = strcspn(name, "=");
    int best = length < 5 ? 2 : 3;
    for (const OptionGroup *group = line->groups; group->options; group++)
        for (const Option *option = group->options; option->name; option++)
            if (options_distance(name, length, option->name) < best) {
                best = options_distance(name, length, option->name);
                nearest = option->name;
            }
    options_refuse(line, "unknown option '%.*s'%s%s%s", (int)(name - word + length), word,
                   nearest ? "; did you mean '--" : "", nearest ? nearest : "", nearest ? "'?" : "");
}

/* Reads the option in `word`, and returns whether it took `next` as its value. */
static bool take_option(CommandLine *line, const char *word, const char *next)
{
    const char *name = word + 2, *equals = strchr(name, '=');
    size_t length = equals ? (size_t)(equals - name) : strlen(name);
    for (OptionGroup *group = line->groups; word[1] == '-' && group->options; group++)
        for (const Option *option = group->options; option->name; option++) {
            if (strlen(option->name) != length || strncmp(option->name, name, length) != 0)
                continue;
            group->given |= UINT64_C(1) << (option - group->options);
            if (equals && !option->value)
                return options_refuse(line, "--%s takes no value", option->name);
            bool takes_next = option->value && !equals;
            if (takes_next && (!next || strncmp(next, "--", 2) == 0))
                return options_refuse(line, "--%s needs a value: %s", option->name, option->value);
            const char *text = equals ? equals + 1 : "";
            option_store(option, takes_next ? next : text, group->values, &line->complaint);
            return takes_next;
        }
    refuse_unknown(line, word);
    return false;
}

static bool has_option(const CommandLine *line, const char *name)
{
    for (const OptionGroup *group = line->groups; group->options; group++)
        for (const Option *option = group->options; option->name; option++)
            if (strcmp(option->name, name) == 0)
                return true;
    return false;
}

bool options_parse(CommandLine *line, int argc, char **argv)
{
    line->complaint.dashes = "--";
    line->operands = argv + 1;
    line->word_count = argc - 1;
    bool only_operands = false;
    for (int k = 1; k < argc; k++) {
        char *word = argv[k];
        if (only_operands || word[0] != '-' || !word[1]) {
            argv[k] = line->operands[line->operand_count];
            line->operands[line->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            only_operands = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            line->help = true;
        } else if (strcmp(word, "-o") == 0 && has_option(line, "report")) {
            k += take_option(line, "--report", argv[k + 1]);
        } else {
            k += take_option(line, word, argv[k + 1]);
        }
    }
    return !line->help && !line->complaint.text[0];
}

bool options_expect_operands(CommandLine *line, int count, const char *what)
{
    if (line->operand_count < count)
        return options_refuse(line, "%s needs %s", line->command, what);
    if (line->operand_count > count)
        return options_refuse(line, "unexpected '%s': %s takes %s", line->operands[count], line->command,
                              what);
    return true;
}

static void print_brief(const OptionGroup *group)
{
    int column = printf("%s:", group->title);
    for (const Option *option = group->options; option->name; option++) {
        if (column + 3 + (int)strlen(option->name) > HELP_WIDTH)
            column = printf("\n ") - 1;
        column += printf(" --%s", option->name);
    }
    putchar('\n');
}

static void print_full(const OptionGroup *group)
{
    printf("%s:\n", group->title);
    for (const Option *option = group->options; option->name; option++) {
        int column =
            printf("  --%s%s%s", option->name, option->value ? " " : "", option->value ? option->value : "");
        if (column >= HELP_INDENT)
            column = printf("\n") - 1;
        printf("%*s%s\n", HELP_INDENT - column, "", option->help);
    }
}

int options_conclude(const CommandLine *line)
{
    if (!line->help) {
        message_print("%s", line->complaint.text);
        message_print("see 'cqp %s --help'", line->command);
        return EXIT_USAGE;
    }
    printf("%s\n", line->synopsis);
    for (const OptionGroup *group = line->groups; group->options; group++)
        (group->brief ? print_brief : print_full)(group);
    printf("\nExamples:\n%s", line->examples);
    return message_finish_stdout(0);
}

bool options_given(const CommandLine *line, const char *name)
{
    for (const OptionGroup *group = line->groups; group->options; group++)
        for (const Option *option = group->options; option->name; option++)
            if (strcmp(option->name, name) == 0)
                return group->given >> (option - group->options) & 1;
    return false;
}
