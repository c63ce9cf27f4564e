#include "io/solution/solution_write.h"

#include "io/solution/basis_file.h"
#include "io/stream/json.h"
#include "io/stream/number.h"
#include "io/stream/text.h"

#include <math.h>

/* A Farkas ray is signed as for minimising, whatever the model's sense. */
static double dual_sign(const Model *model, const Solution *solution)
{
    return solution->status == STATUS_INFEASIBLE ? 1.0 : model->sense;
}

static void put_field(FILE *stream, double value)
{
    char text[NUMBER_SIZE + 1] = "\t";
    fwrite_unlocked(text, 1, number_format(value + 0.0, text + 1) + 1UL, stream);
}

/* Writes one line for each name. `duals` and `side` may be NULL. */
static void put_lines(FILE *stream, const char *tag, const Names *names, const double *values,
                      const double *duals, double sign, const signed char *side)
{
    for (int k = 0; k < names_count(names); k++) {
        fputs_unlocked(tag, stream);
        fputs_unlocked(names_get(names, k), stream);
        put_field(stream, values[k]);
        if (duals)
            put_field(stream, sign * duals[k]);
        if (side)
            put_field(stream, side[k]);
        fputc_unlocked('\n', stream);
    }
}

static void put_statuses(FILE *stream, const char *tag, const Names *names, const signed char *basis)
{
    for (int k = 0; k < names_count(names); k++) {
        fputs_unlocked(tag, stream);
        fputs_unlocked(names_get(names, k), stream);
        fputc_unlocked('\t', stream);
        fputs_unlocked(basis_status_name(basis[k]), stream);
        fputc_unlocked('\n', stream);
    }
}

static void put_ranges(FILE *stream, const char *tag, const Names *names, const double *ranges)
{
    for (int k = 0; k < names_count(names); k++) {
        fprintf(stream, "%s%s", tag, names_get(names, k));
        put_field(stream, ranges[2L * k]);
        put_field(stream, ranges[2L * k + 1]);
        fputc_unlocked('\n', stream);
    }
}

void solution_write(FILE *stream, const Model *model, const Solution *solution, const Outcome *outcome)
{
    fprintf(stream, "cqp-solution\t%d\nname\t%s\nstatus\t%s\n", SOLUTION_FORMAT_VERSION, model->name,
            status_name(outcome->status));
    if (outcome->relaxed)
        fputs("relaxed\ttrue\n", stream);
    if (!isnan(outcome->objective)) {
        fputs("objective", stream);
        put_field(stream, outcome->objective);
        fputc('\n', stream);
    }
    if (isfinite(outcome->bound)) {
        fputs("bound", stream);
        put_field(stream, outcome->bound);
        fputc('\n', stream);
    }
    if (solution->was_searched)
        fprintf(stream, "nodes\t%ld\n", outcome->nodes);
    fprintf(stream, "method\t%s\niterations\t%ld\nsolve_seconds\t%.6f\n", outcome->method,
            outcome->iterations, outcome->solve_seconds);
    const Point *point = &solution->point;
    if (!point->x)
        return;
    const signed char *side = solution->side;
    double sign = dual_sign(model, solution);
    put_lines(stream, "column\t", model->columns, point->x, point->z, sign, side);
    put_lines(stream, "row\t", model->rows, solution->activity, point->y, sign,
              side ? side + point->n : NULL);
    if (solution->ray)
        put_lines(stream, "ray\t", model->columns, solution->ray, NULL, sign, NULL);
    if (solution->basis) {
        put_statuses(stream, "column_basis\t", model->columns, solution->basis);
        put_statuses(stream, "row_basis\t", model->rows, solution->basis + point->n);
    }
    if (solution->ranges) {
        put_ranges(stream, "cost_range\t", model->columns, solution->ranges);
        put_ranges(stream, "side_range\t", model->rows, solution->ranges + 2L * point->n);
    }
}

static void put_values(FILE *stream, const JsonReport *report, bool rows)
{
    const Solution *solution = report->solution;
    const Point *point = &solution->point;
    Index first = rows ? point->n : 0, end = rows ? point->n + point->m : point->n;
    fprintf(stream, ", \"%s\": {", rows ? "rows" : "columns");
    for (Index k = first; point->x && k < end; k++) {
        fputs(k > first ? ", " : "", stream);
        text_write_json(stream, model_entry_name(report->model, k));
        json_put_number(stream, ": {", "value", rows ? solution->activity[k - first] : point->x[k]);
        json_put_number(stream, ", ", "dual",
                        dual_sign(report->model, solution) * point_multiplier(point, k));
        if (solution->side)
            json_put_number(stream, ", ", "side", solution->side[k]);
        if (solution->ray && !rows)
            json_put_number(stream, ", ", "ray", solution->ray[k]);
        if (solution->basis)
            json_put_string(stream, ", ", "basis", basis_status_name(solution->basis[k]));
        if (solution->ranges)
            json_put_pair(stream, ", ", rows ? "side_range" : "cost_range", solution->ranges + 2L * k);
        fputc('}', stream);
    }
    fputc('}', stream);
}

void solution_write_json(FILE *stream, const JsonReport *report)
{
    const Outcome *outcome = report->outcome;
    json_put_string(stream, "{", "name", report->name);
    json_put_string(stream, ", ", "status", status_name(outcome->status));
    if (outcome->relaxed)
        fputs(", \"relaxed\": true", stream);
    json_put_number(stream, ", ", "objective", outcome->objective);
    if (outcome->nodes >= 0) {
        json_put_number(stream, ", ", "bound", outcome->bound);
        json_put_number(stream, ", ", "nodes", (double)outcome->nodes);
    }
    json_put_string(stream, ", ", "method", outcome->method);
    json_put_number(stream, ", ", "iterations", (double)outcome->iterations);
    json_put_number(stream, ", ", "primal_residual", outcome->relative.primal);
    json_put_number(stream, ", ", "dual_residual", outcome->relative.dual);
    json_put_number(stream, ", ", "gap", outcome->relative.gap);
    json_put_number(stream, ", ", "backward_error", outcome->backward_error);
    fprintf(stream, ", \"read_seconds\": %.6f, \"solve_seconds\": %.6f", outcome->read_seconds,
            outcome->solve_seconds);
    if (!isnan(outcome->conflict_seconds))
        fprintf(stream, ", \"conflict_seconds\": %.6f", outcome->conflict_seconds);
    json_put_string(stream, ", ", "message", outcome->message);
    fputs(", \"warnings\": [", stream);
    for (int k = 0; k < report->warning_count; k++) {
        fputs(k > 0 ? ", " : "", stream);
        text_write_json(stream, report->warnings[k]);
    }
    fputc(']', stream);
    if (report->values) {
        put_values(stream, report, false);
        put_values(stream, report, true);
    }
    fputs("}\n", stream);
}
