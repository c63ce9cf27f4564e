/* Sums of linear and quadratic terms, and the objective. */
#include "io/model/lp/sections.h"
#include "io/model/lp/writer.h"
#include "linalg/system/growth.h"

#include <math.h>
#include <string.h>

static const char *column_name(const Parser *parser, Index j)
{
    return names_get(parser->builder.model.columns, j);
}

static Error refuse_infinite(Parser *parser, Index j)
{
    parser->remarks->line_number = parser->scanner.previous_line;
    return remarks_refuse(parser->remarks, "the coefficient of '%.300s' is infinite", column_name(parser, j));
}

static Error read_linear_term(Parser *parser, double value)
{
    Index j;
    Error error = parser_column(parser, &j);
    if (error)
        return error;
    Expression *sum = &parser->expression;
    int *term = &parser->columns[j].term;
    if (*term >= sum->count || sum->terms[*term].column != j) {
        if (!GROW(sum->terms, sum->room, sum->count + 1UL))
            return ERROR_MEMORY;
        *term = sum->count++;
        sum->terms[*term] = (Term){j, 0.0};
    }
    sum->terms[*term].value += value;
    return isfinite(sum->terms[*term].value) ? ERROR_NONE : refuse_infinite(parser, j);
}

Error lp_read_number_term(Parser *parser, double value)
{
    if (parser_accept(parser, TOKEN_TIMES) || parser_at_name(parser))
        return read_linear_term(parser, value);
    parser->expression.constant += value;
    if (isfinite(parser->expression.constant))
        return lp_check_constant(parser, value);
    parser->remarks->line_number = parser->scanner.previous_line;
    return remarks_refuse(parser->remarks,
                          "a constant among the terms is infinite, or a column is named inf");
}

/* Reads the number 2, as in ^ 2 and / 2. */
static Error read_two(Parser *parser, const char *what)
{
    return parser->scanner.token.value == 2.0 && parser_accept(parser, TOKEN_NUMBER)
               ? ERROR_NONE
               : parser_expected(parser, what);
}

/* In [ ] / 2, the term a x^2 adds a to Q(x, x), and a x * y adds a / 2 to Q(x, y). */
static Error read_square_term(Parser *parser, double sign)
{
    double value = sign * parser_signs(parser);
    if (parser->scanner.token.kind == TOKEN_NUMBER) {
        value *= parser->scanner.token.value;
        scanner_advance(&parser->scanner);
        parser_accept(parser, TOKEN_TIMES);
    }
    Index i, j;
    Error error = parser_column(parser, &i);
    j = i;
    if (!error)
        error = parser_accept(parser, TOKEN_POWER) ? read_two(parser, "the power 2")
                : parser_accept(parser, TOKEN_TIMES)
                    ? parser_column(parser, &j)
                    : parser_expected(parser, "^ 2 or * and a name, since [ ] holds only quadratic terms");
    if (error || !isfinite(value))
        return error ? error : refuse_infinite(parser, i);
    if (parser->section == SECTION_ROWS)
        return ERROR_NONE;
    error = builder_add_quadratic(&parser->builder, i, j, i == j ? value : value / 2.0);
    return remarks_limit(parser->remarks, error, "quadratic terms", BUILDER_MAX_ENTRIES);
}

/* Reads the quadratic terms after a [. Readers disagree on what an objective means without its / 2. */
static Error read_square(Parser *parser, double sign)
{
    Error error = ERROR_NONE;
    for (bool first = true; !error && !parser_accept(parser, TOKEN_CLOSE); first = false) {
        parser->expression.has_square = true;
        error = first || token_is_sign(parser->scanner.token) ? read_square_term(parser, sign)
                                                              : parser_expected(parser, "+, - or ]");
    }
    if (error)
        return error;
    if (parser_accept(parser, TOKEN_SLASH))
        return read_two(parser, "2, as in [ ] / 2");
    return parser->section == SECTION_ROWS
               ? ERROR_NONE
               : parser_expected(parser, "/ 2, which follows the ] of an objective");
}

Error lp_read_term(Parser *parser, double sign)
{
    double value = parser->scanner.token.value;
    if (parser_accept(parser, TOKEN_NUMBER))
        return lp_read_number_term(parser, sign * value);
    if (parser_accept(parser, TOKEN_OPEN))
        return read_square(parser, sign);
    return parser_at_name(parser) ? read_linear_term(parser, sign) : parser_expected(parser, "a term");
}

Error lp_read_further_terms(Parser *parser)
{
    Error error = ERROR_NONE;
    while (!error && token_is_sign(parser->scanner.token))
        error = lp_read_term(parser, parser_signs(parser));
    return error;
}

static Error read_terms(Parser *parser)
{
    TokenKind kind = parser->scanner.token.kind;
    Error error = kind == TOKEN_NUMBER || kind == TOKEN_OPEN || parser_at_name(parser)
                      ? lp_read_term(parser, 1.0)
                      : ERROR_NONE;
    return error ? error : lp_read_further_terms(parser);
}

/* Adds up the repeated quadratic terms, which may cancel or overflow. */
static Error sum_squares(Parser *parser)
{
    Sparse q;
    Error error = builder_take_quadratic(&parser->builder, &q);
    for (Index j = 0; !error && j < q.cols; j++)
        for (Nonzero k = q.start[j]; !error && k < q.start[j + 1] && q.index[k] <= j; k++)
            error = isfinite(q.value[k]) ? builder_add_quadratic(&parser->builder, q.index[k], j, q.value[k])
                                         : refuse_infinite(parser, q.index[k]);
    sparse_free(&q);
    return error;
}

static Error read_objective_label(Parser *parser)
{
    Token label = parser->scanner.token;
    if (label.kind != TOKEN_LABEL)
        return ERROR_NONE;
    Error error = parser_unescape(parser, &label);
    parser->builder.model.objective_name = error ? NULL : strndup(label.text, label.length);
    scanner_advance(&parser->scanner);
    return parser->builder.model.objective_name ? ERROR_NONE : ERROR_MEMORY;
}

/* A label may begin another objective; if a relation follows its terms, Subject To is missing. */
static Error read_further_objective(Parser *parser)
{
    long line = parser->remarks->line_number;
    Error refusal = parser_expected(parser, "+, - or Subject To"), error = ERROR_NONE;
    while (!error && parser_accept(parser, TOKEN_LABEL))
        error = read_terms(parser);
    if (error || !parser_at_section_end(parser))
        return error ? error : refusal;
    long present = parser->scanner.line.number;
    parser->builder.q.count = 0; /* no objective is kept */
    parser->remarks->error[0] = '\0';
    parser->remarks->line_number = line;
    error = remarks_unsupported(parser->remarks, SEVERAL_OBJECTIVES);
    parser->remarks->line_number = present;
    return error;
}

Error lp_read_objective(Parser *parser)
{
    Error error = read_objective_label(parser);
    if (!error)
        error = read_terms(parser);
    if (error)
        return error;
    if (!parser_at_section_end(parser))
        return read_further_objective(parser);
    const Expression *sum = &parser->expression;
    parser->builder.constant = sum->constant;
    for (int k = 0; k < sum->count; k++)
        parser->builder.columns[sum->terms[k].column].cost = sum->terms[k].value;
    return sum_squares(parser);
}
