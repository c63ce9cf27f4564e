#include "io/table.h"

#include "io/growth.h"
#include "io/number.h"
#include "io/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A cell that starts with one of these is written after an apostrophe. */
static const char GUARDED[] = "=+-@\"' ";

typedef struct {
    Lines *lines;
    const Diagnostics *diagnostics;
    char separator; /* 0 until the header shows it */
    char *text;     /* the cells of one row, each followed by a NUL */
    size_t used, room;
    int cells;
    long line;
    bool ended, blank;
} Splitter;

static char separator_of(const char *header)
{
    const char *first = strpbrk(header, "\t");
    if (!first)
        first = strpbrk(header, ";,|");
    return (char)(first ? *first : '\t');
}

/* Appends the cells of one line. *quoted tells whether a quoted cell is open, before and after. */
static Error split_line(Splitter *splitter, const Line *line, bool *quoted)
{
    char *text = growth_reserve(splitter->text, &splitter->room, splitter->used + line->length + 2, 1);
    if (!text)
        return ERROR_MEMORY;
    splitter->text = text;
    char *to = text + splitter->used;
    bool fresh = !*quoted;
    for (const char *at = line->text; *at; at++) {
        if (*at == '"' && (fresh || *quoted) && !(*quoted && at[1] == '"')) {
            *quoted = !*quoted;
        } else if (*at == splitter->separator && !*quoted) {
            *to++ = '\0';
            splitter->cells++;
        } else if (!fresh || *at != ' ') {
            at += *quoted && *at == '"';
            *to++ = *at;
            splitter->blank = false;
        }
        fresh = !*quoted && (*at == splitter->separator || (fresh && *at == ' '));
    }
    *to++ = *quoted ? '\n' : '\0';
    splitter->cells += !*quoted;
    splitter->used = to - text;
    splitter->ended = line->ended;
    return ERROR_NONE;
}

/* Leaves no cells at the end of the file. */
static Error next_row(Splitter *splitter)
{
    for (bool quoted = false;;) {
        Line line;
        Error error = lines_next(splitter->lines, &line);
        if (!quoted)
            *splitter =
                (Splitter){splitter->lines,        splitter->diagnostics, splitter->separator, splitter->text,
                           .room = splitter->room, .line = line.number,   .blank = true};
        if (!error && !line.text && quoted) {
            diagnostics_report(splitter->diagnostics, DIAGNOSTIC_ERROR, splitter->line,
                               "a quote is never closed");
            return ERROR_INPUT;
        }
        if (error || !line.text)
            return error;
        if (!splitter->separator &&
            (!line.text[strspn(line.text, " \t;,|")] || strncasecmp(line.text, "sep=", 4) == 0))
            continue;
        if (!splitter->separator)
            splitter->separator = separator_of(line.text);
        error = split_line(splitter, &line, &quoted);
        if (error || (!quoted && !splitter->blank))
            return error;
    }
}

/* Undoes table_write_text, in place. */
static char *decode(char *cell)
{
    size_t length = strlen(cell);
    while (length > 0 && cell[length - 1] == ' ')
        cell[--length] = '\0';
    cell += cell[0] == '\'' && cell[1] && strchr(GUARDED, cell[1]);
    char *to = cell;
    for (const char *at = cell; *at; at++) {
        bool escape =
            at[0] == '\\' && at[1] == 'x' && isxdigit((unsigned char)at[2]) && isxdigit((unsigned char)at[3]);
        *to++ = (char)(escape ? strtol((char[]){at[2], at[3], '\0'}, NULL, 16) : *at);
        at += escape ? 3 : 0;
    }
    *to = '\0';
    return cell;
}

/* place[k] = the cell that holds title k, or -1. */
static Error find_columns(Splitter *splitter, const TableReader *reader, int *place)
{
    for (int k = 0; k < reader->count; k++)
        place[k] = -1;
    char *cell = splitter->text;
    for (int c = 0; c < splitter->cells; c++) {
        char *next = cell + strlen(cell) + 1;
        const char *title = decode(cell);
        for (int k = 0; k < reader->count; k++)
            if (place[k] < 0 && strcasecmp(title, reader->titles[k]) == 0)
                place[k] = c;
        cell = next;
    }
    for (int k = 0; k < reader->required; k++)
        if (place[k] < 0) {
            diagnostics_report(splitter->diagnostics, DIAGNOSTIC_ERROR, splitter->line,
                               "the header has no column '%s'", reader->titles[k]);
            return ERROR_INPUT;
        }
    return ERROR_NONE;
}

static Error pass_row(Splitter *splitter, const TableReader *reader, const int *place, int width)
{
    TableRow row = {.line = splitter->line, .ended = splitter->ended, .whole = splitter->cells >= width};
    for (int k = 0; k < reader->count; k++)
        row.cell[k] = place[k] < 0 ? NULL : "";
    char *cell = splitter->text;
    for (int c = 0; c < splitter->cells; c++) {
        char *next = cell + strlen(cell) + 1;
        const char *text = decode(cell);
        if (c >= width && text[0]) {
            diagnostics_report(splitter->diagnostics, DIAGNOSTIC_ERROR, row.line,
                               "the row has more cells than the header");
            return ERROR_INPUT;
        }
        for (int k = 0; k < reader->count; k++)
            row.cell[k] = place[k] == c ? text : row.cell[k];
        cell = next;
    }
    return reader->take(reader->context, &row);
}

Error table_read(const char *path, const TableReader *reader, const Diagnostics *diagnostics)
{
    Splitter splitter = {.diagnostics = diagnostics};
    int place[TABLE_MAX_COLUMNS] = {0};
    Error error = lines_open(path, diagnostics, NULL, &splitter.lines);
    if (!error)
        error = next_row(&splitter);
    if (!error)
        error = find_columns(&splitter, reader, place);
    int width = splitter.cells;
    while (!error && !(error = next_row(&splitter)) && splitter.cells > 0)
        error = pass_row(&splitter, reader, place, width);
    lines_close(splitter.lines);
    free(splitter.text);
    return error;
}

bool table_number(const char *cell, double *value)
{
    char text[2 * NUMBER_SIZE];
    *value = NAN;
    if (!cell || !cell[0] || strcasecmp(cell, "nan") == 0)
        return true;
    if (snprintf(text, sizeof text, "%s", cell) >= (int)sizeof text)
        return false;
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    return number_parse(text, strlen(text), value);
}

void table_write_text(FILE *stream, const char *text)
{
    if (text[0] && strchr(GUARDED, text[0]))
        fputc('\'', stream);
    while (*text) {
        int length = text_plain_length(text);
        if (length == 0 || (text[0] == '\\' && text[1] == 'x') || (text[0] == ' ' && !text[1])) {
            fprintf(stream, "\\x%02x", (unsigned char)*text++);
        } else {
            fwrite(text, 1, length, stream);
            text += length;
        }
    }
}
