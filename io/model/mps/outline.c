/* The outline of an MPS file: its headers, their order, its comments and its end. */
#include "io/model/formats.h"
#include "io/model/mps/sections.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    PART_NONE, /* no data line may follow */
    PART_NAME,
    PART_SENSE,
    PART_OBJECTIVE_NAME,
    PART_ROWS,
    PART_COLUMNS,
    PART_LATE, /* any section that needs the rows */
    PART_SQUARE,
    PART_SCENARIOS, /* they have headers of their own, and last to ENDATA */
    PART_END,
} Part;

typedef struct {
    const char *word;
    Part part;
    SectionLine *read; /* NULL skips the lines */
    const char *what;  /* the unsupported feature, for messages; else NULL */
} Section;

static const Section SECTIONS[] = {
    {"NAME", PART_NAME, NULL, NULL},
    {"OBJSENSE", PART_SENSE, NULL, NULL},
    {"OBJSENS", PART_SENSE, NULL, NULL},
    {"OBJNAME", PART_OBJECTIVE_NAME, NULL, NULL},
    {"ROWS", PART_ROWS, mps_row_line, NULL},
    {"LAZYCONS", PART_ROWS, mps_row_line, NULL},
    {"USERCUTS", PART_ROWS, mps_row_line, "cuts of an integer model"},
    {"COLUMNS", PART_COLUMNS, mps_column_line, NULL},
    {"RHS", PART_LATE, mps_rhs_line, NULL},
    {"RANGES", PART_LATE, mps_range_line, NULL},
    {"BOUNDS", PART_LATE, mps_bound_line, NULL},
    {"QUADOBJ", PART_SQUARE, mps_square_line, NULL},
    {"QMATRIX", PART_SQUARE, mps_square_line, NULL},
    {"QSECTION", PART_SQUARE, mps_square_line, NULL},
    {"SOS", PART_LATE, mps_set_line, NULL},
    {"INDICATORS", PART_LATE, mps_indicator_line, NULL},
    {"QCMATRIX", PART_LATE, NULL, "a quadratic constraint"},
    {"CSECTION", PART_LATE, NULL, "a conic constraint"},
    {"GENCONS", PART_LATE, NULL, "general constraints"},
    {"PWLOBJ", PART_LATE, NULL, "a piecewise-linear objective"},
    {"SCENARIOS", PART_SCENARIOS, NULL, "several scenarios"},
    {"ENDATA", PART_END, NULL, NULL},
};

typedef struct {
    Draft *draft;
    bool fixed;
    Part part;
    SectionLine *read;
    bool has_rows, rows_closed, has_late, has_square, ended;
    int sense;
    long sense_comment; /* the line of PuLP's "*SENSE:Maximize" */
    long glpk_comment;  /* the line of GLPK's "* Format: Free MPS" */
    char *objective_name;
} Outline;

static Error read_sense(Outline *outline, Field word)
{
    int sense = field_is(word, "MAX") || field_is(word, "MAXIMIZE")   ? -1
                : field_is(word, "MIN") || field_is(word, "MINIMIZE") ? 1
                                                                      : 0;
    if (sense == 0)
        return remarks_refuse(outline->draft->remarks,
                              "unknown sense '%.*s': expected MAX, MAXIMIZE, MIN or MINIMIZE",
                              FIELD_TEXT(word));
    if (outline->sense == -sense)
        return remarks_refuse(outline->draft->remarks, "OBJSENSE contradicts an earlier one");
    outline->sense = sense;
    outline->part = PART_NONE;
    return ERROR_NONE;
}

static Error read_objective_name(Outline *outline, Field name)
{
    if (outline->objective_name || outline->rows_closed)
        return remarks_refuse(outline->draft->remarks, "OBJNAME may come only once, and before COLUMNS");
    outline->objective_name = strndup(name.text, name.length);
    outline->part = PART_NONE;
    return outline->objective_name ? ERROR_NONE : ERROR_MEMORY;
}

static Error read_name(Outline *outline, Field name)
{
    if (outline->draft->builder.model.name)
        return remarks_refuse(outline->draft->remarks, "a second NAME comes before ENDATA");
    outline->part = PART_NONE;
    return builder_set_name(&outline->draft->builder, name.text, name.length);
}

static Error close_rows(Outline *outline, const Section *section)
{
    if (!outline->has_rows)
        return remarks_refuse(outline->draft->remarks, "ROWS must come before %s", section->word);
    if (outline->rows_closed)
        return ERROR_NONE;
    outline->rows_closed = true;
    Error error = mps_choose_objective(outline->draft, outline->objective_name);
    outline->draft->remarks->line_number = outline->draft->remarks->line->number;
    return error;
}

static Error open_square(Outline *outline, const Section *section, Field owner)
{
    Draft *draft = outline->draft;
    int row = ROW_OBJECTIVE;
    Error error = owner.length > 0 ? draft_find_row(draft, owner, &row) : ERROR_NONE;
    if (error || row != ROW_OBJECTIVE) {
        outline->read = NULL;
        if (error || row == ROW_LEFT_OUT)
            return error;
        return remarks_unsupported(draft->remarks,
                                   "row '%.*s' is a quadratic constraint; cqp solves only linear ones",
                                   FIELD_TEXT(owner));
    }
    bool full = strcmp(section->word, "QMATRIX") == 0;
    if (outline->has_square && full != draft->full_square)
        return remarks_refuse(draft->remarks, "a file may have QMATRIX or QUADOBJ, but not both");
    if (outline->ended)
        remarks_warn(draft->remarks, WARN_AFTER_END, "%s comes after ENDATA; it is read as part of the model",
                     section->word);
    outline->has_square = true;
    draft->full_square = full;
    return ERROR_NONE;
}

static Error note_support(Draft *draft, const Section *section)
{
    draft->inside_set = false;
    if (section->read == mps_set_line)
        remarks_leave_out(draft->remarks, "the special ordered sets of SOS are left out");
    return section->what ? remarks_unsupported(draft->remarks,
                                               "%s holds %s; cqp solves only linear and quadratic programs",
                                               section->word, section->what)
                         : ERROR_NONE;
}

static Error open_section(Outline *outline, const Section *section, Field rest)
{
    Draft *draft = outline->draft;
    outline->part = section->part;
    outline->read = section->read;
    if (section->part == PART_NAME)
        return read_name(outline, rest);
    if (rest.length > 0 && rest.text[0] == '$' && field_find(draft->free_rows, rest) < 0)
        rest.length = 0;
    if (section->part == PART_SENSE)
        return rest.length > 0 ? read_sense(outline, rest) : ERROR_NONE;
    if (section->part == PART_OBJECTIVE_NAME)
        return rest.length > 0 ? read_objective_name(outline, rest) : ERROR_NONE;
    if (rest.length > 0 && !section->what && strcmp(section->word, "QSECTION") != 0)
        return remarks_refuse(draft->remarks,
                              "unexpected '%.*s' after %s: a data line must start with a blank",
                              FIELD_TEXT(rest), section->word);
    if (section->part == PART_ROWS ? outline->rows_closed
                                   : section->part == PART_COLUMNS && outline->has_late)
        return remarks_refuse(draft->remarks, "%s comes too late: the order is ROWS, COLUMNS, then the rest",
                              section->word);

    outline->has_rows |= section->part == PART_ROWS || section->part == PART_END;
    outline->has_late |= section->part > PART_COLUMNS;
    outline->ended |= section->part == PART_END;
    Error error = section->part > PART_ROWS ? close_rows(outline, section) : ERROR_NONE;
    if (error)
        return error;
    return section->part == PART_SQUARE ? open_square(outline, section, rest) : note_support(draft, section);
}

static void skip_after_end(Outline *outline)
{
    if (outline->part != PART_NONE)
        remarks_warn(outline->draft->remarks, WARN_AFTER_END, "data after ENDATA is ignored");
    outline->part = PART_NONE;
}

static Error read_header(Outline *outline, const Line *line)
{
    Field word = {line->text, (int)strcspn(line->text, " \t")};
    const Section *section = NULL;
    for (size_t k = 0; !section && k < sizeof SECTIONS / sizeof *SECTIONS; k++)
        if (field_is(word, SECTIONS[k].word))
            section = &SECTIONS[k];
    Field rest = field_trimmed(line->text + word.length, line->length - word.length);

    if (outline->part == PART_SCENARIOS && !(section && section->part == PART_END))
        return ERROR_NONE;
    if (outline->part == PART_SENSE)
        return read_sense(outline, field_trimmed(line->text, line->length));
    if (outline->part == PART_OBJECTIVE_NAME)
        return section ? remarks_refuse(outline->draft->remarks, "OBJNAME names no row")
                       : read_objective_name(outline, field_trimmed(line->text, line->length));
    if (!section && (!outline->ended || outline->part == PART_SQUARE))
        return remarks_refuse(
            outline->draft->remarks, "unknown section '%.*s'%s", FIELD_TEXT(word),
            outline->has_rows
                ? " (a data line must start with a blank)"
                : ": this is not an MPS file, nor in LP format, which begins with Minimize or Maximize");
    if (!outline->ended || (section && (section->part == PART_SQUARE || section->part == PART_END)))
        return open_section(outline, section, rest);
    if (!section || section->part != PART_NAME)
        skip_after_end(outline);
    return ERROR_NONE;
}

static Error read_data(Outline *outline, const Line *line)
{
    Draft *draft = outline->draft;
    Declared declared = {draft->builder.model.rows, draft->free_rows, draft->builder.model.columns};
    Fields fields;
    fields_split_free(line, &declared, &fields);
    if (fields.count == 0)
        return ERROR_NONE;
    if (outline->ended && outline->part != PART_SQUARE) {
        skip_after_end(outline);
        return ERROR_NONE;
    }
    if (outline->part == PART_SENSE)
        return read_sense(outline, field_trimmed(line->text, line->length));
    if (outline->part == PART_OBJECTIVE_NAME)
        return read_objective_name(outline, field_trimmed(line->text, line->length));
    if (outline->part == PART_NONE)
        return remarks_refuse(draft->remarks, "'%.*s' stands in no section (a header must start in column 1)",
                              FIELD_TEXT(fields.field[0]));
    if (!outline->read)
        return ERROR_NONE;
    if (outline->fixed && !fields_split_fixed(line, &declared, &fields))
        return remarks_refuse(
            draft->remarks, "the fields do not start in columns 2, 5, 15, 25, 40 and 50, as in fixed format");
    return fields.count > 0 ? outline->read(draft, &fields) : ERROR_NONE;
}

static void read_comment(Outline *outline, const Line *line)
{
    static const char format[] = "* Format:";
    if (outline->has_rows)
        return;
    if (field_is(field_trimmed(line->text, line->length), "*SENSE:Maximize"))
        outline->sense_comment = line->number;
    if (strncmp(line->text, format, strlen(format)) != 0)
        return;
    Field kind = field_trimmed(line->text + strlen(format), line->length - strlen(format));
    if (field_is(kind, "Free MPS") || field_is(kind, "Fixed MPS"))
        outline->glpk_comment = line->number;
}

static Error read_line(Outline *outline, Line *line)
{
    if (line->text[0] == '*') {
        read_comment(outline, line);
        return ERROR_NONE;
    }
    remarks_blank_spaces(outline->draft->remarks, line);
    bool is_data = line->length == 0 || line->text[0] == ' ' || line->text[0] == '\t';
    return is_data ? read_data(outline, line) : read_header(outline, line);
}

static Error make_model(Draft *draft, int sense, Model *model)
{
    Builder *builder = &draft->builder;
    if (draft->objective >= 0) {
        builder->model.objective_name = strdup(names_get(draft->free_rows, draft->objective));
        if (!builder->model.objective_name)
            return ERROR_MEMORY;
    }
    Error error = mps_build_square(draft);
    if (error)
        return error;
    for (Index j = 0; j < names_count(builder->model.columns); j++)
        mps_complete_bounds(draft, j);
    for (Index i = 0; i < names_count(builder->model.rows); i++)
        mps_row_sides(&draft->rows[i], &builder->rows[i].lo, &builder->rows[i].up);
    return remarks_finish(draft->remarks, builder, sense, model);
}

static Error finish(Outline *outline, Model *model)
{
    Draft *draft = outline->draft;
    if (draft->remarks->line_number == 0)
        return remarks_refuse(draft->remarks, "the file is empty");
    if (!outline->ended || outline->part == PART_SQUARE)
        return remarks_refuse(draft->remarks, "the file ends without ENDATA, and may be truncated");
    int sense = draft->remarks->options->sense ? draft->remarks->options->sense : outline->sense;
    if (sense == 0 && outline->sense_comment > 0) {
        sense = -1;
        draft->remarks->line_number = outline->sense_comment;
        remarks_warn(draft->remarks, WARN_SENSE,
                     "maximising, as the comment *SENSE:Maximize asks; other solvers minimise this file");
    } else if (sense == 0 && outline->glpk_comment > 0) {
        draft->remarks->line_number = outline->glpk_comment;
        remarks_warn(
            draft->remarks, WARN_SENSE,
            "minimising, but GLPK wrote this file and leaves out the sense: give --maximize or --minimize");
    }
    return make_model(draft, sense ? sense : 1, model);
}

Error mps_read(Lines *lines, bool fixed, Remarks *remarks, Model *model)
{
    Draft draft = {.remarks = remarks, .objective = -1, .current_column = -1};
    Outline outline = {.draft = &draft, .fixed = fixed};
    Line line = {0};
    remarks->line = &line;
    Error error = builder_init(&draft.builder);
    while (!error && !(error = lines_next(lines, &line)) && line.text) {
        remarks->line_number = line.number;
        error = read_line(&outline, &line);
    }
    remarks->line = NULL;
    remarks->line_number = line.number;
    remarks->lines_read = line.number + (line.text == NULL); /* the end of the file counts as one more */
    if (!error)
        error = finish(&outline, model);
    free(outline.objective_name);
    draft_free(&draft);
    return error;
}
