/* One reading of a file in LP format, and the steps that all its sections share. */
#ifndef CQP_IO_MODEL_LP_PARSER_H
#define CQP_IO_MODEL_LP_PARSER_H

#include "io/model/lp/keywords.h"
#include "io/model/lp/scanner.h"

typedef struct {
    Index column;
    double value;
} Term;

/* A linear expression,  constant + sum of value * x[column],  with each column at most once. */
typedef struct {
    Term *terms;
    int count;
    size_t room;
    double constant;
    bool has_square; /* it had a quadratic part too */
} Expression;

/* How a column's name is spelled, over the whole file: see writer.h. */
typedef struct {
    long line; /* its first */
    bool recurs, twice_in_sum, has_coefficient;
    bool without_hyphen, without_number; /* not as in a-b, or as in 6am */
} Spelling;

typedef struct {
    int term; /* where it may be in the present expression */
    bool has_lo, has_up, binary;
    double threshold; /* of a semicontinuous column, if it has one apart from its lower bound */
    Spelling spelling;
    long up_line;
} LpColumn;

/* The state of a reading. */
typedef struct {
    Scanner scanner;
    Remarks *remarks;
    Builder builder;
    Section section;
    bool escaped; /* see escape.h */
    char *name;   /* room for an unescaped name */
    LpColumn *columns;
    Expression expression, previous; /* the last is that of the row before */
    size_t name_room, column_room;
    bool has_objective, has_unnamed_row;
    bool is_tight; /* some operator has no blank beside it, and is surely one */
} Parser;

void parser_free(Parser *parser);

/* Refuses the present token, where `what` should have come. */
Error parser_expected(Parser *parser, const char *what);

/* The token that follows another on its line. */
Token parser_peek(const Parser *parser, Token token);

/* Advances past a token of this kind, if there is one. */
bool parser_accept(Parser *parser, TokenKind kind);

/* Takes any number of signs, and returns their product. */
double parser_signs(Parser *parser);

/* Takes a number with its signs. From 1e20 on it is infinite. */
Error parser_side(Parser *parser, double *side);
double parser_as_side(double value);

/* Replaces the text of a name or label by what it stands for. That is valid until the next call. */
Error parser_unescape(Parser *parser, Token *token);

/* Takes a name, and makes its column if it is new. */
Error parser_column(Parser *parser, Index *column);

/* The keyword that opens a section at the present token, and where it ends; NULL if there is none, or if the
 * word must be a name here. */
const Keyword *parser_keyword(const Parser *parser, const char **end);

/* Whether the present token is a name, and no keyword at the start of a line. */
bool parser_at_name(const Parser *parser);

/* Whether a section has no further statement. */
bool parser_at_section_end(const Parser *parser);

/* Refuses more text on the line of a statement, but for a label or a keyword. */
Error parser_end_statement(Parser *parser);

#endif
