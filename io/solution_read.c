#include "io/solution_read.h"

#include "io/mps/fields.h"
#include "io/number.h"
#include "io/solution_write.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    BLOCK_NONE,
    BLOCK_COLUMNS,
    BLOCK_ROWS,
} Block;

typedef struct {
    const Model *model;
    const Diagnostics *diagnostics;
    SolutionFile *file;
    long line;
    Block block;
    bool duals, status_follows, basis; /* HiGHS: where in the file the line is */
    double last_index;                 /* Clp */
    bool second_list;
} Reader;

static Error refuse(const Reader *reader, const char *format, Field field)
{
    char text[400];
    snprintf(text, sizeof text, "'%.*s' %s", FIELD_TEXT(field), format);
    diagnostics_report(reader->diagnostics, DIAGNOSTIC_ERROR, reader->line, "%s", text);
    return ERROR_INPUT;
}

static Error read_number(const Reader *reader, Field field, double *value)
{
    field = field_trimmed(field.text, field.length);
    if (number_parse(field.text, field.length, value) && isfinite(*value))
        return ERROR_NONE;
    return refuse(reader,
                  memchr(field.text, ',', field.length) ? "is not a number: the decimal mark is a point"
                                                        : "is not a finite number",
                  field);
}

/* The number of a row or column, or -1 for a name that the model does not have. */
static int look_up(const Reader *reader, Block block, Field name)
{
    SolutionFile *file = reader->file;
    int k = field_find(block == BLOCK_ROWS ? reader->model->rows : reader->model->columns, name);
    if (k < 0 && file->unknown++ == 0) {
        file->unknown_line = reader->line;
        snprintf(file->unknown_name, sizeof file->unknown_name, "%.*s", FIELD_TEXT(name));
    }
    return k;
}

static Error store(const Reader *reader, double *values, int k, Field name, Field number)
{
    double value;
    Error error = read_number(reader, number, &value);
    if (error || k < 0)
        return error;
    if (!isnan(values[k]))
        return refuse(reader, "is listed twice", name);
    values[k] = value;
    return ERROR_NONE;
}

/* Either of `value` and `dual` may be NULL. The value of a row follows from x, and is not kept. */
static Error store_entry(const Reader *reader, Block block, Field name, const Field *value, const Field *dual)
{
    Point *point = &reader->file->point;
    int k = look_up(reader, block, name);
    Error error = value ? store(reader, point->x, block == BLOCK_ROWS ? -1 : k, name, *value) : ERROR_NONE;
    return error || !dual ? error : store(reader, block == BLOCK_ROWS ? point->y : point->z, k, name, *dual);
}

/* Takes the text before the next tab from *rest. */
static Field take_tabbed(Field *rest)
{
    const char *tab = memchr(rest->text, '\t', rest->length);
    Field field = {rest->text, tab ? (int)(tab - rest->text) : rest->length};
    *rest = (Field){rest->text + field.length + !!tab, rest->length - field.length - !!tab};
    return field;
}

/* Take the first or the last word from *rest, which stays trimmed. */
static Field take_first(Field *rest)
{
    int length = 0;
    while (length < rest->length && !strchr(" \t", rest->text[length]))
        length++;
    Field word = {rest->text, length};
    *rest = field_trimmed(rest->text + length, rest->length - length);
    return word;
}

static Field take_last(Field *rest)
{
    int start = rest->length;
    while (start > 0 && !strchr(" \t", rest->text[start - 1]))
        start--;
    Field word = {rest->text + start, rest->length - start};
    *rest = field_trimmed(rest->text, start);
    return word;
}

static bool begins(Field field, const char *text)
{
    return (size_t)field.length >= strlen(text) && field_is((Field){field.text, (int)strlen(text)}, text);
}

static Status status_of(Field word)
{
    return status_named(word.text, word.length);
}

static Error cqp_line(Reader *reader, Field rest)
{
    SolutionFile *file = reader->file;
    Field line = rest, tag = take_tabbed(&rest), name = take_tabbed(&rest), value = take_tabbed(&rest);
    Field dual = take_tabbed(&rest);
    if (begins(tag, "cqp-solution ") || begins(tag, "column ") || begins(tag, "row "))
        return refuse(reader, "has blanks where its fields need tabs", line);
    if (field_is(tag, "column") || field_is(tag, "row"))
        return store_entry(reader, tag.length == 3 ? BLOCK_ROWS : BLOCK_COLUMNS, name, &value,
                           dual.length > 0 ? &dual : NULL);
    if (field_is(tag, "ray"))
        return store(reader, file->ray, look_up(reader, BLOCK_COLUMNS, name), name, value);
    if (field_is(tag, "objective"))
        return read_number(reader, name, &file->objective);
    if (field_is(tag, "status")) {
        file->status = status_of(name);
        return file->status < STATUS_COUNT ? ERROR_NONE : refuse(reader, "is not a status", name);
    }
    double version = SOLUTION_FORMAT_VERSION;
    Error error = field_is(tag, "cqp-solution") ? read_number(reader, name, &version) : ERROR_NONE;
    if (!error && version > SOLUTION_FORMAT_VERSION)
        return refuse(reader, "is a later version of the format than this cqp reads", name);
    return error;
}

static Error highs_line(Reader *reader, Field line)
{
    if (reader->status_follows)
        reader->file->status = status_of(line);
    bool skip = reader->status_follows || reader->basis;
    reader->status_follows = field_is(line, "Model status");
    if (skip || reader->status_follows)
        return ERROR_NONE;
    if (begins(line, "# ")) {
        reader->duals |= begins(line, "# Dual");
        reader->basis = begins(line, "# Basis");
        reader->block = begins(line, "# Columns") ? BLOCK_COLUMNS
                        : begins(line, "# Rows")  ? BLOCK_ROWS
                                                  : BLOCK_NONE;
        /* A negative count announces the sparse style, which lists name, value and index of nonzeros. */
        reader->second_list = begins(line, "# Columns -");
        return ERROR_NONE;
    }
    Field value = take_last(&line);
    if (reader->block == BLOCK_NONE)
        return field_is(line, "Objective") ? read_number(reader, value, &reader->file->objective)
                                           : ERROR_NONE;
    if (reader->second_list)
        value = take_last(&line);
    return store_entry(reader, reader->block, line, reader->duals ? NULL : &value,
                       reader->duals ? &value : NULL);
}

/* Index, name, value and dual, after ** where the value is infeasible. The indices start again where the
 * rows, if they are listed, give way to the columns. */
static Error clp_line(Reader *reader, Field line)
{
    if (begins(line, "**"))
        line = field_trimmed(line.text + 2, line.length - 2UL);
    double index;
    Error error = read_number(reader, take_first(&line), &index);
    Field dual = take_last(&line), value = take_last(&line);
    if (error)
        return error;
    bool next_row = !reader->second_list && index == reader->last_index + 1.0 &&
                    field_find(reader->model->rows, line) >= 0;
    if (next_row && field_find(reader->model->rows, line) != (int)index &&
        field_find(reader->model->columns, line) >= 0)
        next_row = false;
    reader->second_list |= !next_row;
    reader->last_index = index;
    return store_entry(reader, next_row ? BLOCK_ROWS : BLOCK_COLUMNS, line, &value, &dual);
}

static Error plain_line(Reader *reader, Field line)
{
    Field whole = line, value = take_last(&line);
    if (whole.text[0] == '#' && field_find(reader->model->columns, line) < 0)
        return ERROR_NONE;
    if (line.length == 0)
        return refuse(reader, "is not a name and a value, nor a line of a solution file of cqp, HiGHS or Clp",
                      whole);
    return store_entry(reader, BLOCK_COLUMNS, line, &value, NULL);
}

static Error first_line(Reader *reader, Field line)
{
    SolutionFile *file = reader->file;
    if (begins(line, "cqp-solution"))
        return cqp_line(reader, line);
    file->source = SOURCE_HIGHS;
    if (field_is(line, "Model status"))
        return highs_line(reader, line);
    if (field_is(line, "Columns"))
        return refuse(reader,
                      "begins HiGHS's pretty style, which keeps only 6 digits; use write_solution_style = 0",
                      line);
    file->source = memmem(line.text, line.length, " objective value ", 17) ? SOURCE_CLP : SOURCE_PLAIN;
    if (file->source == SOURCE_PLAIN || line.text[0] == '#') {
        file->source = SOURCE_PLAIN;
        return plain_line(reader, line);
    }
    Field objective = take_last(&line);
    file->status = status_of(take_first(&line));
    return read_number(reader, objective, &file->objective);
}

static Error read_lines(Reader *reader, Lines *lines)
{
    static Error (*const read_line[])(Reader *, Field) = {[SOURCE_CQP] = cqp_line,
                                                          [SOURCE_HIGHS] = highs_line,
                                                          [SOURCE_CLP] = clp_line,
                                                          [SOURCE_PLAIN] = plain_line};
    bool first = true;
    Line line;
    Error error;
    while (!(error = lines_next(lines, &line)) && line.text) {
        Field text = field_trimmed(line.text, line.length);
        if (text.length == 0)
            continue;
        reader->line = line.number;
        error = first ? first_line(reader, text) : read_line[reader->file->source](reader, text);
        if (error)
            return error;
        first = false;
    }
    if (error || !first)
        return error;
    diagnostics_report(reader->diagnostics, DIAGNOSTIC_ERROR, 0, "the file is empty");
    return ERROR_INPUT;
}

static void finish(const Reader *reader)
{
    SolutionFile *file = reader->file;
    Point *point = &file->point;
    bool lists_nonzeros = file->source == SOURCE_CLP || (file->source == SOURCE_HIGHS && reader->second_list);
    double sign = file->status == STATUS_INFEASIBLE ? 1.0 : reader->model->sense;
    for (int j = 0; j < point->n; j++) {
        if (lists_nonzeros && isnan(point->x[j]))
            point->x[j] = 0.0;
        file->columns += !isnan(point->x[j]);
        point->z[j] *= sign;
    }
    for (int i = 0; i < point->m; i++) {
        file->rows += !isnan(point->y[i]);
        point->y[i] *= sign;
    }
}

Error solution_read(const char *path, const Model *model, const Diagnostics *diagnostics,
                    const Deadline *deadline, SolutionFile *file)
{
    int m = model->problem.m, n = model->problem.n;
    *file = (SolutionFile){.status = STATUS_COUNT, .objective = NAN, .ray = vector_new(n, NAN)};
    Error error = file->ray ? point_init(&file->point, m, n) : ERROR_MEMORY;
    if (error)
        return error;
    vector_fill(m + 2 * n, file->point.x, NAN);
    Lines *lines;
    Reader reader = {.model = model, .diagnostics = diagnostics, .file = file, .last_index = -1.0};
    error = lines_open(path, diagnostics, deadline, &lines);
    if (!error)
        error = read_lines(&reader, lines);
    lines_close(lines);
    if (!error)
        finish(&reader);
    return error;
}

void solution_file_free(SolutionFile *file)
{
    point_free(&file->point);
    free(file->ray);
    *file = (SolutionFile){0};
}
