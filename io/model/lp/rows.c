/* The constraints. */
#include "io/model/lp/escape.h"
#include "io/model/lp/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    STAND_IN_SIZE = 32
};

/* Marks the stand-in for the name of a row without a label. No name holds it. */
static const char UNNAMED = '\t';

/* The sides of the expression, before its constant is moved over. */
static void set_side(BuilderRow *row, TokenKind relation, double side)
{
    if (relation != TOKEN_AT_MOST)
        row->lo = side;
    if (relation != TOKEN_AT_LEAST)
        row->up = side;
}

static Error read_right_side(Parser *parser, BuilderRow *row)
{
    TokenKind relation = parser->scanner.token.kind;
    if (!token_is_relation(parser->scanner.token))
        return parser_expected(parser, "+, -, <=, >= or =");
    scanner_advance(&parser->scanner);
    double side;
    Error error = parser_side(parser, &side);
    set_side(row, relation, side);
    return error;
}

/* From the relation in "2 <= x + y <= 5" or "2 <= x + y". A number that ends its line is the side of an empty
 * row, as in "0 <= 5". */
static Error read_after_left_side(Parser *parser, double left, BuilderRow *row)
{
    const Token *token = &parser->scanner.token;
    TokenKind relation = token->kind;
    scanner_advance(&parser->scanner);
    Token number = token_is_sign(*token) ? scanner_peek(token->end) : *token;
    if (number.kind == TOKEN_NUMBER && scanner_peek(number.end).kind == TOKEN_NONE && isfinite(left)) {
        double side;
        Error error = parser_side(parser, &side);
        parser->expression.constant = left;
        set_side(row, relation, side);
        return error;
    }
    Error error = lp_read_terms(parser);
    if (!error && parser->expression.count == 0 && !parser->expression.has_square)
        return parser_expected(parser, "a term with a name");
    set_side(row, relation_reversed(relation), parser_as_side(left));
    if (error || !token_is_relation(*token))
        return error;
    if (token->kind != relation || relation == TOKEN_EQUAL)
        return remarks_refuse(&parser->remarks, "a row with two sides needs <= twice, or >= twice");
    return read_right_side(parser, row);
}

/* Leaves its terms in parser->expression. */
static Error read_constraint(Parser *parser, BuilderRow *row)
{
    const Token *token = &parser->scanner.token;
    *row = (BuilderRow){.lo = -INFINITY, .up = INFINITY};
    lp_clear_expression(parser);
    Token number = token_is_sign(*token) ? scanner_peek(token->end) : *token;
    Error error;
    if (number.kind == TOKEN_NUMBER) {
        double value = parser_signs(parser) * number.value;
        scanner_advance(&parser->scanner);
        if (token_is_relation(*token))
            return read_after_left_side(parser, value, row);
        error = lp_read_number_term(parser, value);
        if (!error)
            error = lp_read_further_terms(parser);
    } else {
        error = lp_read_terms(parser);
    }
    return error ? error : read_right_side(parser, row);
}

static Error add_row(Parser *parser, Token label)
{
    Names *rows = parser->builder.model.rows;
    char stand_in[STAND_IN_SIZE];
    if (label.kind != TOKEN_LABEL) {
        label.length = snprintf(stand_in, sizeof stand_in, "%c%d", UNNAMED, names_count(rows));
        label.text = stand_in;
        parser->has_unnamed_row = true;
    }
    Error error = parser_unescape(parser, &label);
    if (!error && names_find(rows, label.text, label.length) >= 0)
        return remarks_refuse(&parser->remarks, "row '%.*s' is declared twice", TOKEN_TEXT(label));
    return error
               ? error
               : remarks_limit(&parser->remarks, builder_add_row(&parser->builder, label.text, label.length),
                               "rows", BUILDER_MAX_NAMES);
}

/* Whether the label is that of the upper side of the last row. */
static Error is_upper_side(Parser *parser, Token label, bool *upper)
{
    const Names *rows = parser->builder.model.rows;
    Index last = names_count(rows) - 1;
    label.length -= (int)strlen(ESCAPE_UPPER_SIDE);
    *upper = parser->escaped && last >= 0 && label.kind == TOKEN_LABEL && label.length > 1 &&
             label.text[0] == '~' &&
             strncmp(label.text + label.length, ESCAPE_UPPER_SIDE, strlen(ESCAPE_UPPER_SIDE)) == 0;
    Error error = *upper ? parser_unescape(parser, &label) : ERROR_NONE;
    *upper = *upper && names_match(rows, last, label.text, label.length);
    return error;
}

static bool same_terms(const Expression *a, const Expression *b)
{
    for (int k = 0; k < a->count && k < b->count; k++)
        if (a->terms[k].column != b->terms[k].column || a->terms[k].value != b->terms[k].value)
            return false;
    return a->count == b->count;
}

static Error store_row(Parser *parser, BuilderRow row, bool upper)
{
    Index i = names_count(parser->builder.model.rows) - 1;
    Expression sum = parser->expression;
    row.lo = parser_as_side(row.lo - sum.constant);
    row.up = parser_as_side(row.up - sum.constant);
    if (upper) {
        BuilderRow *last = &parser->builder.rows[i];
        if (!same_terms(&sum, &parser->previous) || last->up < INFINITY || row.lo > -INFINITY ||
            row.omitted || last->omitted)
            return remarks_refuse(&parser->remarks, "this is named as the upper side of the row before, but "
                                                    "does not match it: give it a name of its own");
        last->up = row.up;
        return ERROR_NONE;
    }
    parser->builder.rows[i] = row;
    parser->expression = parser->previous;
    parser->previous = sum;
    Error error = ERROR_NONE;
    for (int k = 0; !error && k < sum.count; k++)
        error = builder_add_entry(&parser->builder, i, sum.terms[k].column, sum.terms[k].value);
    return remarks_limit(&parser->remarks, error, "coefficients", BUILDER_MAX_ENTRIES);
}

static Error note_support(Parser *parser, bool is_indicator)
{
    if (parser->expression.has_square)
        return remarks_unsupported(&parser->remarks,
                                   "this is a quadratic constraint; cqp solves only linear ones");
    if (is_indicator && !parser->options->relax_integrality)
        return remarks_unsupported(&parser->remarks, "this is an indicator row; " RELAX_ADVICE);
    if (is_indicator)
        remarks_warn(&parser->remarks, WARN_RELAXED, "this indicator row is left out");
    return ERROR_NONE;
}

Error lp_read_row(Parser *parser)
{
    long line = parser->remarks.line_number;
    bool upper;
    Error error = is_upper_side(parser, parser->scanner.token, &upper);
    if (!error && !upper)
        error = add_row(parser, parser->scanner.token);
    if (error)
        return error;
    parser_accept(parser, TOKEN_LABEL);
    BuilderRow row;
    error = read_constraint(parser, &row);
    if (!error && parser_accept(parser, TOKEN_IMPLIES)) {
        error = read_constraint(parser, &row);
        row.omitted = true;
    }
    if (!error)
        error = parser_end_statement(parser);
    if (error)
        return error;
    parser->remarks.line_number = line;
    error = note_support(parser, row.omitted);
    if (!error)
        error = store_row(parser, row, upper);
    parser->remarks.line_number = parser->scanner.line.number;
    return error;
}

/* Row 3 becomes c3; if a label has taken that, c3_1 and so on. */
Error lp_name_rows(Parser *parser)
{
    if (!parser->has_unnamed_row)
        return ERROR_NONE;
    Names *given = parser->builder.model.rows, *rows = names_new();
    Error error = rows ? ERROR_NONE : ERROR_MEMORY;
    for (Index i = 0; !error && i < names_count(given); i++) {
        const char *name = names_get(given, i);
        char made[STAND_IN_SIZE];
        if (name[0] == UNNAMED) {
            snprintf(made, sizeof made, "c%d", i + 1);
            for (int k = 1; names_find(given, made, strlen(made)) >= 0; k++)
                snprintf(made, sizeof made, "c%d_%d", i + 1, k);
            name = made;
        }
        error = names_add(rows, name, strlen(name));
    }
    parser->builder.model.rows = rows;
    names_free(given);
    return error;
}
