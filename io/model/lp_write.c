/* Writes a model in the part of LP format that the common solvers share, so that lp_read returns the same
 * model. */
#include "io/model/lp/escape.h"
#include "io/model/write.h"
#include "io/stream/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    WRAP_COLUMN = 72 /* no term begins beyond it */
};

typedef struct {
    FILE *stream;
    const Model *model;
    const Indicator **indicator; /* [m] of each row, or NULL */
    size_t width;                /* of the line so far */
} Writer;

static void put_text(Writer *writer, const char *text)
{
    fputs(text, writer->stream);
    const char *end = strrchr(text, '\n');
    writer->width = end ? strlen(end + 1) : writer->width + strlen(text);
}

static void put_name(Writer *writer, const char *name)
{
    put_text(writer, " ");
    if (escape_is_needed(name))
        writer->width += escape_write(writer->stream, name);
    else
        put_text(writer, name);
}

static void put_column(Writer *writer, Index j)
{
    put_name(writer, names_get(writer->model->columns, j));
}

/* Not every reader takes a word for infinity wherever a side may stand. */
static void put_number(Writer *writer, double value)
{
    char number[NUMBER_SIZE];
    number_format(isinf(value) ? copysign(1e30, value) : value + 0.0, number);
    put_text(writer, " ");
    put_text(writer, number);
}

static void put_sign(Writer *writer, double value)
{
    put_text(writer, writer->width > WRAP_COLUMN ? "\n  " : "");
    put_text(writer, value < 0.0 ? " -" : " +");
}

static void put_term(Writer *writer, double value, Index j)
{
    put_sign(writer, value);
    if (fabs(value) != 1.0)
        put_number(writer, fabs(value));
    put_column(writer, j);
}

/* An entry off the diagonal counts twice; one that would overflow is written twice. */
static void put_square_term(Writer *writer, double value, Index i, Index j)
{
    bool doubled = i != j && isfinite(2.0 * value);
    for (int left = i == j || doubled ? 1 : 2; left > 0; left--) {
        put_term(writer, doubled ? 2.0 * value : value, j);
        put_text(writer, i == j ? " ^ 2" : " *");
        if (i != j)
            put_column(writer, i);
    }
}

/* Writes the objective with every column, which keeps their order. */
static void put_objective(Writer *writer)
{
    const Model *model = writer->model;
    const Problem *problem = &model->problem;
    const Sparse *q = &problem->q;
    put_text(writer, model->sense < 0.0 ? "Maximize\n" : "Minimize\n");
    if (model->objective_name[0]) {
        put_name(writer, model->objective_name);
        put_text(writer, ":");
    }
    for (Index j = 0; j < problem->n; j++)
        put_term(writer, model->sense * problem->c[j], j);
    if (!problem_is_linear(problem)) {
        put_text(writer, "\n   + [");
        for (Index j = 0; j < q->cols; j++)
            for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++)
                if (q->index[k] >= j)
                    put_square_term(writer, model->sense * q->value[k], q->index[k], j);
        put_text(writer, " ] / 2");
    }
    if (problem->constant != 0.0) {
        put_sign(writer, model->sense * problem->constant);
        put_number(writer, fabs(problem->constant));
    }
    put_text(writer, "\n");
}

/* Writes row i from the colon after its name. `rows` is A'. */
static void put_row(Writer *writer, const Sparse *rows, Index i, const char *relation, double side)
{
    put_text(writer, ":");
    if (writer->indicator[i]) {
        put_column(writer, writer->indicator[i]->column);
        put_text(writer, writer->indicator[i]->value ? " = 1 ->" : " = 0 ->");
    }
    for (Nonzero k = rows->start[i]; k < rows->start[i + 1]; k++)
        put_term(writer, rows->value[k], rows->index[k]);
    if (rows->start[i] == rows->start[i + 1] && rows->rows > 0)
        put_term(writer, 0.0, 0);
    put_text(writer, relation);
    put_number(writer, side);
    put_text(writer, "\n");
}

static bool has_two_sides(const Problem *problem, Index i)
{
    return problem->row_lo[i] != problem->row_up[i] && problem->row_lo[i] > -INFINITY &&
           problem->row_up[i] < INFINITY;
}

/* HiGHS and GLPK read no row with two sides, so that becomes two rows. */
static void put_rows(Writer *writer, const Sparse *rows)
{
    const Problem *problem = &writer->model->problem;
    put_text(writer, "Subject To\n");
    for (Index i = 0; i < problem->m; i++) {
        const char *name = names_get(writer->model->rows, i);
        double lo = problem->row_lo[i], up = problem->row_up[i];
        put_name(writer, name);
        put_row(writer, rows, i,
                lo == up          ? " ="
                : lo == -INFINITY ? " <="
                                  : " >=",
                lo == -INFINITY ? up : lo);
        if (!has_two_sides(problem, i))
            continue;
        put_text(writer, " ");
        writer->width += escape_write(writer->stream, name);
        put_text(writer, ESCAPE_UPPER_SIDE);
        put_row(writer, rows, i, " <=", up);
    }
}

static void put_bound(Writer *writer, Index j, double lo, double up)
{
    bool both = lo != up && up < INFINITY && (lo != 0.0 || up < 0.0);
    if (both) {
        if (lo == -INFINITY)
            put_text(writer, " -inf");
        else
            put_number(writer, lo);
        put_text(writer, " <=");
    }
    put_column(writer, j);
    if (lo == -INFINITY && up == INFINITY) {
        put_text(writer, " free");
    } else {
        put_text(writer, lo == up ? " =" : up < INFINITY ? " <=" : " >=");
        put_number(writer, up < INFINITY ? up : lo);
    }
    put_text(writer, "\n");
}

static void put_bounds(Writer *writer)
{
    const Problem *problem = &writer->model->problem;
    const char *header = "Bounds\n";
    for (Index j = 0; j < problem->n; j++)
        if (problem->col_lo[j] != 0.0 || problem->col_up[j] < INFINITY) {
            put_text(writer, header);
            header = "";
            put_bound(writer, j, problem->col_lo[j], problem->col_up[j]);
        }
}

static void put_types(Writer *writer, const char *header, unsigned type)
{
    for (Index j = 0; j < writer->model->problem.n; j++)
        if (discrete_type(&writer->model->discrete, j) & type) {
            put_text(writer, header);
            header = "";
            put_column(writer, j);
            put_text(writer, "\n");
        }
}

static void put_sets(Writer *writer)
{
    const Discrete *discrete = &writer->model->discrete;
    for (Index s = 0; s < discrete->set_count; s++) {
        OrderedSet set = discrete->sets[s];
        fprintf(writer->stream, "%s set%d: S%d::", s == 0 ? "SOS\n" : "", s + 1, set.order);
        for (Index k = set.first; k < set.first + set.count; k++) {
            char weight[NUMBER_SIZE];
            number_format(discrete->members[k].weight, weight);
            put_text(writer, writer->width > WRAP_COLUMN ? "\n  " : "");
            put_column(writer, discrete->members[k].column);
            put_text(writer, ":");
            put_text(writer, weight);
        }
        put_text(writer, "\n");
    }
}

static bool needs_escapes(const Model *model)
{
    for (Index i = 0; i < model->problem.m; i++)
        if (has_two_sides(&model->problem, i) || escape_is_needed(names_get(model->rows, i)))
            return true;
    for (Index j = 0; j < model->problem.n; j++)
        if (escape_is_needed(names_get(model->columns, j)))
            return true;
    return model->objective_name[0] && escape_is_needed(model->objective_name);
}

Error lp_write(FILE *stream, const Model *model)
{
    Writer writer = {stream, model, calloc(model->problem.m + 1UL, sizeof(const Indicator *)), 0};
    Sparse rows;
    Error error = writer.indicator ? sparse_transpose(&rows, &model->problem.a) : ERROR_MEMORY;
    if (error) {
        free(writer.indicator);
        return error;
    }
    for (Index k = 0; k < model->discrete.indicator_count; k++)
        writer.indicator[model->discrete.indicators[k].row] = &model->discrete.indicators[k];
    if (model->name[0])
        fprintf(stream, "\\Problem name: %s\n", model->name);
    if (needs_escapes(model))
        fputs(ESCAPE_COMMENT "\n", stream);
    put_objective(&writer);
    put_rows(&writer, &rows);
    put_bounds(&writer);
    put_types(&writer, "Generals\n", COLUMN_INTEGER);
    put_types(&writer, "Semi-Continuous\n", COLUMN_SEMI);
    put_sets(&writer);
    fputs("End\n", stream);
    free(writer.indicator);
    sparse_free(&rows);
    return ferror(stream) ? ERROR_OUTPUT : ERROR_NONE;
}
