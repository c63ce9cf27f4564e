#include "io/model/read.h"

#include "io/model/lp_read.h"
#include "io/model/mps_read.h"
#include "io/model/nl/header.h"
#include "io/model/nl_read.h"
#include "io/stream/spaces.h"

typedef enum {
    FORMAT_MPS,
    FORMAT_LP,
    FORMAT_NL,
} Format;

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
    if (!error)
        error = format == FORMAT_NL   ? nl_read(path, lines, options, &remarks, model)
                : format == FORMAT_LP ? lp_read(lines, options, &remarks, model)
                                      : mps_read(lines, options, &remarks, model);
    Error damage = remarks.error[0] ? lines_check_rest(lines) : ERROR_NONE;
    if (!damage && (!error || remarks.error[0]))
        remarks_report(&remarks, diagnostics);
    remarks_free(&remarks);
    lines_close(lines);
    return damage ? damage : error;
}
