#include "io/mps_read.h"

#include "io/mps/outline.h"

static Error read_as(Lines *lines, bool fixed, const MpsOptions *options, Draft *draft)
{
    Error error = draft_init(draft, options);
    return error ? error : mps_read_lines(lines, fixed, draft);
}

/* After a failed reading as free format: leaves in *draft the fixed reading, if that gets further. */
static Error retry_as_fixed(Lines *lines, Draft *draft)
{
    Draft second = {0};
    Error error = lines_rewind(lines);
    if (!error)
        error = read_as(lines, true, draft->options, &second);
    if (!second.error[0] || second.lines_read > draft->lines_read) {
        draft_free(draft);
        *draft = second;
    } else {
        draft_free(&second);
    }
    return error;
}

Error mps_read(const char *path, const MpsOptions *options, const Diagnostics *diagnostics, Model *model)
{
    *model = (Model){0};
    Lines *lines;
    Error error = lines_open(path, diagnostics, options->deadline, &lines);
    if (error)
        return error;
    Draft draft;
    error = read_as(lines, options->format == MPS_FORMAT_FIXED, options, &draft);
    if (draft.error[0] && options->format == MPS_FORMAT_AUTO)
        error = retry_as_fixed(lines, &draft);
    Error damage = draft.error[0] ? lines_check_rest(lines) : ERROR_NONE;
    if (!damage && (!error || draft.error[0]))
        draft_report(&draft, diagnostics);
    if (!error) {
        *model = draft.model;
        draft.model = (Model){0};
    }
    draft_free(&draft);
    lines_close(lines);
    return damage ? damage : error;
}
