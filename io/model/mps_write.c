#include "io/model/mps_write.h"

#include "io/stream/number.h"
#include "io/stream/spaces.h"
#include "io/stream/text.h"

#include <math.h>
#include <string.h>

enum {
    FIXED_NAME_WIDTH = 8,
    SPARE_NAME_SIZE = 16
};

typedef struct {
    FILE *stream;
    const Model *model;
    const char *objective;
    const char *header;  /* of a section that is written only if it gets a line; else NULL */
    const char *odd_set; /* for RHS, if the names need one; else NULL */
} Writer;

/* How a pair of sides is written. */
typedef struct {
    char type;
    double rhs, range; /* a range of 0 is none */
} RowForm;

/* A range r with  from + sign * r == to  in floating point; 0 if there is none. */
static double exact_range(double from, double to)
{
    double sign = to > from ? 1.0 : -1.0, width = fabs(to - from);
    double candidates[] = {width, nextafter(width, 0.0), nextafter(width, INFINITY)};
    for (size_t k = 0; k < sizeof candidates / sizeof *candidates; k++)
        if (from + sign * candidates[k] == to && candidates[k] < MODEL_INFINITY &&
            fabs(from) < MODEL_INFINITY)
            return candidates[k];
    return 0.0;
}

/* The type, right-hand side and range of a row with these sides; type 0 if MPS cannot hold them exactly. */
static RowForm row_form(double lo, double up)
{
    if (lo == up)
        return (RowForm){'E', lo, 0.0};
    if (lo == -INFINITY)
        return (RowForm){'L', up, 0.0};
    if (up == INFINITY)
        return (RowForm){'G', lo, 0.0};
    RowForm above = {'G', lo, exact_range(lo, up)}, below = {'L', up, exact_range(up, lo)};
    if (lo > up || (above.range == 0.0 && below.range == 0.0))
        return (RowForm){0};
    return above.range != 0.0 ? above : below;
}

static int width_of(const char *name, bool by_characters)
{
    int width = 0;
    for (const char *at = name; *at; at += by_characters ? text_step(at) : 1)
        width++;
    return width;
}

/* Pads a name to the width of a fixed field, and to the next field. */
static void put_padded(FILE *stream, const char *name, bool by_characters)
{
    int width = width_of(name, by_characters);
    fprintf(stream, "%s%*s", name, width < FIXED_NAME_WIDTH ? FIXED_NAME_WIDTH - width + 2 : 2, "");
}

/* Fields start in the columns of the fixed format unless a name is too long for it, so that names with
 * blanks read back. A value of NaN is left out. */
static void put_line(Writer *writer, const char *type, const char *first, const char *second, double value)
{
    if (writer->header)
        fputs(writer->header, writer->stream);
    writer->header = NULL;
    fprintf(writer->stream, " %-2s ", type);
    bool by_characters = strlen(first) > FIXED_NAME_WIDTH || strlen(second) > FIXED_NAME_WIDTH;
    put_padded(writer->stream, first, by_characters);
    if (isnan(value)) {
        fprintf(writer->stream, "%s\n", second);
        return;
    }
    char number[NUMBER_SIZE];
    number_format(isinf(value) ? copysign(1e30, value) : value + 0.0, number);
    put_padded(writer->stream, second, by_characters);
    fprintf(writer->stream, "%s\n", number);
}

static bool is_integer(const Model *model, int j)
{
    return j >= 0 && j < model->problem.n && discrete_type(&model->discrete, j) & COLUMN_INTEGER;
}

static void put_matrix(Writer *writer)
{
    const Model *model = writer->model;
    const Problem *problem = &model->problem;
    const Sparse *a = &problem->a;
    fprintf(writer->stream, "ROWS\n N  %s\n", writer->objective);
    for (int i = 0; i < problem->m; i++)
        fprintf(writer->stream, " %c  %s\n", row_form(problem->row_lo[i], problem->row_up[i]).type,
                names_get(model->rows, i));
    fputs("COLUMNS\n", writer->stream);
    for (int j = 0; j < problem->n; j++) {
        const char *name = names_get(model->columns, j);
        if (is_integer(model, j) && !is_integer(model, j - 1))
            fputs("    MARKER    'MARKER'                 'INTORG'\n", writer->stream);
        if (problem->c[j] != 0.0 || a->start[j] == a->start[j + 1])
            put_line(writer, "", name, writer->objective, model->sense * problem->c[j]);
        for (int k = a->start[j]; k < a->start[j + 1]; k++)
            put_line(writer, "", name, names_get(model->rows, a->index[k]), a->value[k]);
        if (is_integer(model, j) && !is_integer(model, j + 1))
            fputs("    MARKER    'MARKER'                 'INTEND'\n", writer->stream);
    }
}

static void put_row_sides(Writer *writer)
{
    const Model *model = writer->model;
    const Problem *problem = &model->problem;
    const char *set = writer->odd_set ? writer->odd_set : "RHS";
    fputs("RHS\n", writer->stream);
    if (problem->constant != 0.0 || writer->odd_set)
        put_line(writer, "", set, writer->objective, -model->sense * problem->constant);
    for (int i = 0; i < problem->m; i++) {
        RowForm form = row_form(problem->row_lo[i], problem->row_up[i]);
        if (form.rhs != 0.0)
            put_line(writer, "", set, names_get(model->rows, i), form.rhs);
    }
    writer->header = "RANGES\n";
    for (int i = 0; i < problem->m; i++) {
        RowForm form = row_form(problem->row_lo[i], problem->row_up[i]);
        if (form.range != 0.0)
            put_line(writer, "", "RNG", names_get(model->rows, i), form.range);
    }
}

static void put_bounds(Writer *writer)
{
    const Problem *problem = &writer->model->problem;
    writer->header = "BOUNDS\n";
    for (int j = 0; j < problem->n; j++) {
        const char *name = names_get(writer->model->columns, j);
        double lo = problem->col_lo[j], up = problem->col_up[j];
        bool semi = discrete_type(&writer->model->discrete, j) & COLUMN_SEMI;
        if (lo == up && !semi)
            put_line(writer, "FX", "BND", name, lo);
        else if (lo == -INFINITY)
            put_line(writer, up == INFINITY && !semi ? "FR" : "MI", "BND", name, NAN);
        else if (lo != 0.0 || up < 0.0)
            put_line(writer, "LO", "BND", name, lo);
        if (semi || (lo != up && up < INFINITY))
            put_line(writer, semi ? "SC" : "UP", "BND", name, up);
        else if (lo != up && lo > -INFINITY && is_integer(writer->model, j)) /* else it might be binary */
            put_line(writer, "PL", "BND", name, NAN);
    }
}

static void put_discrete(Writer *writer)
{
    const Model *model = writer->model;
    const Discrete *discrete = &model->discrete;
    writer->header = NULL;
    for (Index s = 0; s < discrete->set_count; s++) {
        OrderedSet set = discrete->sets[s];
        fprintf(writer->stream, "%s S%d set%d\n", s == 0 ? "SOS\n" : "", set.order, s + 1);
        for (Index k = set.first; k < set.first + set.count; k++) {
            char weight[NUMBER_SIZE];
            number_format(discrete->members[k].weight, weight);
            put_line(writer, "", names_get(model->columns, discrete->members[k].column), weight, NAN);
        }
    }
    writer->header = "INDICATORS\n";
    for (const Indicator *at = discrete->indicators;
         at && at < discrete->indicators + discrete->indicator_count; at++)
        put_line(writer, "IF", names_get(model->rows, at->row), names_get(model->columns, at->column),
                 at->value);
}

static void put_square(Writer *writer)
{
    const Model *model = writer->model;
    const Sparse *q = &model->problem.q;
    writer->header = "QUADOBJ\n";
    for (int j = 0; j < q->cols; j++)
        for (int k = q->start[j]; k < q->start[j + 1]; k++)
            if (q->index[k] >= j)
                put_line(writer, "", names_get(model->columns, j), names_get(model->columns, q->index[k]),
                         model->sense * q->value[k]);
}

static bool has_odd_space(const char *name)
{
    for (size_t at = 0; name[at]; at += text_step(name + at))
        if (spaces_length(name, at) > 0)
            return true;
    return false;
}

/* A name with a blank needs the fixed format, and a long one the free format. The pieces of names with
 * blanks or no-break spaces could happen to read as fields. A line of *odd_set never does. */
static Error check_names(const Model *model, const Diagnostics *diagnostics, const char **odd_set)
{
    const char *blank = NULL, *wide = NULL;
    bool odd = false;
    for (int k = -1, m = model->problem.m; k < m + model->problem.n; k++) {
        const char *name = k < 0   ? model->objective_name
                           : k < m ? names_get(model->rows, k)
                                   : names_get(model->columns, k - m);
        if (spaces_length(name, 0) > 0 || spaces_end(name, strlen(name)) < strlen(name))
            return diagnostics_refuse(diagnostics, 0, "MPS cannot hold the space at an end of '%.300s'",
                                      name);
        odd |= has_odd_space(name);
        blank = strchr(name, ' ') ? name : blank;
        wide = width_of(name, true) > FIXED_NAME_WIDTH ? name : wide;
    }
    if (blank && wide)
        return diagnostics_refuse(
            diagnostics, 0, "'%.300s' needs the fixed format, for which '%.300s' is too long", blank, wide);
    *odd_set = blank ? "R H S" : odd ? "R\u00a0H\u00a0S" : NULL;
    return ERROR_NONE;
}

static Error check_sides(const Model *model, const Diagnostics *diagnostics)
{
    const Problem *problem = &model->problem;
    for (int i = 0; i < problem->m; i++)
        if (!row_form(problem->row_lo[i], problem->row_up[i]).type)
            return diagnostics_refuse(diagnostics, 0, "no MPS range gives the sides of row '%.300s' exactly",
                                      names_get(model->rows, i));
    return ERROR_NONE;
}

Error mps_write(FILE *stream, const Model *model, const Diagnostics *diagnostics)
{
    const char *odd_set = NULL;
    if (check_names(model, diagnostics, &odd_set) || check_sides(model, diagnostics))
        return ERROR_INPUT;
    char spare[SPARE_NAME_SIZE] = "OBJ";
    for (int k = 1; names_find(model->rows, spare, strlen(spare)) >= 0; k++)
        snprintf(spare, sizeof spare, "OBJ%d", k);
    const char *own = model->objective_name;
    Writer writer = {stream, model, own[0] && names_find(model->rows, own, strlen(own)) < 0 ? own : spare,
                     NULL, odd_set};

    fprintf(stream, "NAME%s%s\n", model->name[0] ? "          " : "", model->name);
    if (model->sense < 0.0)
        fputs("OBJSENSE\n    MAX\n", stream);
    put_matrix(&writer);
    put_row_sides(&writer);
    put_bounds(&writer);
    put_square(&writer);
    put_discrete(&writer);
    fputs("ENDATA\n", stream);
    return ferror(stream) ? ERROR_OUTPUT : ERROR_NONE;
}
