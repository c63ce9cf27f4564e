#include "io/results.h"

#include "io/number.h"
#include "io/table.h"

#include <math.h>
#include <string.h>

enum {
    RESULTS_FORMAT_VERSION = 1
};

/* A reader needs the first four. New columns go before `format`, which shows that a row is whole. */
typedef enum {
    NAME,
    STATUS,
    ITERATIONS,
    SOLVE_SECONDS,
    OBJECTIVE,
    PRIMAL,
    DUAL,
    GAP,
    READ_SECONDS,
    ROWS,
    COLUMNS,
    NONZEROS,
    FORMAT,
    FILE_NAME,
    METHOD,
    MESSAGE,
    OPTIONS,
    CHECKSUM,
    COLUMN_COUNT,
} Column;

static const char *const TITLES[COLUMN_COUNT] = {
    "name",          "status", "iterations",   "solve_seconds", "objective", "primal_residual",
    "dual_residual", "gap",    "read_seconds", "rows",          "columns",   "nonzeros",
    "format",        "file",   "method",       "message",       "options",   "checksum",
};

static const char HEADER[] =
    "name\tfile\tstatus\tobjective\titerations\tprimal_residual\tdual_residual\tgap\tread_seconds\t"
    "solve_seconds\tmethod\trows\tcolumns\tnonzeros\tmessage\toptions\tchecksum\tformat\n";

void results_write_header(FILE *stream)
{
    fputs(HEADER, stream);
}

bool results_header_begins(const char *text, size_t length)
{
    return length < sizeof HEADER && memcmp(text, HEADER, length) == 0;
}

static void put_number(FILE *stream, double value)
{
    char text[NUMBER_SIZE] = "";
    if (!isnan(value))
        number_format(value, text);
    fprintf(stream, "%s\t", text);
}

static void put_text(FILE *stream, const char *text)
{
    table_write_text(stream, text);
    fputc('\t', stream);
}

void results_write(FILE *stream, const Result *result)
{
    const Outcome *outcome = &result->outcome;
    put_text(stream, result->name);
    put_text(stream, result->file);
    put_text(stream, status_name(outcome->status));
    const double numbers[] = {outcome->objective, (double)outcome->iterations, outcome->relative.primal,
                              outcome->relative.dual, outcome->relative.gap};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        put_number(stream, numbers[k]);
    fprintf(stream, "%.6f\t%.6f\t", outcome->read_seconds, outcome->solve_seconds);
    put_text(stream, outcome->method);
    fprintf(stream, "%d\t%d\t%ld\t", outcome->rows, outcome->columns, outcome->nonzeros);
    put_text(stream, outcome->message);
    put_text(stream, result->options);
    put_text(stream, result->checksum);
    fprintf(stream, "%d\n", RESULTS_FORMAT_VERSION);
}

typedef struct {
    const Diagnostics *diagnostics;
    ResultTaker *take;
    void *context;
} Reader;

static Error refuse(const Reader *reader, const TableRow *row, Column column, const char *why)
{
    diagnostics_report(reader->diagnostics, DIAGNOSTIC_ERROR, row->line, "%s '%.200s' %s", TITLES[column],
                       row->cell[column], why);
    return ERROR_INPUT;
}

static const char *text_of(const TableRow *row, Column column)
{
    return row->cell[column] ? row->cell[column] : "";
}

/* A blank, and any number that is no count, reads as 0. */
static long count_of(double value, double most)
{
    return value >= 0.0 && value <= most ? (long)value : 0;
}

static Error take_row(void *context, const TableRow *row)
{
    const Reader *reader = context;
    if (!row->ended && (!row->whole || (row->cell[FORMAT] && !row->cell[FORMAT][0]))) {
        diagnostics_report(reader->diagnostics, DIAGNOSTIC_WARNING, row->line,
                           "the last line is torn, and is left out");
        return ERROR_NONE;
    }
    double number[FORMAT + 1];
    for (Column column = ITERATIONS; column <= FORMAT; column++)
        if (!table_number(row->cell[column], &number[column]))
            return refuse(reader, row, column, "is not a number");
    if (number[FORMAT] > RESULTS_FORMAT_VERSION)
        return refuse(reader, row, FORMAT, "is later than this cqp reads");
    if (!(number[SOLVE_SECONDS] >= 0.0 && number[SOLVE_SECONDS] < INFINITY))
        return refuse(reader, row, SOLVE_SECONDS, "is not a time");
    Result result = {
        .name = row->cell[NAME],
        .file = text_of(row, FILE_NAME),
        .options = text_of(row, OPTIONS),
        .checksum = text_of(row, CHECKSUM),
        .outcome =
            {
                .status = status_named(row->cell[STATUS], strlen(row->cell[STATUS])),
                .objective = number[OBJECTIVE],
                .relative = {number[PRIMAL], number[DUAL], number[GAP]},
                .iterations = count_of(number[ITERATIONS], 1e15),
                .read_seconds = larger(number[READ_SECONDS], 0.0),
                .solve_seconds = number[SOLVE_SECONDS],
                .rows = (int)count_of(number[ROWS], 2e9),
                .columns = (int)count_of(number[COLUMNS], 2e9),
                .nonzeros = count_of(number[NONZEROS], 1e15),
            },
    };
    if (result.outcome.status == STATUS_COUNT)
        return refuse(reader, row, STATUS, "is not one of cqp's");
    snprintf(result.outcome.method, sizeof result.outcome.method, "%s", text_of(row, METHOD));
    snprintf(result.outcome.message, sizeof result.outcome.message, "%s", text_of(row, MESSAGE));
    return reader->take(reader->context, &result);
}

Error results_read(const char *path, const Diagnostics *diagnostics, ResultTaker *take, void *context)
{
    Reader reader = {diagnostics, take, context};
    return table_read(path, &(TableReader){TITLES, COLUMN_COUNT, OBJECTIVE, &reader, take_row}, diagnostics);
}
