#include "io/model/lp/parser.h"

#include "io/model/lp/escape.h"
#include "io/model/lp/writer.h"
#include "io/stream/text.h"
#include "linalg/system/growth.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Signs that word processors put for operators: minus, en dash, at most, at least, times, dot, squared. */
static const char *const TYPOGRAPHIC[] = {"\u2212", "\u2013", "\u2264", "\u2265",
                                          "\u00d7", "\u00b7", "\u00b2", NULL};

void parser_free(Parser *parser)
{
    builder_free(&parser->builder);
    free(parser->name);
    free(parser->columns);
    free(parser->expression.terms);
    free(parser->previous.terms);
}

static const char *find_typographic(Token token)
{
    const char *found = NULL;
    int ascii = 0;
    while (ascii < token.length && !(token.text[ascii] & 0x80))
        ascii++;
    for (const char *const *sign = TYPOGRAPHIC; *sign && ascii < token.length; sign++) {
        const char *at = memmem(token.text, token.length, *sign, strlen(*sign));
        found = at && (!found || at < found) ? at : found;
    }
    return found;
}

/* A hint on what an unexpected token may have meant. */
static const char *advice(const Scanner *scanner)
{
    Token token = scanner->token;
    const char *comma = memchr(token.text, ',', token.length);
    if (memchr(token.text, ';', token.length))
        return ": no semicolon ends a statement, as it does in lp_solve's format, which cqp does not read";
    if (comma && text_is_digit(token.text[0]) && text_is_digit(comma[1]))
        return ": the decimal mark is a point";
    if (find_typographic(token) == token.text)
        return ": operators are the plain + - <= >= * ^";
    if (strncmp(token.text, "/*", 2) == 0 || strncmp(token.text, "//", 2) == 0)
        return ": a comment begins with \\, and not as in lp_solve's format, which cqp does not read";
    if (token.text[0] == '#')
        return ": a comment begins with \\";
    if (token.length == 3 &&
        (strncasecmp(token.text, "inf", 3) == 0 || strncasecmp(token.text, "nan", 3) == 0))
        return ": that is no finite number, and no name may be spelt so";
    if (token.kind == TOKEN_NUMBER && !strchr(" \t\\<>=+-*^[]", token.end[0]))
        return ": a name may not begin with a digit";
    if (token.kind == TOKEN_NUMBER && scanner->previous_kind == TOKEN_NUMBER)
        return ": a number may hold no blank, and a name may not be a number";
    if ((token_is_sign(token) || token_is_relation(token)) && scanner->previous_kind == TOKEN_NAME &&
        !token.first && !text_is_blank(token.text[-1]))
        return ": a name may not hold that sign";
    if (token.kind == TOKEN_SLASH || token.text[0] == '(')
        return ": the format has no division and no parentheses";
    if (token.kind == TOKEN_TIMES || token.kind == TOKEN_POWER)
        return ": a coefficient comes before its name, and quadratic terms stand in [ ] / 2";
    return "";
}

Error parser_expected(Parser *parser, const char *what)
{
    Token token = parser->scanner.token;
    Remarks *remarks = parser->remarks;
    const char *end;
    if (token.kind == TOKEN_NONE)
        return remarks_refuse(remarks, "the file ends before %s, and may be truncated", what);
    if (token.first && parser->scanner.previous_line > 0 &&
        (token.kind == TOKEN_LABEL || parser_keyword(parser, &end))) {
        remarks->line = NULL;
        remarks->line_number = parser->scanner.previous_line;
        return remarks_refuse(remarks, "expected %s after this line, not '%.*s%s'", what, TOKEN_TEXT(token),
                              token.kind == TOKEN_LABEL ? ":" : "");
    }
    return remarks_refuse(remarks, "expected %s, not '%.*s%s'%s", what, TOKEN_TEXT(token),
                          token.kind == TOKEN_LABEL ? ":" : "", advice(&parser->scanner));
}

Token parser_peek(const Parser *parser, Token token)
{
    return scanner_peek(parser->scanner.writer, token.end);
}

bool parser_accept(Parser *parser, TokenKind kind)
{
    if (parser->scanner.token.kind != kind)
        return false;
    scanner_advance(&parser->scanner);
    return true;
}

double parser_signs(Parser *parser)
{
    double sign = 1.0;
    for (; token_is_sign(parser->scanner.token); scanner_advance(&parser->scanner))
        sign = parser->scanner.token.kind == TOKEN_MINUS ? -sign : sign;
    return sign;
}

double parser_as_side(double value)
{
    return model_side(value) + 0.0;
}

Error parser_side(Parser *parser, double *side)
{
    double sign = parser_signs(parser);
    *side = parser_as_side(sign * parser->scanner.token.value);
    return parser_accept(parser, TOKEN_NUMBER) ? ERROR_NONE : parser_expected(parser, "a number");
}

Error parser_unescape(Parser *parser, Token *token)
{
    if (!parser->escaped || token->text[0] != '~')
        return ERROR_NONE;
    if (!GROW(parser->name, parser->name_room, (size_t)token->length))
        return ERROR_MEMORY;
    size_t length = escape_undo(token->text, token->length, parser->name);
    if (length > 0) {
        token->text = parser->name;
        token->length = (int)length;
    }
    return ERROR_NONE;
}

/* The format lets a name hold so much that a slip would make a new column: "y;", "(x" or "x/2". */
static Error judge_new_name(Parser *parser, Token token)
{
    const char *typographic = find_typographic(token), *slash = memrchr(token.text, '/', token.length);
    bool open = (token.text[0] == '(' && !memchr(token.text, ')', token.length)) ||
                (memchr(token.text, '[', token.length) && !memchr(token.text, ']', token.length));
    if (open || strchr(",;", token.text[0]) || strchr(",;", token.text[token.length - 1]) ||
        typographic == token.text)
        return parser_expected(parser, "a name");
    if (typographic || (slash && text_is_digit(slash[1])) || token.text[0] == '(')
        remarks_warn(parser->remarks, WARN_ODD_NAME, "'%.*s' is read as one name, and not as a formula",
                     TOKEN_TEXT(token));
    return ERROR_NONE;
}

static Error add_column(Parser *parser, Token name)
{
    Index j = names_count(parser->builder.model.columns);
    if (!GROW(parser->columns, parser->column_room, j + 1UL))
        return ERROR_MEMORY;
    parser->columns[j] = (LpColumn){0};
    if (parser->section > SECTION_ROWS)
        remarks_warn(parser->remarks, WARN_UNUSED_COLUMN,
                     "column '%.*s' is in no row and not in the objective; it is created here",
                     TOKEN_TEXT(name));
    return remarks_limit(parser->remarks, builder_add_column(&parser->builder, name.text, name.length),
                         "columns", BUILDER_MAX_NAMES);
}

Error parser_column(Parser *parser, Index *column)
{
    const Names *columns = parser->builder.model.columns;
    Token name = parser->scanner.token;
    *column = -1;
    Error error =
        name.kind == TOKEN_NAME ? parser_unescape(parser, &name) : parser_expected(parser, "a name");
    if (error)
        return error;
    *column = names_find(columns, name.text, name.length);
    if (*column < 0) {
        *column = names_count(columns);
        error = judge_new_name(parser, parser->scanner.token);
        if (!error)
            error = add_column(parser, name);
    }
    if (error)
        return error;
    lp_note_spelling(parser, *column);
    scanner_advance(&parser->scanner);
    return ERROR_NONE;
}

/* Whether a word that is also a keyword is a name, by what follows it on its line. */
static bool is_meant_as_name(const Parser *parser, Section section)
{
    Token token = parser->scanner.token, next = parser_peek(parser, token);
    bool alone = next.kind == TOKEN_NONE;
    if (token.kind == TOKEN_LABEL)
        return !alone && parser->section == SECTION_ROWS;
    if (token_is_relation(next) || token_is(next, "free") || next.kind == TOKEN_POWER ||
        next.kind == TOKEN_TIMES)
        return true;
    if ((token_is_sign(next) && section >= SECTION_INTEGER) ||
        (alone && section == SECTION_SCENARIOS && parser->scanner.writer != WRITER_GUROBI))
        return true;
    if (parser->escaped || names_find(parser->builder.model.columns, token.text, token.length) < 0)
        return false;
    return !alone || (parser->section >= SECTION_INTEGER && token.text > parser->scanner.line.text);
}

const Keyword *parser_keyword(const Parser *parser, const char **end)
{
    Token token = parser->scanner.token;
    size_t length;
    const Keyword *keyword =
        token.kind == TOKEN_NAME || token.kind == TOKEN_LABEL ? keyword_at(token.text, &length) : NULL;
    if (!keyword || length < (size_t)token.length ||
        (length == (size_t)token.length && is_meant_as_name(parser, keyword->section)))
        return NULL;
    *end = token.text + length + strspn(token.text + length, " \t");
    *end += **end == ':';
    return keyword;
}

bool parser_at_name(const Parser *parser)
{
    Token token = parser->scanner.token;
    return token.kind == TOKEN_NAME && !(token.first && parser_at_section_end(parser));
}

bool parser_at_section_end(const Parser *parser)
{
    const char *end;
    return parser->scanner.token.kind == TOKEN_NONE || parser_keyword(parser, &end);
}

Error parser_end_statement(Parser *parser)
{
    Token token = parser->scanner.token;
    if (token.first || token.kind == TOKEN_LABEL || parser_at_section_end(parser))
        return ERROR_NONE;
    if (token.kind == TOKEN_NAME && !advice(&parser->scanner)[0])
        return remarks_refuse(parser->remarks,
                              "expected the end of the line, not '%.*s': a side is one number, without names",
                              TOKEN_TEXT(token));
    return parser_expected(parser, "the end of the line");
}
