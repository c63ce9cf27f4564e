/* The bounds and the types of columns. */
#include "io/model/lp/sections.h"
#include "io/stream/text.h"

#include <math.h>

/* Applies the bound  x[j] RELATION side. */
static void set_bound(Parser *parser, Index j, TokenKind relation, double side)
{
    LpColumn *column = &parser->columns[j];
    BuilderColumn *bounds = &parser->builder.columns[j];
    bool sets_lo = relation != TOKEN_AT_MOST, sets_up = relation != TOKEN_AT_LEAST;
    parser->remarks->line_number = parser->scanner.previous_line;
    if ((sets_lo && column->has_lo && isfinite(bounds->lo)) ||
        (sets_up && column->has_up && isfinite(bounds->up)))
        remarks_warn(parser->remarks, WARN_REPEATED_BOUND,
                     "repeated bound on column '%.300s'; the last value is kept",
                     names_get(parser->builder.model.columns, j));
    parser->remarks->line_number = parser->scanner.line.number;
    if (sets_lo) {
        bounds->lo = side;
        column->has_lo = true;
    }
    if (sets_up) {
        bounds->up = side;
        column->has_up = true;
        column->up_line = parser->scanner.previous_line;
    }
}

static Error read_right_bound(Parser *parser, Index j)
{
    TokenKind relation = parser->scanner.token.kind;
    scanner_advance(&parser->scanner);
    double side;
    Error error = parser_side(parser, &side);
    if (!error)
        set_bound(parser, j, relation, side);
    return error;
}

/* Reads "x <= 5" or "x free". */
static Error read_from_name(Parser *parser)
{
    Index j;
    Error error = parser_column(parser, &j);
    if (error || token_is_relation(parser->scanner.token))
        return error ? error : read_right_bound(parser, j);
    if (!token_is(parser->scanner.token, "free"))
        return parser_expected(parser, "<=, >=, = or free, since a bound is on one column");
    scanner_advance(&parser->scanner);
    set_bound(parser, j, TOKEN_AT_LEAST, -INFINITY);
    set_bound(parser, j, TOKEN_AT_MOST, INFINITY);
    return ERROR_NONE;
}

/* Reads "2 <= x" or "2 <= x <= 5". */
static Error read_from_side(Parser *parser)
{
    const Token *token = &parser->scanner.token;
    double side;
    Error error = parser_side(parser, &side);
    if (error || !token_is_relation(*token))
        return error ? error : parser_expected(parser, "<=, >= or =, since a bound has no coefficient");
    TokenKind relation = token->kind;
    scanner_advance(&parser->scanner);
    Index j;
    error = parser_column(parser, &j);
    if (error)
        return error;
    set_bound(parser, j, relation_reversed(relation), side);
    if (!token_is_relation(*token))
        return ERROR_NONE;
    if (token->kind != relation || relation == TOKEN_EQUAL)
        return remarks_refuse(parser->remarks, "a column with two bounds needs <= twice, or >= twice");
    return read_right_bound(parser, j);
}

/* Whether the rest of the line begins as a bound does: with "x <=", "x free" or "2 <= x". */
static bool at_bound(const Parser *parser)
{
    Token token = parser->scanner.token, next = parser_peek(parser, token);
    if (token.kind == TOKEN_NAME)
        return token_is_relation(next) || token_is(next, "free");
    if (token_is_sign(token)) {
        token = next;
        next = parser_peek(parser, token);
    }
    return token.kind == TOKEN_NUMBER && token_is_relation(next) &&
           parser_peek(parser, next).kind == TOKEN_NAME;
}

Error lp_read_bound(Parser *parser)
{
    Token token = parser->scanner.token;
    if (token.kind == TOKEN_LABEL)
        return remarks_refuse(parser->remarks,
                              "a bound has no label; as a row, '%.*s' belongs under Subject To",
                              TOKEN_TEXT(token));
    Error error = token.kind == TOKEN_NAME ? read_from_name(parser) : read_from_side(parser);
    bool goes_on =
        !parser->scanner.token.first && text_is_blank(parser->scanner.token.text[-1]) && at_bound(parser);
    return error || goes_on ? error : parser_end_statement(parser);
}

Error lp_read_column_type(Parser *parser, const Keyword *keyword)
{
    Section section = keyword->section;
    Index j;
    Error error = parser_column(parser, &j);
    if (error)
        return error;
    bool semi = section == SECTION_SEMICONTINUOUS || section == SECTION_SEMI_INTEGER;
    parser->columns[j].binary |= section == SECTION_BINARY;
    parser->builder.columns[j].type |=
        (semi ? COLUMN_SEMI : 0) | (section != SECTION_SEMICONTINUOUS ? COLUMN_INTEGER : 0);
    return semi && parser_accept(parser, TOKEN_AT_LEAST) ? parser_side(parser, &parser->columns[j].threshold)
                                                         : ERROR_NONE;
}

/* Xpress's "x >= threshold" forbids the values between zero and that, and leaves the bounds as they are. */
static Error leave_out_gap(Parser *parser, Index j)
{
    BuilderColumn *bounds = &parser->builder.columns[j];
    double threshold = parser->columns[j].threshold;
    if (bounds->up < threshold)
        bounds->up = fmin(bounds->up, 0.0);
    if (bounds->lo > 0.0 || bounds->up <= 0.0)
        bounds->type &= ~COLUMN_SEMI;
    if (bounds->lo >= 0.0 && (bounds->lo > 0.0 || bounds->up > 0.0))
        bounds->lo = fmax(bounds->lo, threshold);
    if (bounds->lo >= 0.0 || bounds->up <= 0.0 || parser->remarks->options->relax_integrality)
        return ERROR_NONE;
    return remarks_unsupported(parser->remarks,
                               "semi-continuous column '%.300s' has a threshold, and may be negative too",
                               names_get(parser->builder.model.columns, j));
}

Error lp_complete_bounds(Parser *parser)
{
    for (Index j = 0; j < names_count(parser->builder.model.columns); j++) {
        const LpColumn *column = &parser->columns[j];
        BuilderColumn *bounds = &parser->builder.columns[j];
        parser->remarks->line_number = column->up_line;
        if (bounds->up < 0.0 && !column->has_lo)
            remarks_warn(parser->remarks, WARN_NEGATIVE_UPPER,
                         "column '%.300s' has a negative upper bound, but its lower bound is still 0: write "
                         "-inf <= before it",
                         names_get(parser->builder.model.columns, j));
        if (column->binary) {
            bounds->lo = fmax(bounds->lo, 0.0);
            bounds->up = fmin(bounds->up, 1.0);
        }
        if (column->threshold > 0.0 && leave_out_gap(parser, j))
            return ERROR_MEMORY;
    }
    return ERROR_NONE;
}
