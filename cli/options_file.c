#include "cli/options_file.h"

#include "io/stream/growth.h"
#include "io/stream/names.h"
#include "io/stream/spaces.h"
#include "io/stream/text.h"

#include <stdlib.h>
#include <string.h>

/* Either of a pair on the command line overrides the other in the file. */
static const char *const RIVALS[][2] = {
    {"maximize", "minimize"},  {"crossover", "no-crossover"}, {"ranges", "no-crossover"}, {"write-basis", "no-crossover"},
    {"quiet", "verbose"}, {"variant", "trajectory"}, {"variant", "order"}, {"start", "read-basis"},
};

typedef struct {
    OptionsFile *file;
    CommandLine *line;
    Names *seen; /* in the file */
    Names *applied;
    long number; /* of the line */
} Reading;

static bool is_on_command_line(const Reading *reading, const char *name)
{
    return options_given(reading->line, name) && names_find(reading->applied, name, strlen(name)) < 0;
}

static bool is_overridden(const Reading *reading, const char *name)
{
    for (size_t k = 0; k < sizeof RIVALS / sizeof *RIVALS; k++)
        for (int side = 0; side < 2; side++)
            if (strcmp(name, RIVALS[k][side]) == 0 && is_on_command_line(reading, RIVALS[k][1 - side]))
                return true;
    return is_on_command_line(reading, name);
}

static const char *keep(OptionsFile *file, const char *value)
{
    char **values = growth_reserve(file->values, &file->room, file->count + 1, sizeof *values);
    if (!values)
        return NULL;
    file->values = values;
    values[file->count] = strdup(value);
    return values[file->count++];
}

/* `value` is NULL for a name alone. */
static bool apply(Reading *reading, const char *name, char *value)
{
    CommandLine *line = reading->line;
    OptionGroup *group;
    const Option *option = options_find(line, name, strlen(name), &group);
    if (!option)
        return options_refuse_unknown(line, name);
    if (strcmp(name, "options") == 0)
        return options_refuse(line, "a file of options cannot name another");
    if (names_find(reading->seen, name, strlen(name)) >= 0)
        return options_refuse(line, "%s is set twice", name);
    if (option->value && (!value || !value[0]))
        return options_refuse(line, "%s needs a value: %s", name, option->value);
    int truth = option->value || !value ? 1 : option_truth(value);
    if (truth < 0)
        return options_refuse(line, "%s needs on or off, not '%.60s'", name, value);
    if (names_add(reading->seen, name, strlen(name)))
        return options_refuse(line, "%s", error_text(ERROR_MEMORY));
    if (!truth && strcmp(name, "crossover") == 0)
        return apply(reading, "no-crossover", NULL);
    if (!truth || is_overridden(reading, name))
        return true;
    const char *text = keep(reading->file, value ? value : "");
    if (!text || names_add(reading->applied, name, strlen(name)))
        return options_refuse(line, "%s", error_text(ERROR_MEMORY));
    return options_set(line, group, option, text);
}

/* Cuts off a comment, and the quotes around a value. NULL if they do not close at its end. */
static char *bare_value(char *text)
{
    text = spaces_trim(text);
    if (text[0] == '"' || text[0] == '\'') {
        char *closing = strchr(text + 1, text[0]);
        if (!closing || !strchr("#", spaces_trim(closing + 1)[0]))
            return NULL;
        *closing = '\0';
        return text + 1;
    }
    char *end = text;
    while (*end && (*end != '#' || (end > text && !text_is_blank(end[-1]))))
        end++;
    *end = '\0';
    return spaces_trim(text);
}

static bool read_line(Reading *reading, char *text)
{
    char *end = text + strcspn(text, "=#"), *value = NULL;
    if (*end == '=' && !(value = bare_value(end + 1)))
        return options_refuse(reading->line, "the value must end at a closing quote");
    *end = '\0';
    char *name = spaces_trim(text);
    if (!name[0] && !value)
        return true;
    name += strspn(name, "-");
    if (!name[0] || strpbrk(name, " \t:"))
        return options_refuse(reading->line, "expected name = value, not '%.60s'", name);
    for (char *at = name; *at; at++)
        *at = *at == '_' ? '-' : text_lower(*at);
    return apply(reading, name, value);
}

static void on_diagnostic(void *context, DiagnosticKind kind, long number, const char *text)
{
    Reading *reading = context;
    (void)kind;
    reading->number = number;
    options_refuse(reading->line, "%s", text);
}

static bool read_lines(Reading *reading)
{
    Lines *lines = NULL;
    Line line;
    Diagnostics diagnostics = {reading, on_diagnostic};
    Error error = reading->seen && reading->applied ? lines_open(reading->file->path, &diagnostics, NULL, &lines) : ERROR_MEMORY;
    bool sound = true;
    while (sound && !error && !(error = lines_next(lines, &line)) && line.text) {
        reading->number = line.number;
        sound = read_line(reading, line.text);
    }
    lines_close(lines);
    return error ? options_refuse(reading->line, "%s", error_text(error)) : sound;
}

bool options_file_read(OptionsFile *file, CommandLine *line)
{
    if (!file->path)
        return true;
    if (strcmp(file->path, "-") == 0)
        return options_refuse(line, "--options needs a file, and does not read standard input");
    Reading reading = {file, line, names_new(), names_new(), 0};
    const char *dashes = line->complaint.dashes;
    line->complaint.dashes = NULL;
    bool sound = read_lines(&reading);
    line->complaint.dashes = dashes;
    names_free(reading.seen);
    names_free(reading.applied);
    if (!sound) {
        Complaint bare = line->complaint;
        diagnostics_place(line->complaint.text, sizeof line->complaint.text, file->path, reading.number, DIAGNOSTIC_ERROR, bare.text);
    }
    return sound;
}

void options_file_free(OptionsFile *file)
{
    for (size_t k = 0; k < file->count; k++)
        free(file->values[k]);
    free(file->values);
}
