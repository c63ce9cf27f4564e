#include "io/model/read.h"

#include "io/model/lp_read.h"
#include "io/model/mps_read.h"
#include "io/stream/spaces.h"
#include "io/stream/text.h"

#include <string.h>

typedef enum {
    FORMAT_MPS,
    FORMAT_LP,
    FORMAT_NL,
} Format;

/* As in "g3 1 1 0": a letter for text or a kind of binary, and then a count of options. */
static bool nl_begins(const Line *line)
{
    const char *text = line->text;
    return line->number == 1 && strchr("gbzh", text[0]) && text_is_digit(text[1]) &&
           strchr("0123456789#", text[2 + strspn(text + 2, " \t")]);
}

/* Skips blank lines, and looks at the next one without taking it. */
static Error find_format(Lines *lines, Format *format)
{
    for (*format = FORMAT_MPS;;) {
        Line line;
        Error error = lines_next(lines, &line);
        if (error || !line.text)
            return error;
        size_t at = spaces_start(line.text);
        if (at < line.length) {
            *format = nl_begins(&line) ? FORMAT_NL : lp_begins(line.text + at) ? FORMAT_LP : FORMAT_MPS;
            lines_put_back(lines, &line);
            return ERROR_NONE;
        }
    }
}

Error model_read(const char *path, const ReadOptions *options, const Diagnostics *diagnostics, Model *model)
{
    *model = (Model){0};
    Lines *lines;
    Error error = lines_open(path, diagnostics, options->deadline, &lines);
    if (error)
        return error;
    Remarks remarks = {0};
    Format format;
    error = find_format(lines, &format);
    if (!error && format != FORMAT_NL)
        error = (format == FORMAT_LP ? lp_read : mps_read)(lines, options, &remarks, model);
    else if (!error && options->read_nl)
        error = options->read_nl(path, lines_source(lines), options, &remarks, model);
    else if (!error)
        error = remarks_refuse(
            &remarks, "only the cqp program reads AMPL's .nl format; 'cqp convert' turns it into MPS");
    Error damage = remarks.error[0] && format != FORMAT_NL ? lines_check_rest(lines) : ERROR_NONE;
    if (!damage && (!error || remarks.error[0]))
        remarks_report(&remarks, diagnostics);
    remarks_free(&remarks);
    lines_close(lines);
    return damage ? damage : error;
}
