#include "io/expectations.h"

#include "io/growth.h"
#include "io/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Beside the statuses: any local solution, whose listed objective is only the best known; and any claim. */
enum {
    EXPECT_LOCAL = STATUS_COUNT + 1,
    EXPECT_BORDERLINE
};

enum {
    NAME,
    STATUS,
    OBJECTIVE,
    FILE_NAME,
    COLUMN_COUNT
};
static const char *const TITLES[] = {"name", "status", "objective", "file"};

struct Expectation {
    char *name, *file;
    int status;
    double objective; /* NaN for any */
    long line;
};

typedef struct {
    Expectations *reference;
    const Diagnostics *diagnostics;
} Reader;

static int expected_status(const char *word)
{
    if (!word || !word[0])
        return STATUS_OPTIMAL;
    if (strcasecmp(word, "local") == 0)
        return EXPECT_LOCAL;
    return strcasecmp(word, "borderline") == 0 ? EXPECT_BORDERLINE : (int)status_named(word, strlen(word));
}

static Error take_row(void *context, const TableRow *row)
{
    const Reader *reader = context;
    Expectations *reference = reader->reference;
    Expectation expected = {.status = expected_status(row->cell[STATUS]), .line = row->line};
    const char *fault = NULL, *cell = "";
    if (!row->cell[STATUS] && !row->cell[OBJECTIVE])
        fault = "the header has neither 'status' nor 'objective'";
    else if (!row->cell[NAME][0])
        fault = "the row has no name";
    else if (expected.status == STATUS_COUNT)
        fault = "unknown status: ", cell = row->cell[STATUS];
    else if (!table_number(row->cell[OBJECTIVE], &expected.objective) || isinf(expected.objective))
        fault = "the objective is not a number: ", cell = row->cell[OBJECTIVE];
    if (fault) {
        diagnostics_report(reader->diagnostics, DIAGNOSTIC_ERROR, row->line, "%s%.200s", fault, cell);
        return ERROR_INPUT;
    }
    Expectation *rows = growth_reserve(reference->rows, &reference->room, reference->count + 1, sizeof *rows);
    if (!rows)
        return ERROR_MEMORY;
    expected.name = strdup(row->cell[NAME]);
    expected.file = strdup(row->cell[FILE_NAME] ? row->cell[FILE_NAME] : "");
    reference->rows = rows;
    rows[reference->count++] = expected;
    return expected.name && expected.file ? ERROR_NONE : ERROR_MEMORY;
}

static int by_name(const void *first, const void *second)
{
    const Expectation *a = first, *b = second;
    int order = strcasecmp(a->name, b->name);
    order = order ? order : strcmp(a->name, b->name);
    order = order ? order : strcmp(a->file, b->file);
    return order ? order : (a->line > b->line) - (a->line < b->line);
}

Error expectations_read(const char *path, const Diagnostics *diagnostics, Expectations *reference)
{
    *reference = (Expectations){0};
    Reader reader = {reference, diagnostics};
    Error error = table_read(path, &(TableReader){TITLES, COLUMN_COUNT, 1, &reader, take_row}, diagnostics);
    if (error || reference->count == 0)
        return error;
    qsort(reference->rows, reference->count, sizeof(Expectation), by_name);
    for (const Expectation *b = reference->rows + 1, *a = b - 1; b < reference->rows + reference->count;
         a++, b++)
        if (strcmp(a->name, b->name) == 0 && strcmp(a->file, b->file) == 0 &&
            (a->status != b->status || fabs(a->objective - b->objective) > 0.0)) {
            diagnostics_report(diagnostics, DIAGNOSTIC_ERROR, b->line, "'%.200s' contradicts line %ld",
                               b->name, a->line);
            return ERROR_INPUT;
        }
    return ERROR_NONE;
}

void expectations_free(Expectations *reference)
{
    for (size_t k = 0; k < reference->count; k++) {
        free(reference->rows[k].name);
        free(reference->rows[k].file);
    }
    free(reference->rows);
}

static int common_ending(const char *a, const char *b)
{
    size_t i = strlen(a), j = strlen(b);
    int length = 0;
    while (i > 0 && j > 0 && a[--i] == b[--j])
        length++;
    return length;
}

/* Among the rows with this name in any case: one with the same case, then one whose file ends most alike. */
static const Expectation *find(const Expectations *reference, const char *name, const char *file)
{
    size_t first = 0, end = reference->count;
    while (first < end) {
        size_t middle = (first + end) / 2;
        if (strcasecmp(reference->rows[middle].name, name) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    const Expectation *best = NULL;
    for (long most = -1; first < reference->count && strcasecmp(reference->rows[first].name, name) == 0;
         first++) {
        const Expectation *row = &reference->rows[first];
        long likeness = (strcmp(row->name, name) == 0 ? 1L << 20 : 0) + 2L * common_ending(row->file, file) +
                        (strcmp(row->file, file) == 0);
        best = likeness > most ? row : best;
        most = likeness > most ? likeness : most;
    }
    return best;
}

bool expectations_list(const Expectations *reference, const char *name)
{
    return find(reference, name, "") != NULL;
}

bool expectations_met(const Expectations *reference, const Result *result, double tolerance,
                      char why[VERDICT_SIZE])
{
    const Expectation *row = find(reference, result->name, result->file);
    Status status = result->outcome.status;
    int wanted = row ? row->status : EXPECT_LOCAL;
    bool solved = status == STATUS_OPTIMAL || status == STATUS_LOCAL_OPTIMAL;
    if (wanted == EXPECT_LOCAL        ? !solved
        : wanted == EXPECT_BORDERLINE ? !status_is_proven(status)
                                      : wanted != (int)status) {
        snprintf(why, VERDICT_SIZE, "%s, expected %s", status_name(status),
                 wanted < STATUS_COUNT ? status_name(wanted)
                 : row                 ? "a solution or a certificate"
                                       : "optimal");
        return false;
    }
    double objective = result->outcome.objective;
    if (!row || wanted > STATUS_COUNT || !solved ||
        !(fabs(objective - row->objective) > tolerance * (1.0 + fabs(row->objective))))
        return true;
    snprintf(why, VERDICT_SIZE, "objective %.12g, expected %.12g", objective, row->objective);
    return false;
}
