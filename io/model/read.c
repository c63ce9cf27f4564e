#include "io/model/read.h"

#include "io/model/lp_read.h"
#include "io/model/mps_read.h"
#include "io/stream/spaces.h"
#include "io/stream/text.h"

/* Skips blank lines, and looks at the next one without taking it. */
static Error is_lp_format(Lines *lines, bool *is_lp)
{
    for (*is_lp = false;;) {
        Line line;
        Error error = lines_next(lines, &line);
        if (error || !line.text)
            return error;
        size_t at = 0;
        while (text_is_blank(line.text[at]) || spaces_length(line.text, at) > 0)
            at += text_is_blank(line.text[at]) ? 1 : spaces_length(line.text, at);
        if (at < line.length) {
            *is_lp = lp_begins(line.text + at);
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
    bool is_lp;
    error = is_lp_format(lines, &is_lp);
    if (!error)
        error = (is_lp ? lp_read : mps_read)(lines, options, &remarks, model);
    Error damage = remarks.error[0] ? lines_check_rest(lines) : ERROR_NONE;
    if (!damage && (!error || remarks.error[0]))
        remarks_report(&remarks, diagnostics);
    remarks_free(&remarks);
    lines_close(lines);
    return damage ? damage : error;
}
