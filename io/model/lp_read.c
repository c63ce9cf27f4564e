#include "io/model/lp_read.h"

#include "io/model/lp/outline.h"
#include "io/model/lp/writer.h"

#include <string.h>

/* Some tools write a whole objective on one line. */
static const size_t LONGEST_LINE = 1 << 30;

bool lp_begins(const char *text)
{
    size_t length;
    const Keyword *keyword = keyword_at(text, &length);
    return text[0] == '\\' || strncmp(text, "/*", 2) == 0 || strncmp(text, "//", 2) == 0 ||
           (keyword && keyword->section <= SECTION_ROWS);
}

static Error read_once(Lines *lines, Writer writer, bool inner_spaces_separate, const ReadOptions *options,
                       Parser *parser, Model *model)
{
    Error error = lines_rewind(lines);
    if (!error)
        error = parser_init(parser, lines, writer, inner_spaces_separate, options);
    if (!error)
        error = lp_read_outline(parser, model);
    if (!parser->scanner.error)
        return error;
    parser->remarks.error[0] = '\0';
    return parser->scanner.error;
}

/* A no-break space inside a word is a blank, or else, if the file reads only that way, part of a name. */
Error lp_read(Lines *lines, const ReadOptions *options, Remarks *remarks, Model *model)
{
    Parser first = {0}, second = {0}, *chosen = &first;
    lines_set_limit(lines, LONGEST_LINE);
    Writer writer;
    Error error = lp_find_writer(lines, &writer);
    if (!error)
        error = read_once(lines, writer, true, options, &first, model);
    if (first.remarks.error[0] && first.scanner.has_inner_space) {
        error = read_once(lines, writer, false, options, &second, model);
        if (!second.remarks.error[0] || second.remarks.error_line > first.remarks.error_line)
            chosen = &second;
    }
    remarks_move(remarks, &chosen->remarks);
    parser_free(&first);
    parser_free(&second);
    return error;
}
