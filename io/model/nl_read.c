/* Builds the model of a .nl file. */
#include "io/model/formats.h"
#include "io/model/nl/expansion.h"
#include "io/model/nl/labels.h"
#include "io/model/nl/segments.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Where the coefficients of one function go. */
typedef struct {
    Builder *builder;
    Remarks *remarks;
    int row; /* -1 for the objective */
} Target;

/* Records the unsupported features that the header shows. */
static Error note_header(const NlHeader *header, Remarks *remarks)
{
    const struct {
        bool present;
        long line;
        const char *what;
    } obstacles[] = {
        {header->has_logical_rows, NL_LINE_OF_SIZES, "the model has logical constraints"},
        {header->objectives > 1, NL_LINE_OF_SIZES, SEVERAL_OBJECTIVES},
        {header->has_complementarity, NL_LINE_OF_NONLINEAR, "the model has complementarity constraints"},
        {header->has_functions, NL_LINE_OF_FUNCTIONS, "the model calls imported functions"},
    };
    for (size_t k = 0; k < sizeof obstacles / sizeof *obstacles; k++)
        if (obstacles[k].present) {
            remarks->line_number = obstacles[k].line;
            return remarks_unsupported(remarks, "%s", obstacles[k].what);
        }
    return ERROR_NONE;
}

static int by_set(const void *first, const void *second)
{
    const NlSuffixEntry *a = first, *b = second;
    return a->value != b->value ? (a->value < b->value ? -1 : 1) : a->column - b->column;
}

/* Columns with the same number form a set: of order 1 if that is positive, and of order 2 if it is negative.
 */
static Error add_sets(NlSegments *segments, int columns, Discrete *discrete)
{
    const NlSuffix *numbers = &segments->set_numbers, *given = &segments->set_weights;
    double *weights = vector_new(columns, 0.0);
    Error error = weights ? ERROR_NONE : ERROR_MEMORY;
    for (size_t k = 0; !error && k < given->count; k++)
        weights[given->entries[k].column] = given->entries[k].value;
    qsort(numbers->entries, numbers->count, sizeof *numbers->entries, by_set);
    for (size_t k = 0; !error && k < numbers->count; k++) {
        NlSuffixEntry entry = numbers->entries[k];
        if (entry.value != 0.0 && (k == 0 || entry.value != numbers->entries[k - 1].value))
            error = discrete_add_set(discrete, entry.value > 0.0 ? 1 : 2);
        if (!error && entry.value != 0.0)
            error = discrete_add_member(discrete, entry.column, weights[entry.column]);
    }
    free(weights);
    return error;
}

static Error add_discrete(const NlHeader *header, NlSegments *segments, Builder *builder, Remarks *remarks)
{
    for (int k = 0; k < NL_INTEGER_RANGES; k++)
        for (long j = header->integers[k].first; j < header->integers[k].end; j++)
            builder->columns[j].type = COLUMN_INTEGER;
    if (segments->set_numbers.count == 0)
        return ERROR_NONE;
    remarks->line_number = NL_LINE_OF_INTEGERS;
    remarks_leave_out(remarks, "the special ordered sets are left out");
    return add_sets(segments, header->columns, &builder->model.discrete);
}

static Error note_nonlinear(const Target *target)
{
    if (target->row < 0)
        return remarks_unsupported(target->remarks, "the objective is neither linear nor quadratic");
    return remarks_unsupported(target->remarks, "row '%.200s' is not linear",
                               names_get(target->builder->model.rows, target->row));
}

static Error check_finite(const Target *target, double value, const char *what)
{
    if (isfinite(value))
        return ERROR_NONE;
    if (target->row < 0)
        return remarks_refuse(target->remarks, "the objective has a %s that is no finite number", what);
    return remarks_refuse(target->remarks, "row '%.200s' has a %s that is no finite number",
                          names_get(target->builder->model.rows, target->row), what);
}

static Error add_linear(void *context, int j, double value)
{
    const Target *target = context;
    Error error = check_finite(target, value, "coefficient");
    if (target->row < 0)
        target->builder->columns[j].cost = value;
    return error || target->row < 0 ? error : builder_add_entry(target->builder, target->row, j, value);
}

/* Adds an entry of Q. In a row, the first one makes the model unsupported, and ERROR_STOPPED ends the
 * expansion. */
static Error add_quadratic(void *context, int i, int j, double value)
{
    const Target *target = context;
    Error error = check_finite(target, value, "coefficient");
    if (error || target->row < 0)
        return error ? error : builder_add_quadratic(target->builder, i, j, value);
    error = note_nonlinear(target);
    return error ? error : ERROR_STOPPED;
}

static Error add_function(Target *target, const NlFunction *function, NlExpansion *expansion,
                          double *constant)
{
    Remarks *remarks = target->remarks;
    const NlValue *parts = function->parts;
    remarks->line_number = function->line > 0 ? function->line : NL_LINE_OF_NONLINEAR;
    if (parts[0].degree == NL_NONLINEAR || parts[1].degree == NL_NONLINEAR)
        return note_nonlinear(target);
    NlSink sink = {target, add_linear, add_quadratic, target->row < 0 ? BUILDER_MAX_ENTRIES : LONG_MAX};
    Error error = nl_expand(expansion, parts, &sink);
    if (remarks->unsupported.text)
        return ERROR_NONE;
    *constant = parts[0].constant + parts[1].constant;
    return error ? remarks_limit(remarks, error, "coefficients", BUILDER_MAX_ENTRIES)
                 : check_finite(target, *constant, "constant");
}

static double side(double value, double constant)
{
    return model_side(model_side(value) - constant) + 0.0;
}

static Error build(const NlHeader *header, const NlSegments *segments, const Deadline *deadline,
                   Builder *builder, Remarks *remarks)
{
    for (int j = 0; j < header->columns; j++) {
        builder->columns[j].lo = side(segments->column_sides[j].lo, 0.0);
        builder->columns[j].up = side(segments->column_sides[j].up, 0.0);
    }
    NlExpansion *expansion = nl_expansion_new(&segments->expressions.graph, deadline);
    Error error = expansion ? add_function(&(Target){builder, remarks, -1},
                                           &segments->functions[header->rows], expansion, &builder->constant)
                            : ERROR_MEMORY;
    for (int i = 0; i < header->rows && !error && !remarks->unsupported.text; i++) {
        double constant = 0.0;
        error = add_function(&(Target){builder, remarks, i}, &segments->functions[i], expansion, &constant);
        builder->rows[i].lo = side(segments->row_sides[i].lo, constant);
        builder->rows[i].up = side(segments->row_sides[i].up, constant);
    }
    nl_expansion_free(expansion);
    return error;
}

Error nl_read(const char *path, Lines *lines, Remarks *remarks, Model *model)
{
    NlScanner scanner;
    NlSegments segments = {0};
    Builder builder = {0};
    NlHeader header = nl_read_header(&scanner, lines, remarks);
    Error error = scanner.error ? scanner.error : builder_init(&builder);
    if (!error)
        error = note_header(&header, remarks);
    if (!error && !remarks->unsupported.text) {
        remarks->line_number = 0;
        error = nl_read_segments(&scanner, &header, &segments);
        if (!error)
            error = nl_label(path, &header, remarks->options->deadline, remarks, &builder);
        if (!error)
            error = build(&header, &segments, remarks->options->deadline, &builder, remarks);
        if (!error)
            error = add_discrete(&header, &segments, &builder, remarks);
    }
    int sense = segments.maximize ? -1 : 1;
    nl_segments_free(&segments);
    if (!error)
        error = remarks_finish(remarks, &builder, sense, model);
    builder_free(&builder);
    return error;
}
