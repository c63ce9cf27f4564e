#include "io/table/results.h"

#include "io/file_kind.h"
#include "io/stream/number.h"
#include "io/table/header.h"
#include "linalg/system/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    RESULTS_FORMAT_VERSION = 1,
    ADDED_SEPARATOR = '\r', /* no cell can hold one */
};

/* The columns, in the order of the file. New ones go before `format`, which shows that a row is whole. */
typedef enum {
    NAME,
    FILE_NAME,
    STATUS,
    OBJECTIVE,
    ITERATIONS,
    PRIMAL,
    DUAL,
    GAP,
    READ_SECONDS,
    SOLVE_SECONDS,
    METHOD,
    ROWS,
    COLUMNS,
    NONZEROS,
    MESSAGE,
    OPTIONS,
    CHECKSUM,
    CPU_SECONDS,
    PEAK_MB,
    REAL_PATH,
    SHARD,
    RELAXED,
    BOUND,
    NODES,
    VERSION,
    FORMAT,
    FIELD_COUNT,
} ResultField;

static const TableField FIELDS[FIELD_COUNT] = {
    [NAME] = {"name", false},
    [FILE_NAME] = {"file", false},
    [STATUS] = {"status", false},
    [OBJECTIVE] = {"objective", true},
    [ITERATIONS] = {"iterations", true},
    [PRIMAL] = {"primal_residual", true},
    [DUAL] = {"dual_residual", true},
    [GAP] = {"gap", true},
    [READ_SECONDS] = {"read_seconds", true},
    [SOLVE_SECONDS] = {"solve_seconds", true},
    [METHOD] = {"method", false},
    [ROWS] = {"rows", true},
    [COLUMNS] = {"columns", true},
    [NONZEROS] = {"nonzeros", true},
    [MESSAGE] = {"message", false},
    [OPTIONS] = {"options", false},
    [CHECKSUM] = {"checksum", false},
    [CPU_SECONDS] = {"cpu_seconds", true},
    [PEAK_MB] = {"peak_mb", true},
    [REAL_PATH] = {"real_path", false},
    [SHARD] = {"shard", false},
    [RELAXED] = {"relaxed", false},
    [BOUND] = {"bound", true},
    [NODES] = {"nodes", true},
    [VERSION] = {"cqp_version", false},
    [FORMAT] = {"format", true},
};

struct LayoutColumn {
    int field;         /* -1 for one of the user's */
    const char *title; /* of a column of the user's */
};

static size_t column_count(const ResultsLayout *layout)
{
    return layout->count > 0 ? layout->count : FIELD_COUNT;
}

static LayoutColumn column_at(const ResultsLayout *layout, size_t k)
{
    return layout->count > 0 ? layout->columns[k] : (LayoutColumn){(int)k, NULL};
}

void results_layout_free(ResultsLayout *layout)
{
    free(layout->columns);
    arena_free(&layout->arena);
}

void results_write_header(FILE *stream, const ResultsLayout *layout)
{
    fputs(layout->above ? layout->above : "", stream);
    for (size_t k = 0; k < column_count(layout); k++) {
        LayoutColumn column = column_at(layout, k);
        const char *title = column.field >= 0 ? FIELDS[column.field].titles : column.title;
        table_write_verbatim(stream, title, strlen(title));
        fputc(k + 1 < column_count(layout) ? '\t' : '\n', stream);
    }
}

/* Any of cqp's titles may stand at each place, since an earlier release had fewer. */
bool results_header_begins(const char *text, size_t length)
{
    ResultField field = NAME;
    for (const char *end = text + length; text < end; field++) {
        size_t size = 0;
        while (text + size < end && text[size] != '\t' && text[size] != '\n')
            size++;
        while (field < FIELD_COUNT && strncmp(FIELDS[field].titles, text, size) != 0)
            field = field == NAME ? FIELD_COUNT : field + 1;
        text += size + (text + size < end);
        if (field >= FIELD_COUNT || (text[-1] == '\n' && text < end))
            return false;
    }
    return true;
}

static const char *text_in(const Result *result, ResultField field)
{
    const char *const texts[FIELD_COUNT] = {
        [NAME] = result->model.name,       [FILE_NAME] = result->model.file,
        [REAL_PATH] = result->model.path,  [STATUS] = status_name(result->outcome.status),
        [METHOD] = result->outcome.method, [MESSAGE] = result->outcome.message,
        [OPTIONS] = result->options,       [CHECKSUM] = result->checksum,
        [SHARD] = result->shard,           [VERSION] = result->version,
        [RELAXED] = result->relaxed,
    };
    return texts[field];
}

static void put_number(FILE *stream, const Result *result, ResultField field)
{
    const Outcome *outcome = &result->outcome;
    const double numbers[FIELD_COUNT] = {
        [OBJECTIVE] = outcome->objective,
        [ITERATIONS] = (double)outcome->iterations,
        [PRIMAL] = outcome->relative.primal,
        [DUAL] = outcome->relative.dual,
        [GAP] = outcome->relative.gap,
        [READ_SECONDS] = outcome->read_seconds,
        [SOLVE_SECONDS] = outcome->solve_seconds,
        [ROWS] = outcome->rows,
        [COLUMNS] = outcome->columns,
        [NONZEROS] = (double)outcome->nonzeros,
        [CPU_SECONDS] = result->usage.cpu_seconds,
        [PEAK_MB] = result->usage.peak_mb,
        [BOUND] = isfinite(outcome->bound) ? outcome->bound : NAN,
        [NODES] = outcome->nodes < 0 ? NAN : (double)outcome->nodes,
        [FORMAT] = RESULTS_FORMAT_VERSION,
    };
    char text[NUMBER_SIZE];
    if (isnan(numbers[field]))
        return;
    if (field == READ_SECONDS || field == SOLVE_SECONDS || field == CPU_SECONDS)
        fprintf(stream, "%.6f", numbers[field]);
    else
        fwrite(text, 1, number_format(numbers[field], text), stream);
}

void results_write(FILE *stream, const ResultsLayout *layout, const Result *result)
{
    const char *added = result->added;
    for (size_t k = 0; k < column_count(layout); k++) {
        int field = column_at(layout, k).field;
        if (field < 0) {
            size_t length = strchrnul(added, ADDED_SEPARATOR) - added;
            table_write_verbatim(stream, added, length);
            added += length + (added[length] != '\0');
        } else if (FIELDS[field].numeric) {
            put_number(stream, result, field);
        } else {
            table_write_text(stream, text_in(result, field));
        }
        fputc(k + 1 < column_count(layout) ? '\t' : '\n', stream);
    }
}

typedef struct {
    ResultsLayout *layout;
    int *source; /* for each column that the user added to the layout: the file's, from 1, or 0 */
    ResultTaker *take;
    void *context;
} Reader;

static Error append_column(ResultsLayout *layout, int field, const char *title)
{
    if (!GROW(layout->columns, layout->room, layout->count + 1))
        return ERROR_MEMORY;
    layout->columns[layout->count++] =
        (LayoutColumn){field, field < 0 ? arena_text(&layout->arena, title) : NULL};
    layout->added += field < 0;
    return layout->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

static Error append_missing(ResultsLayout *layout, const TableHeader *header)
{
    bool present[FIELD_COUNT] = {0};
    for (int c = 0; c < header->count; c++)
        if (header->field[c] >= 0)
            present[header->field[c]] = true;
    Error error = ERROR_NONE;
    for (int field = 0; !error && field < FIELD_COUNT; field++)
        error = present[field] ? ERROR_NONE : append_column(layout, field, NULL);
    return error;
}

/* The first file gives the order. What it lacks goes to the end, but before a `format` that comes last. */
static Error adopt_order(ResultsLayout *layout, const TableHeader *header)
{
    bool format_is_last = header->field[header->count - 1] == FORMAT;
    Error error = ERROR_NONE;
    layout->above = arena_text(&layout->arena, header->above);
    for (int c = 0; !error && c < header->count - format_is_last; c++)
        error = append_column(layout, header->field[c], header->title[c]);
    if (!error)
        error = append_missing(layout, header);
    return !error && format_is_last ? append_column(layout, FORMAT, NULL) : error;
}

/* Gives a column of the user's the first place with its title that no other has, or a new one. */
static Error place_added(const Reader *reader, const TableHeader *header, int c)
{
    ResultsLayout *layout = reader->layout;
    int place = 0;
    for (const LayoutColumn *column = layout->columns; place < layout->added; place += column++->field < 0)
        if (column->field < 0 && reader->source[place] == 0 && strcmp(column->title, header->title[c]) == 0)
            break;
    reader->source[place] = c + 1;
    return place < layout->added ? ERROR_NONE : append_column(layout, -1, header->title[c]);
}

static Error take_header(void *context, const TableHeader *header)
{
    Reader *reader = context;
    Error error = reader->layout->count == 0 ? adopt_order(reader->layout, header) : ERROR_NONE;
    reader->source = calloc((size_t)reader->layout->added + header->count, sizeof *reader->source);
    if (!reader->source)
        return ERROR_MEMORY;
    for (int c = 0; !error && c < header->count; c++)
        error = header->field[c] < 0 ? place_added(reader, header, c) : ERROR_NONE;
    return error;
}

/* The user's cells of a row in one text, to be freed; NULL if memory runs out. */
static char *join_added(const Reader *reader, const TableRow *row)
{
    size_t size = 1;
    for (int c = 0; c < row->count; c++)
        size += strlen(row->column[c]);
    char *text = malloc(size + reader->layout->added), *end = text;
    if (!text)
        return NULL;
    for (int k = 0; k < reader->layout->added; k++) {
        if (reader->source[k] > 0 && reader->source[k] <= row->count)
            end = stpcpy(end, row->column[reader->source[k] - 1]);
        *end++ = ADDED_SEPARATOR;
    }
    while (end > text && end[-1] == ADDED_SEPARATOR)
        end--;
    *end = '\0';
    return text;
}

static const char *text_of(const TableRow *row, ResultField field)
{
    return row->cell[field] ? row->cell[field] : "";
}

static Status status_of(const TableRow *row)
{
    return status_named(row->cell[STATUS], strlen(row->cell[STATUS]));
}

/* A blank, and any number that is no count, reads as 0. */
static long count_of(double value, double most)
{
    return value >= 0.0 && value <= most ? (long)value : 0;
}

static Error read_numbers(const TableRow *row, double number[FIELD_COUNT])
{
    for (int field = 0; field < FIELD_COUNT; field++)
        if (FIELDS[field].numeric && table_number(row, field, &number[field]))
            return ERROR_INPUT;
    if (number[FORMAT] > RESULTS_FORMAT_VERSION)
        return table_refuse(row, FORMAT, "is later than this cqp reads");
    if (!(number[SOLVE_SECONDS] >= 0.0 && number[SOLVE_SECONDS] < INFINITY))
        return table_refuse(row, SOLVE_SECONDS, "is not a time");
    if (number[CPU_SECONDS] < 0.0 || number[CPU_SECONDS] == INFINITY)
        return table_refuse(row, CPU_SECONDS, "is not a time");
    return status_of(row) < STATUS_COUNT ? ERROR_NONE : table_refuse(row, STATUS, "is not one of cqp's");
}

static Error take_row(void *context, const TableRow *row)
{
    const Reader *reader = context;
    if (!row->ended && (row->cell[FORMAT] ? !row->cell[FORMAT][0] : row->count < row->header->count)) {
        diagnostics_report(row->diagnostics, DIAGNOSTIC_WARNING, row->line,
                           "the last line is torn, and is left out");
        return ERROR_NONE;
    }
    double number[FIELD_COUNT] = {0};
    if (read_numbers(row, number))
        return ERROR_INPUT;
    char *added = join_added(reader, row);
    Result result = {
        .model = {row->cell[NAME], text_of(row, FILE_NAME), text_of(row, REAL_PATH)},
        .options = text_of(row, OPTIONS),
        .checksum = text_of(row, CHECKSUM),
        .version = text_of(row, VERSION),
        .shard = text_of(row, SHARD),
        .relaxed = text_of(row, RELAXED),
        .added = added,
        .usage = {number[CPU_SECONDS], number[PEAK_MB]},
        .outcome =
            {
                .status = status_of(row),
                .relaxed = strcasecmp(text_of(row, RELAXED), "true") == 0,
                .objective = number[OBJECTIVE],
                .relative = {number[PRIMAL], number[DUAL], number[GAP]},
                .backward_error = NAN,
                .bound = number[BOUND],
                .nodes = isnan(number[NODES]) ? -1 : count_of(number[NODES], 1e15),
                .iterations = count_of(number[ITERATIONS], 1e15),
                .read_seconds = larger(number[READ_SECONDS], 0.0),
                .solve_seconds = number[SOLVE_SECONDS],
                .conflict_seconds = NAN,
                .rows = (int)count_of(number[ROWS], 2e9),
                .columns = (int)count_of(number[COLUMNS], 2e9),
                .nonzeros = count_of(number[NONZEROS], 1e15),
            },
    };
    snprintf(result.outcome.method, sizeof result.outcome.method, "%s", text_of(row, METHOD));
    snprintf(result.outcome.message, sizeof result.outcome.message, "%s", text_of(row, MESSAGE));
    Error error = added ? reader->take(reader->context, &result) : ERROR_MEMORY;
    free(added);
    return error;
}

static const char *lacking(const bool *present)
{
    return !present[NAME]            ? "'name'"
           : !present[STATUS]        ? "'status'"
           : !present[ITERATIONS]    ? "'iterations'"
           : !present[SOLVE_SECONDS] ? "'solve_seconds'"
                                     : NULL;
}

static bool is_data(const TableRow *row)
{
    return status_of(row) < STATUS_COUNT;
}

Error results_read(const char *path, const Diagnostics *diagnostics, ResultsLayout *layout, ResultTaker *take,
                   void *context)
{
    Reader reader = {layout, NULL, take, context};
    Error error = table_read(
        path, &(TableReader){FIELDS, FIELD_COUNT, lacking, is_data, take_header, take_row, &reader},
        diagnostics);
    free(reader.source);
    return error;
}

static const char *lacking_name(const bool *present)
{
    return present[NAME] ? NULL : "'name'";
}

static bool has_title(const ResultsLayout *layout, const char *title)
{
    for (size_t k = 0; k < layout->count; k++)
        if (layout->columns[k].field < 0 && strcmp(layout->columns[k].title, title) == 0)
            return true;
    return false;
}

bool results_lose_column(const char *path, const ResultsLayout *layout, char title[RESULTS_TITLE_SIZE])
{
    FileKind kind = file_kind(path);
    Rows rows = {0};
    TableHeader header = {0};
    if ((kind == FILE_RESULTS || kind == FILE_OTHER) && !lines_open(path, NULL, NULL, &rows.lines))
        header_find(&rows,
                    &(TableReader){
                        .fields = FIELDS, .count = FIELD_COUNT, .lacking = layout ? lacking_name : lacking},
                    &header);
    bool lost = false;
    for (int c = 0; c < header.count && !lost && !header.arena.failed; c++) {
        lost = header.field[c] < 0 && !(layout && has_title(layout, header.title[c]));
        snprintf(title, RESULTS_TITLE_SIZE, "%s", header.title[c]);
    }
    header_free(&header);
    rows_free(&rows);
    return lost;
}
