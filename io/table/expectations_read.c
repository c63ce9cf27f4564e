/* The reference table. What it cannot tell for sure is refused: a gate must not pass on a misreading. */
#include "io/table/expectations.h"

#include "io/table/table.h"
#include "linalg/system/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    NAME,
    STATUS,
    OBJECTIVE,
    FILE_NAME,
    REAL_PATH,
    FIELD_COUNT
};

static const TableField FIELDS[FIELD_COUNT] = {
    [NAME] = {"name|model|problem|instance|model name|problem name|instance name", false},
    [STATUS] = {"status|stat|expected status|model status", false},
    [OBJECTIVE] =
        {"objective|obj|objective value|obj value|obj val|optimum|optimal value|optimal objective|"
         "optimal objective value|expected objective|expected objective value|objective function value",
         true},
    [FILE_NAME] = {"file|file name|path", false},
    [REAL_PATH] = {"real_path", false},
};

/* Titles of numeric columns that are surely not the objective. */
static const char OTHER_NUMBERS[] =
    "id|no|number|index|year|rows|columns|cols|constraints|variables|m|n|nonzeros|nnz|nnz_a|nnz_q|iterations|"
    "time|time "
    "limit|seconds|read_seconds|solve_seconds|cpu_seconds|peak_mb|primal_residual|dual_residual|gap|"
    "format";

static const char *lacking(const bool *present)
{
    if (!present[NAME] && !present[FILE_NAME])
        return "'name'";
    return present[STATUS] || present[OBJECTIVE] ? NULL : "'status' or 'objective'";
}

static int expected_status(const char *word)
{
    if (!word || !word[0])
        return STATUS_OPTIMAL;
    if (strcasecmp(word, "local") == 0)
        return EXPECT_LOCAL;
    if (strcasecmp(word, "open") == 0)
        return EXPECT_OPEN;
    return strcasecmp(word, "borderline") == 0 ? EXPECT_BORDERLINE : (int)status_named(word, strlen(word));
}

static const char *label_of(const TableRow *row)
{
    return row->cell[NAME] ? row->cell[NAME] : row->cell[FILE_NAME];
}

static bool has_expectation(const TableRow *row)
{
    return (row->cell[STATUS] && row->cell[STATUS][0] &&
            expected_status(row->cell[STATUS]) != STATUS_COUNT) ||
           (row->cell[OBJECTIVE] && table_is_number(row->cell[OBJECTIVE]));
}

static bool is_data(const TableRow *row)
{
    return label_of(row)[0] != '#' && has_expectation(row);
}

/* The column that the header lacks, "status" or "objective", if cell c looks like one of its values; else
 * NULL. */
static const char *mistaken_for(const TableRow *row, int c)
{
    const char *title = row->header->title[c], *cell = row->column[c];
    int status = expected_status(cell);
    if (!row->cell[STATUS] && status != STATUS_COUNT && status != STATUS_OPTIMAL)
        return "status";
    bool is_index = c == 0 && !title[0];
    bool may_be_objective =
        table_is_number(cell + (cell[0] == '$')) && !is_index && !table_title_is(title, OTHER_NUMBERS);
    return !row->cell[OBJECTIVE] && may_be_objective ? "objective" : NULL;
}

static Error check_other_columns(const TableRow *row)
{
    for (int c = 0; c < row->count; c++) {
        const char *title = row->header->field[c] < 0 ? mistaken_for(row, c) : NULL;
        if (title)
            return diagnostics_refuse(
                row->diagnostics, row->line,
                "the header has no column '%s', but '%.200s' holds '%.40s': rename it if it is that "
                "column, or else add an empty one",
                title, row->header->title[c], row->column[c]);
    }
    return ERROR_NONE;
}

static Error read_expectation(const TableRow *row, Expectation *expected)
{
    int name = row->cell[NAME] ? NAME : FILE_NAME;
    const char *last_word = strrchr(row->cell[name], ' ');
    *expected = (Expectation){.status = expected_status(row->cell[STATUS]), .line = row->line};
    if (!row->cell[name][0])
        return table_refuse(row, name, "is blank");
    if (row->count == 1 &&
        (strpbrk(row->cell[name], "\t,;|") || (last_word && table_is_number(last_word + 1))))
        return table_refuse(row, name, "is a whole row: its cells are not separated as the header's are");
    if (expected->status == STATUS_COUNT)
        return diagnostics_refuse(row->diagnostics, row->line, "unknown status: %.200s", row->cell[STATUS]);
    if (table_number(row, OBJECTIVE, &expected->objective))
        return ERROR_INPUT;
    return isinf(expected->objective) ? table_refuse(row, OBJECTIVE, "is not finite")
                                      : check_other_columns(row);
}

/* Sets the row's model from its name, which may be a file's name or a path. */
static void identify(Arena *arena, const TableRow *row, Expectation *expected)
{
    const char *label = arena_text(arena, label_of(row)), *leaf = identity_leaf(label);
    const char *file =
        row->cell[FILE_NAME] && row->cell[FILE_NAME][0] ? arena_text(arena, row->cell[FILE_NAME]) : NULL;
    bool is_absolute = label[0] == '/' || label[0] == '\\' || (label[0] && label[1] == ':');
    expected->model = (Identity){leaf, file ? file : label,
                                 row->cell[REAL_PATH] ? arena_text(arena, row->cell[REAL_PATH]) : ""};
    expected->folder_binds = !file && !is_absolute;
}

static Error take_row(void *context, const TableRow *row)
{
    Expectations *reference = context;
    Expectation expected;
    if (label_of(row)[0] == '#' && !has_expectation(row))
        return ERROR_NONE;
    if (read_expectation(row, &expected))
        return ERROR_INPUT;
    identify(&reference->arena, row, &expected);
    if (!GROW(reference->rows, reference->room, reference->count + 1))
        return ERROR_MEMORY;
    reference->rows[reference->count++] = expected;
    return reference->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

static int compare_models(const void *first, const void *second)
{
    const Expectation *a = first, *b = second;
    int order = strcmp(a->model.name, b->model.name);
    order = order ? order : strcmp(a->model.file, b->model.file);
    return order ? order : strcmp(a->model.path, b->model.path);
}

static int by_model(const void *first, const void *second)
{
    const Expectation *a = first, *b = second;
    int order = compare_models(a, b);
    return order ? order : (a->line > b->line) - (a->line < b->line);
}

static Error join_repeats(Expectations *reference, const Diagnostics *diagnostics)
{
    Expectation *kept = reference->rows;
    qsort(reference->rows, reference->count, sizeof *kept, by_model);
    for (const Expectation *row = kept + 1; row < reference->rows + reference->count; row++) {
        if (compare_models(kept, row) != 0) {
            *++kept = *row;
        } else if (kept->status != row->status || fabs(kept->objective - row->objective) > 0.0) {
            return diagnostics_refuse(diagnostics, row->line, "'%.200s' contradicts line %ld",
                                      row->model.file, kept->line);
        } else if (isnan(kept->objective)) {
            kept->objective = row->objective;
        }
    }
    reference->count = kept + 1 - reference->rows;
    return ERROR_NONE;
}

Error expectations_read(const char *path, const Diagnostics *diagnostics, Expectations *reference)
{
    *reference = (Expectations){0};
    Error error = table_read(
        path, &(TableReader){FIELDS, FIELD_COUNT, lacking, is_data, NULL, take_row, reference}, diagnostics);
    return error || reference->count == 0 ? error : join_repeats(reference, diagnostics);
}

const Expectation *expectations_find(const Expectations *reference, const Expectation *row)
{
    return reference->count > 0 ? bsearch(row, reference->rows, reference->count, sizeof *row, compare_models)
                                : NULL;
}

void expectations_free(Expectations *reference)
{
    free(reference->rows);
    arena_free(&reference->arena);
}
