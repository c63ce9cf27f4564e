/* The outline of a file in LP format: its first comments, its sections and its end. */
#include "io/model/formats.h"
#include "io/model/lp/escape.h"
#include "io/model/lp/sections.h"
#include "io/model/lp/writer.h"

#include <string.h>
#include <strings.h>

/* Some tools write a whole objective on one line. */
static const size_t LONGEST_LINE = 1 << 30;

/* How CPLEX, GLPK, Pyomo, Gurobi and PuLP give the model's name. */
static const char *const NAME_COMMENTS[] = {"\\Problem name:",
                                            "\\ Problem name:",
                                            "\\* Problem:",
                                            "\\* Source Pyomo model name=",
                                            "\\ Model ",
                                            "\\* ",
                                            NULL};

bool lp_begins(const char *text)
{
    size_t length;
    const Keyword *keyword = keyword_at(text, &length);
    return text[0] == '\\' || strncmp(text, "/*", 2) == 0 || strncmp(text, "//", 2) == 0 ||
           (keyword && keyword->section <= SECTION_ROWS);
}

static Error read_comment(Parser *parser, Token comment)
{
    parser->escaped |= strncmp(comment.text, ESCAPE_COMMENT, strlen(ESCAPE_COMMENT)) == 0;
    const char *const *start = NAME_COMMENTS;
    while (*start && strncmp(comment.text, *start, strlen(*start)) != 0)
        start++;
    if (!*start || parser->builder.model.name)
        return ERROR_NONE;
    const char *from = comment.text + strlen(*start);
    const char *closing = comment.text[1] == '*' ? strstr(from, "*\\") : NULL;
    return builder_set_name(&parser->builder, from, (closing ? closing : comment.end) - from);
}

/* Advances to the next section, or to End. */
static void skip_statements(Parser *parser, bool to_end)
{
    const Token *token = &parser->scanner.token;
    while (token->kind != TOKEN_NONE) {
        const char *end;
        const Keyword *keyword =
            token->first && token->kind != TOKEN_LABEL ? parser_keyword(parser, &end) : NULL;
        if (keyword && (!to_end || keyword->section == SECTION_END))
            return;
        scanner_advance(&parser->scanner);
    }
}

static Error skip_objectives(Parser *parser)
{
    Error error = remarks_unsupported(parser->remarks, SEVERAL_OBJECTIVES);
    skip_statements(parser, false);
    return error;
}

/* Skips the statements of an unsupported section. */
static Error skip_section(Parser *parser, const Keyword *keyword)
{
    Error error = remarks_unsupported(
        parser->remarks, "the model has %s; cqp solves only linear and quadratic programs", keyword->what);
    if (keyword->section != SECTION_SCENARIOS)
        scanner_advance(&parser->scanner);
    skip_statements(parser, keyword->section == SECTION_SCENARIOS);
    return error;
}

static Error read_section(Parser *parser, const Keyword *keyword)
{
    if (keyword->section <= SECTION_MAXIMIZE)
        return skip_objectives(parser);
    if (keyword->section == SECTION_SOS && !parser_at_section_end(parser))
        remarks_leave_out(parser->remarks, "the special ordered sets are left out");
    if (keyword->section == SECTION_SOS)
        return lp_read_sets(parser);
    Error error = keyword->section == SECTION_SCENARIOS ? skip_section(parser, keyword) : ERROR_NONE;
    while (!error && !parser_at_section_end(parser))
        error = keyword->section == SECTION_ROWS     ? lp_read_row(parser)
                : keyword->section == SECTION_BOUNDS ? lp_read_bound(parser)
                : keyword->section < SECTION_SOS     ? lp_read_column_type(parser, keyword)
                                                     : skip_section(parser, keyword);
    return error;
}

/* Refuses a keyword that could as well be a label, or a column in a list. */
static Error check_keyword(Parser *parser, const Keyword *keyword)
{
    Token token = parser->scanner.token;
    bool one_word = (size_t)token.length == strlen(keyword->phrase);
    bool in_list = parser->section >= SECTION_INTEGER && parser->section < SECTION_SOS;
    if (keyword->section <= SECTION_MAXIMIZE && !parser->has_objective)
        return remarks_refuse(parser->remarks, "'%.*s' begins an objective, which comes first",
                              TOKEN_TEXT(token));
    if (one_word && token.kind == TOKEN_LABEL && parser->section == SECTION_ROWS)
        return remarks_refuse(parser->remarks,
                              "'%.*s:' may be a section or the label of a row: a section has no colon, and a "
                              "label can stand on the line of its row",
                              TOKEN_TEXT(token));
    if (one_word && in_list && keyword->section != SECTION_END && !parser->escaped &&
        names_find(parser->builder.model.columns, token.text, token.length) >= 0)
        return remarks_refuse(parser->remarks,
                              "'%.*s' may be a section or the column of that name: indent the column, or "
                              "spell the section in another way",
                              TOKEN_TEXT(token));
    return ERROR_NONE;
}

static Error read_sections(Parser *parser)
{
    while (parser->section != SECTION_END) {
        const char *end;
        const Keyword *keyword = parser_keyword(parser, &end);
        Error error =
            keyword ? check_keyword(parser, keyword)
                    : remarks_refuse(parser->remarks, "the file ends without End, and may be truncated");
        if (error || !keyword)
            return error;
        parser->section = keyword->section;
        scanner_resume(&parser->scanner, end);
        if (keyword->section != SECTION_END && (error = read_section(parser, keyword)))
            return error;
    }
    if (parser->scanner.token.kind != TOKEN_NONE)
        return remarks_refuse(parser->remarks, "'%.*s' comes after End", TOKEN_TEXT(parser->scanner.token));
    return parser->scanner.error;
}

/* Reads the sense and the objective, which a model may lack. */
static Error read_head(Parser *parser, int *sense)
{
    Scanner *scanner = &parser->scanner;
    for (; scanner->token.kind == TOKEN_COMMENT; scanner_advance(scanner)) {
        Error error = read_comment(parser, scanner->token);
        if (error)
            return error;
    }
    scanner->keeps_comments = false;
    scanner->previous_line = 0;
    const char *end;
    const Keyword *keyword = parser_keyword(parser, &end);
    if (!keyword || keyword->section > SECTION_ROWS)
        return parser_expected(parser, "Minimize or Maximize");
    if (keyword->section == SECTION_ROWS)
        return ERROR_NONE;
    *sense = keyword->section == SECTION_MAXIMIZE ? -1 : 1;
    parser->has_objective = true;
    bool several = strncasecmp(end, "multi-objectives", strlen("multi-objectives")) == 0;
    scanner_resume(scanner, end);
    return several ? skip_objectives(parser) : lp_read_objective(parser);
}

static Error read_file(Parser *parser, Model *model)
{
    int sense = 1;
    scanner_resume(&parser->scanner, "");
    Error error = read_head(parser, &sense);
    if (!error)
        error = read_sections(parser);
    if (!error && !parser->escaped && !parser->remarks->unsupported.text)
        error = lp_check_spellings(parser);
    if (!error)
        error = lp_name_rows(parser);
    if (!error)
        error = lp_complete_bounds(parser);
    return error ? error : remarks_finish(parser->remarks, &parser->builder, sense, model);
}

Error lp_read(Lines *lines, Remarks *remarks, Model *model)
{
    Parser parser = {.scanner = {.lines = lines, .remarks = remarks, .keeps_comments = true},
                     .remarks = remarks};
    remarks->line = &parser.scanner.line;
    lines_set_limit(lines, LONGEST_LINE);
    Error error = lp_find_writer(lines, &parser.scanner.writer);
    if (!error)
        error = builder_init(&parser.builder);
    if (!error)
        error = read_file(&parser, model);
    remarks->line = NULL;
    remarks->lines_read = remarks->error_line;
    if (parser.scanner.error)
        remarks->error[0] = '\0';
    parser_free(&parser);
    return parser.scanner.error ? parser.scanner.error : error;
}
