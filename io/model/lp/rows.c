/* The constraints. */
#include "io/model/lp/escape.h"
#include "io/model/lp/sections.h"
#include "io/model/lp/writer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Marks the provisional name of an unnamed row until all names are known. No real name holds this character.
 * The name that the row is to get follows it. */
static const char UNNAMED = '\t';

/* Applies  expression RELATION side  to a row, before the expression's constant is moved over. */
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

/* Decides on the number that ends the line in "left <= number". It is the side of an empty row, as in "0 <=
 * 5", unless the next line can go on with its term. */
static Error is_coefficient(Parser *parser, double left, bool *goes_on)
{
    Token token = parser->scanner.token;
    *goes_on = parser_at_name(parser) || token_is_sign(token) || token.kind == TOKEN_TIMES;
    if (!*goes_on || left != 0.0)
        return ERROR_NONE;
    parser->remarks->line_number = parser->scanner.previous_line;
    return remarks_refuse(parser->remarks,
                          "this is ambiguous: it may be a row without terms, or go on in the next "
                          "line; join the two lines, or give the next row a label");
}

/* Reads the rest of "2 <= x + y <= 5" or "2 <= x + y", from the first relation. */
static Error read_after_left_side(Parser *parser, double left, BuilderRow *row)
{
    const Token *token = &parser->scanner.token;
    TokenKind relation = token->kind;
    scanner_advance(&parser->scanner);
    double sign = parser_signs(parser), value = sign * token->value;
    Error error = ERROR_NONE;
    if (parser_accept(parser, TOKEN_NUMBER)) {
        bool goes_on = !token->first || !isfinite(left);
        if (!goes_on && (error = is_coefficient(parser, left, &goes_on)))
            return error;
        if (!goes_on) {
            parser->expression.constant = left;
            set_side(row, relation, parser_as_side(value));
            return left == 0.0 ? ERROR_NONE : lp_check_constant(parser, left);
        }
        error = lp_read_number_term(parser, value);
    } else {
        error = lp_read_term(parser, sign);
    }
    if (!error)
        error = lp_read_further_terms(parser);
    if (!error && parser->expression.count == 0 && !parser->expression.has_square)
        return parser_expected(parser, "a term with a name");
    set_side(row, relation_reversed(relation), parser_as_side(left));
    if (error || !token_is_relation(*token))
        return error;
    if (token->kind != relation || relation == TOKEN_EQUAL)
        return remarks_refuse(parser->remarks, "a row with two sides needs <= twice, or >= twice");
    return read_right_side(parser, row);
}

/* Reads the sides of a row into *row, and its terms into parser->expression. */
static Error read_constraint(Parser *parser, BuilderRow *row)
{
    const Token *token = &parser->scanner.token;
    *row = (BuilderRow){.lo = -INFINITY, .up = INFINITY};
    parser->expression = (Expression){.terms = parser->expression.terms, .room = parser->expression.room};
    bool is_empty = token_is_relation(*token);
    double sign = parser_signs(parser), value = sign * token->value;
    Error error = ERROR_NONE;
    if (parser_accept(parser, TOKEN_NUMBER)) {
        if (token_is_relation(*token))
            return read_after_left_side(parser, value, row);
        error = lp_read_number_term(parser, value);
    } else if (!is_empty) {
        error = lp_read_term(parser, sign);
    }
    if (!error)
        error = lp_read_further_terms(parser);
    return error ? error : read_right_side(parser, row);
}

static Error add_named_row(Parser *parser, const char *name, size_t length)
{
    return remarks_limit(parser->remarks, builder_add_row(&parser->builder, name, length), "rows",
                         BUILDER_MAX_NAMES);
}

/* Adds a row. Row 3 will be named c3 if it has no label, and L_3 if it repeats the label L. */
static Error add_row(Parser *parser, Token label)
{
    const Names *rows = parser->builder.model.rows;
    bool is_label = label.kind == TOKEN_LABEL;
    Error error = is_label ? parser_unescape(parser, &label) : ERROR_NONE;
    if (error || (is_label && names_find(rows, label.text, label.length) < 0))
        return error ? error : add_named_row(parser, label.text, label.length);
    if (is_label)
        remarks_warn(parser->remarks, WARN_REPEATED_LABEL,
                     "an earlier row has the label '%.*s' too; this one gets its number after it",
                     TOKEN_TEXT(label));
    char *stand_in;
    int length = asprintf(&stand_in, "%c%.*s%c%d", UNNAMED, is_label ? label.length : 0, label.text,
                          is_label ? '_' : 'c', names_count(rows) + 1);
    if (length < 0)
        return ERROR_MEMORY;
    parser->has_unnamed_row = true;
    error = add_named_row(parser, stand_in, length);
    free(stand_in);
    return error;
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

static Error refuse_upper_side(Parser *parser)
{
    return remarks_refuse(parser->remarks, "this is named as the upper side of the row before, but "
                                           "does not match it: give it a name of its own");
}

static Error store_row(Parser *parser, BuilderRow row, bool upper)
{
    Index i = names_count(parser->builder.model.rows) - 1;
    Expression sum = parser->expression;
    row.lo = parser_as_side(row.lo - sum.constant);
    row.up = parser_as_side(row.up - sum.constant);
    if (upper) {
        BuilderRow *last = &parser->builder.rows[i];
        if (!same_terms(&sum, &parser->previous) || last->up < INFINITY || row.lo > -INFINITY)
            return refuse_upper_side(parser);
        last->up = row.up;
        return ERROR_NONE;
    }
    parser->builder.rows[i] = row;
    parser->expression = parser->previous;
    parser->previous = sum;
    Error error = ERROR_NONE;
    for (int k = 0; !error && k < sum.count; k++)
        error = builder_add_entry(&parser->builder, i, sum.terms[k].column, sum.terms[k].value);
    return remarks_limit(parser->remarks, error, "coefficients", BUILDER_MAX_ENTRIES);
}

/* The "z = 1" before an arrow. A column of -1 is none. */
typedef struct {
    Index column;
    double value;
} Condition;

static Error take_condition(Parser *parser, BuilderRow row, Condition *condition)
{
    const Expression *sum = &parser->expression;
    if (sum->count != 1 || sum->terms[0].value != 1.0 || sum->constant != 0.0 || sum->has_square ||
        row.lo != row.up)
        return remarks_refuse(parser->remarks,
                              "an indicator row begins with a binary column and its value, as in 'z = 1 ->'");
    *condition = (Condition){sum->terms[0].column, row.lo};
    return ERROR_NONE;
}

/* Gives the last row its condition. An upper side must repeat that of its row. */
static Error store_condition(Parser *parser, Condition condition, bool upper)
{
    const Discrete *discrete = &parser->builder.model.discrete;
    Index i = names_count(parser->builder.model.rows) - 1;
    if (!upper)
        return condition.column < 0 ? ERROR_NONE
                                    : remarks_add_indicator(parser->remarks, &parser->builder, i,
                                                            condition.column, condition.value);
    const Indicator *last =
        parser->builder.rows[i].conditional ? &discrete->indicators[discrete->indicator_count - 1] : NULL;
    bool same =
        last ? last->column == condition.column && last->value == condition.value : condition.column < 0;
    return same ? ERROR_NONE : refuse_upper_side(parser);
}

Error lp_read_row(Parser *parser)
{
    long line = parser->remarks->line_number;
    bool upper;
    Error error = is_upper_side(parser, parser->scanner.token, &upper);
    if (!error && !upper)
        error = add_row(parser, parser->scanner.token);
    if (error)
        return error;
    parser_accept(parser, TOKEN_LABEL);
    BuilderRow row;
    error = read_constraint(parser, &row);
    Condition condition = {-1, 0.0};
    if (!error && parser->scanner.token.kind == TOKEN_IMPLIES &&
        !(error = take_condition(parser, row, &condition))) {
        scanner_advance(&parser->scanner);
        error = read_constraint(parser, &row);
    }
    if (!error)
        error = parser_end_statement(parser);
    if (error)
        return error;
    parser->remarks->line_number = line;
    if (parser->expression.has_square)
        error = remarks_unsupported(parser->remarks,
                                    "this is a quadratic constraint; cqp solves only linear ones");
    if (!error)
        error = store_row(parser, row, upper);
    if (!error)
        error = store_condition(parser, condition, upper);
    parser->remarks->line_number = parser->scanner.line.number;
    return error;
}

/* Adds a generated name. If c3 is taken, it becomes c3_1, and so on. */
static Error add_made_name(const Names *given, Names *rows, const char *name)
{
    size_t size = strlen(name) + sizeof "_2147483647";
    char *made = malloc(size);
    if (!made)
        return ERROR_MEMORY;
    size_t length = snprintf(made, size, "%s", name);
    for (int k = 1; names_find(given, made, length) >= 0 || names_find(rows, made, length) >= 0; k++)
        length = snprintf(made, size, "%s_%d", name, k);
    Error error = names_add(rows, made, length);
    free(made);
    return error;
}

Error lp_name_rows(Parser *parser)
{
    if (!parser->has_unnamed_row)
        return ERROR_NONE;
    Names *given = parser->builder.model.rows, *rows = names_new();
    Error error = rows ? ERROR_NONE : ERROR_MEMORY;
    for (Index i = 0; !error && i < names_count(given); i++) {
        const char *name = names_get(given, i);
        error =
            name[0] == UNNAMED ? add_made_name(given, rows, name + 1) : names_add(rows, name, strlen(name));
    }
    parser->builder.model.rows = rows;
    names_free(given);
    return error;
}
