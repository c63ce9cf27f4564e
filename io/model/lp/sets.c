/* Special ordered sets, as in "name: S2:: x:1 y:2". The writers disagree on whether a colon ends a name, so
 * this reads the text of each line, and not its tokens. */
#include "io/model/lp/sections.h"
#include "io/stream/number.h"
#include "io/stream/text.h"

#include <string.h>

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

/* The digit of "S1::", if that comes next, with a label before it or without. */
static const char *find_order(const char *at)
{
    const char *end = strstr(at, "::");
    while (end && end > at && text_is_blank(end[-1]))
        end--;
    if (!end || end - at < 2 || text_lower(end[-2]) != 's' || !text_is_digit(end[-1]))
        return NULL;
    const char *colon = memchr(at, ':', end - at);
    return end - 2 == at || (colon && skip_blanks(colon + 1) == end - 2) ? end - 1 : NULL;
}

static Error read_member(Parser *parser, bool has_set)
{
    Token name = parser->scanner.token;
    const char *end = name.text + strcspn(name.text, " \t\\"),
               *colon = memrchr(name.text, ':', end - name.text);
    name.length = (int)((colon ? colon : end) - name.text);
    colon = colon ? colon : skip_blanks(end);
    if (*colon != ':')
        return parser_expected(parser, "a column, a colon and a weight");
    const char *number = skip_blanks(colon + 1);
    size_t length = strcspn(number, " \t\\");
    Error error = parser_unescape(parser, &name);
    Index j = names_find(parser->builder.model.columns, name.text, name.length);
    double weight;
    if (error || length == 0) { /* the label of a set, on a line of its own */
        scanner_resume(&parser->scanner, number);
        return error || find_order(parser->scanner.token.text) ? error : parser_expected(parser, "a weight");
    }
    if (!has_set)
        return parser_expected(parser, "S1:: or S2::");
    if (j < 0)
        return remarks_refuse(parser->remarks, "column '%.*s' of the set is not in the model",
                              TOKEN_TEXT(name));
    if (!number_parse(number, length, &weight) || !isfinite(weight))
        return remarks_refuse(parser->remarks, "the weight of '%.*s' is not a finite number",
                              TOKEN_TEXT(name));
    scanner_resume(&parser->scanner, number + length);
    return discrete_add_member(&parser->builder.model.discrete, j, weight);
}

Error lp_read_sets(Parser *parser)
{
    const Token *token = &parser->scanner.token;
    Error error = ERROR_NONE;
    for (bool has_set = false; !error && (token->kind == TOKEN_LABEL || !parser_at_section_end(parser));) {
        const char *order = find_order(token->text);
        if (!order) {
            error = read_member(parser, has_set);
        } else if (*order != '1' && *order != '2') {
            error = remarks_refuse(parser->remarks, "a special ordered set is S1 or S2, not S%c", *order);
        } else {
            has_set = true;
            error = discrete_add_set(&parser->builder.model.discrete, *order - '0');
            scanner_resume(&parser->scanner, strstr(order, "::") + 2);
        }
    }
    return error;
}
