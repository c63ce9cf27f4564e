#include "io/model/read.h"

#include "io/model/formats.h"
#include "io/model/nl/header.h"
#include "io/stream/spaces.h"

typedef enum {
    FORMAT_MPS,
    FORMAT_LP,
    FORMAT_NL,
} Format;

/* The ways to split lines, in the order in which they are tried. The two of a pair differ only where a word
 * holds a special space, and only MPS has the second pair. */
static const struct {
    bool fixed, inner_spaces_separate;
} LAYOUTS[] = {{false, true}, {false, false}, {true, false}, {true, true}};

enum {
    FIRST_FIXED = 2,
    LAYOUT_COUNT = sizeof LAYOUTS / sizeof *LAYOUTS
};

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

/* Leaves in *best the remarks of the first reading that holds, or else of the one that got furthest. */
static Error read_best(Lines *lines, bool is_mps, Remarks *best, Model *model)
{
    const ReadOptions *options = best->options;
    int first = is_mps && options->format == MPS_FORMAT_FIXED ? FIRST_FIXED : 0;
    int end = is_mps && options->format != MPS_FORMAT_FREE ? LAYOUT_COUNT : FIRST_FIXED;
    Error error = ERROR_NONE;
    for (int k = first; k < end && (k == first || best->error[0]); k++) {
        Remarks next = {.options = options, .inner_spaces_separate = LAYOUTS[k].inner_spaces_separate};
        error = k > first ? lines_rewind(lines) : ERROR_NONE;
        if (!error)
            error = is_mps ? mps_read(lines, LAYOUTS[k].fixed, &next, model) : lp_read(lines, &next, model);
        bool is_better = k == first || !next.error[0] || next.lines_read > best->lines_read;
        k += k % 2 == 0 && !next.has_inner_space; /* the other of the pair would read the same */
        remarks_free(is_better ? best : &next);
        if (is_better)
            *best = next;
    }
    return error;
}

typedef struct {
    const char *path;
    Lines *lines;
    const ReadOptions *options;
    const Diagnostics *diagnostics;
    Model *model;
    Error error;
} Reading;

static void read_lines(void *context)
{
    Reading *job = context;
    Remarks remarks = {.options = job->options};
    Format format;
    Error error = find_format(job->lines, &format);
    if (!error)
        error = format == FORMAT_NL ? nl_read(job->path, job->lines, &remarks, job->model)
                                    : read_best(job->lines, format == FORMAT_MPS, &remarks, job->model);
    Error damage = remarks.error[0] ? lines_check_rest(job->lines) : ERROR_NONE;
    if (!damage && (!error || remarks.error[0]))
        remarks_report(&remarks, job->diagnostics);
    remarks_free(&remarks);
    job->error = damage ? damage : error;
}

Error model_read(const char *path, const ReadOptions *options, const Diagnostics *diagnostics, Model *model)
{
    *model = (Model){0};
    Reading job = {path, NULL, options, diagnostics, model, ERROR_NONE};
    Error error = lines_open(path, diagnostics, options->deadline, &job.lines);
    if (!error)
        error = lines_unpack_beside(job.lines, options->team, (TeamJob){read_lines, &job});
    lines_close(job.lines);
    return error ? error : job.error;
}
