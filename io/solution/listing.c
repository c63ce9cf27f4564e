#include "io/solution/listing.h"

#include "io/file_kind.h"
#include "io/solution/basis_file.h"
#include "io/stream/text.h"

#include <math.h>
#include <string.h>

typedef enum {
    FIELD_STATUS,
    FIELD_VALUE,
    FIELD_LOWER,
    FIELD_UPPER,
    FIELD_SLACK,
    FIELD_COST,
    FIELD_DUAL,
    FIELD_FROM,
    FIELD_TO,
    FIELD_RAY,
    FIELD_COUNT
} Kind;

/* The title of each field, for columns and for rows; NULL where they lack it. */
static const char *const TITLES[FIELD_COUNT][2] = {
    {"Status", "Status"},   {"Value", "Activity"}, {"Lower", "Lower"},       {"Upper", "Upper"},
    {NULL, "Slack"},        {"Cost", NULL},        {"Reduced cost", "Dual"}, {"Cost from", "Side from"},
    {"Cost to", "Side to"}, {"Ray", NULL},
};

/* The digits shown. A vertex has more significant ones. */
enum {
    VERTEX_DIGITS = 12,
    DIGITS = 7,
    CELL_SIZE = 32,
    MAX_NAME_WIDTH = 60 /* a longer name pushes its own line aside, and no other */
};

typedef struct {
    const Model *model;
    const Solution *solution;
    bool rows;
    unsigned fields; /* a bit for each Kind */
} Listing;

/* Whether a value differs from a side only in digits that are not shown. */
static bool is_at(const Listing *listing, double value, double side)
{
    int digits = listing->solution->basis ? VERTEX_DIGITS : DIGITS;
    return isfinite(side) && fabs(value - side) <= pow(10.0, -digits) * (1.0 + fabs(side));
}

static const char *status_word(const Listing *listing, Index k, double value, double lo, double up)
{
    const signed char *basis = listing->solution->basis;
    if (basis)
        return basis[k] && lo == up ? "fixed" : basis_status_name(basis[k]);
    if (value == lo || value == up)
        return lo == up ? "fixed" : value == lo ? "lower" : "upper";
    return value > lo && value < up ? "between" : "outside";
}

static const char *title_of(const Listing *listing, Kind kind)
{
    if (!(listing->fields >> kind & 1U))
        return NULL;
    bool certificate = kind == FIELD_DUAL && listing->solution->status == STATUS_INFEASIBLE;
    return certificate ? "Multiplier" : TITLES[kind][listing->rows];
}

/* The text of a field in one line of a table; line -1 is the heading. */
static const char *format_cell(const Listing *listing, Index line, Kind kind, char cell[CELL_SIZE])
{
    if (line < 0)
        return title_of(listing, kind);
    const Problem *problem = &listing->model->problem;
    const Solution *solution = listing->solution;
    Index k = line + (listing->rows ? problem->n : 0);
    double lo = problem_lower(problem, k), up = problem_upper(problem, k), sense = listing->model->sense;
    double exact = listing->rows ? solution->activity[line] : solution->point.x[k];
    double value = is_at(listing, exact, lo) ? lo : is_at(listing, exact, up) ? up : exact, number = value;
    int digits = solution->basis ? VERTEX_DIGITS : DIGITS;
    switch (kind) {
    case FIELD_STATUS:
        return status_word(listing, k, value, lo, up);
    case FIELD_LOWER:
    case FIELD_UPPER:
    case FIELD_COST:
        number = kind == FIELD_LOWER ? lo : kind == FIELD_UPPER ? up : sense * problem->c[k];
        digits = VERTEX_DIGITS;
        break;
    case FIELD_SLACK:
        number = smaller(value - lo, up - value);
        break;
    case FIELD_DUAL:
        number =
            (solution->status == STATUS_INFEASIBLE ? 1.0 : sense) * point_multiplier(&solution->point, k);
        break;
    case FIELD_FROM:
    case FIELD_TO:
        number = solution->ranges[2L * k + (kind == FIELD_TO)];
        break;
    case FIELD_RAY:
        number = solution->ray[k];
        break;
    default:
        break;
    }
    snprintf(cell, CELL_SIZE, "%.*g", digits, number + 0.0);
    return cell;
}

/* The width of a name in characters, as text_write_plain shows it. */
static int width_of(const char *name)
{
    int width = 0;
    for (; *name; name += text_step(name))
        width += text_plain_length(name) > 0 ? 1 : (int)strlen("\\xNN") * text_step(name);
    return width;
}

/* Writes one line of a table; line -1 is the heading. */
static void write_line(FILE *stream, const Listing *listing, Index line, int name_width, const int *widths)
{
    const Model *model = listing->model;
    const char *name = line >= 0       ? names_get(listing->rows ? model->rows : model->columns, line)
                       : listing->rows ? "Row"
                                       : "Column";
    text_write_plain(stream, name);
    fprintf(stream, "%*s", name_width > width_of(name) ? name_width - width_of(name) : 0, "");
    for (Kind kind = 0; kind < FIELD_COUNT; kind++) {
        char cell[CELL_SIZE];
        if (title_of(listing, kind))
            fprintf(stream, "  %*s", kind == FIELD_STATUS ? -widths[kind] : widths[kind],
                    format_cell(listing, line, kind, cell));
    }
    fputc('\n', stream);
}

static void write_table(FILE *stream, const Listing *listing)
{
    const Model *model = listing->model;
    const Names *names = listing->rows ? model->rows : model->columns;
    int count = names_count(names), name_width = (int)strlen("Column"), widths[FIELD_COUNT] = {0};
    for (Index line = 0; line < count; line++) {
        int width = width_of(names_get(names, line));
        name_width = width > name_width && width <= MAX_NAME_WIDTH ? width : name_width;
    }
    for (Kind kind = 0; kind < FIELD_COUNT; kind++)
        for (Index line = -1; title_of(listing, kind) && line < count; line++) {
            char cell[CELL_SIZE];
            int width = (int)strlen(format_cell(listing, line, kind, cell));
            widths[kind] = width > widths[kind] ? width : widths[kind];
        }
    if (count > 0)
        fputc('\n', stream);
    for (Index line = -1; count > 0 && line < count; line++)
        write_line(stream, listing, line, name_width, widths);
}

void listing_write_tables(FILE *stream, const Model *model, const Solution *solution)
{
    unsigned fields = 1U << FIELD_LOWER | 1U << FIELD_UPPER;
    if (solution->status != STATUS_INFEASIBLE)
        fields |= 1U << FIELD_STATUS | 1U << FIELD_VALUE | 1U << FIELD_SLACK | 1U << FIELD_COST;
    fields |= 1U << (solution->ray ? FIELD_RAY : FIELD_DUAL);
    if (solution->ranges)
        fields |= 1U << FIELD_FROM | 1U << FIELD_TO;
    write_table(stream, &(Listing){model, solution, true, fields});
    write_table(stream, &(Listing){model, solution, false, fields});
}

void listing_write_values(FILE *stream, const Model *model, const Solution *solution)
{
    write_table(stream, &(Listing){model, solution, false, 1U << FIELD_VALUE});
}

static const char *nature_of(const Model *model, const Solution *solution)
{
    if (!solution->point.x)
        return solution->message;
    if (solution->status == STATUS_INFEASIBLE)
        return "the multipliers combine the rows and bounds into a contradiction";
    if (solution->status == STATUS_UNBOUNDED)
        return "a feasible point, from which the objective improves without end along the ray";
    if (solution->was_searched)
        return status_is_proven(solution->status)
                   ? "a solution, whose duals are those with the integer columns fixed"
                   : "the best solution that was found, which may not be optimal";
    if (!status_is_proven(solution->status))
        return "the best point that was found, which is not a solution";
    if (!problem_is_linear(&model->problem))
        return NULL;
    return solution->basis ? "a vertex" : "not a vertex; --crossover finds one";
}

static void write_labelled(FILE *stream, const char *label, const char *text)
{
    fprintf(stream, "%-10s ", label);
    text_write_plain(stream, text);
}

void listing_write_report(FILE *stream, const Model *model, const Solution *solution, const Outcome *outcome)
{
    const Problem *problem = &model->problem;
    fputs(FILE_REPORT_MARK "\n", stream);
    write_labelled(stream, "Model", model->name);
    fprintf(stream, "%s%s, %s\n", model->name[0] ? ", " : "", model_kind(model),
            model->sense > 0.0 ? "minimise" : "maximise");
    if (model->relaxed)
        fputs("Relaxed    " MODEL_RELAXED "\n", stream);
    fprintf(stream, "Size       %d rows, %d columns, %d nonzeros in A, %d in Q\n", problem->m, problem->n,
            sparse_count(&problem->a), sparse_count(&problem->q));
    fprintf(stream, "Status     %s\n", status_name(outcome->status));
    if (!isnan(outcome->objective)) {
        write_labelled(stream, "Objective", model->objective_name);
        fprintf(stream, "%s%.*g\n", model->objective_name[0] ? " = " : "", VERTEX_DIGITS,
                outcome->objective + 0.0);
    }
    if (isfinite(outcome->bound))
        fprintf(stream, "Bound      %.*g\n", VERTEX_DIGITS, outcome->bound);
    if (nature_of(model, solution))
        fprintf(stream, "Answer     %s\n", nature_of(model, solution));
    if (solution->point.x)
        listing_write_tables(stream, model, solution);
}
