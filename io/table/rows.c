#include "io/table/rows.h"

#include "linalg/system/growth.h"

#include <stdlib.h>
#include <string.h>

/* The separator of a line: a tab if there is one outside quotes, else the commonest of the others there. */
static char likeliest_separator(const char *line)
{
    static const char separators[] = "\t;,|";
    size_t counts[sizeof separators] = {0}, best = 0;
    bool quoted = false;
    for (; *line; line++) {
        const char *separator = strchr(separators, *line);
        quoted ^= *line == '"';
        if (separator && !quoted)
            counts[separator - separators]++;
    }
    for (size_t k = 1; counts[0] == 0 && separators[k]; k++)
        best = counts[k] > counts[best] ? k : best;
    return separators[best];
}

static void begin_row(Rows *rows, const Line *line)
{
    rows->used = 0;
    rows->count = 0;
    rows->line = line->number;
    rows->split_at = rows->separator;
    if (!rows->separator && line->text)
        rows->split_at = likeliest_separator(line->text);
}

/* Appends the cells of one line. *quoted tells whether a quoted cell is open, before and after. */
static Error append_line(Rows *rows, const Line *line, bool *quoted)
{
    if (!GROW(rows->text, rows->text_room, rows->used + line->length + 2))
        return ERROR_MEMORY;
    char *to = rows->text + rows->used;
    bool fresh = !*quoted;
    for (const char *at = line->text; *at; at++) {
        if (*at == '"' && (fresh || *quoted) && !(*quoted && at[1] == '"')) {
            *quoted = !*quoted;
        } else if (*at == rows->split_at && !*quoted) {
            *to++ = '\0';
        } else if (!fresh || *at != ' ') {
            at += *quoted && *at == '"';
            *to++ = *at;
        }
        fresh = !*quoted && (*at == rows->split_at || (fresh && *at == ' '));
    }
    *to++ = '\n';
    rows->used = to - rows->text;
    rows->ended = line->ended;
    return ERROR_NONE;
}

static Error end_row(Rows *rows)
{
    rows->text[rows->used - 1] = '\0';
    for (char *at = rows->text; at < rows->text + rows->used; at += strlen(at) + 1) {
        if (!GROW(rows->cell, rows->cell_room, rows->count + 1UL))
            return ERROR_MEMORY;
        rows->cell[rows->count++] = at;
    }
    return ERROR_NONE;
}

Error rows_split(Rows *rows, const Line *line)
{
    bool quoted = false;
    begin_row(rows, line);
    Error error = append_line(rows, line, &quoted);
    return error ? error : end_row(rows);
}

Error rows_next(Rows *rows)
{
    for (bool quoted = false;;) {
        Line line;
        Error error = lines_next(rows->lines, &line);
        if (!quoted)
            begin_row(rows, &line);
        if (!error && !line.text && quoted)
            return diagnostics_refuse(rows->diagnostics, rows->line, "a quote is never closed");
        if (error || !line.text)
            return error;
        error = append_line(rows, &line, &quoted);
        if (!error && !quoted)
            error = end_row(rows);
        if (error || (!quoted && rows->used > (size_t)rows->count))
            return error;
    }
}

void rows_free(Rows *rows)
{
    lines_close(rows->lines);
    free(rows->text);
    free(rows->cell);
}
