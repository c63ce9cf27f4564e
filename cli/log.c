#include "cli/log.h"

#include "cli/message.h"
#include "cli/signals.h"
#include "io/solution/listing.h"
#include "io/stream/text.h"
#include "linalg/system/growth.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LINE_SIZE = 2048,
    CONFLICT_LINES = 20,
    SOLUTION_LINES = 30
};

void log_free(Log *log)
{
    arena_free(&log->arena);
    free(log->warnings);
}

static void flush_screen(Log *log)
{
    if (fflush(log->screen) == 0 && !ferror(log->screen))
        return;
    log->screen_failure = errno;
    clearerr(log->screen);
    log->screen = NULL;
    if (log->screen_failure == EPIPE && log->screen_only)
        signals_request_stop(SIGPIPE);
}

void log_print(Log *log, const char *format, ...)
{
    if (!log_is_read(log))
        return;
    char text[LINE_SIZE], plain[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_plain(plain, sizeof plain, text);
    if (log->file)
        fprintf(log->file, "%s\n", plain);
    if (log->screen) {
        fprintf(log->screen, "%s\n", plain);
        flush_screen(log);
    }
}

void log_complain(Log *log, const char *text, bool warning)
{
    message_line(text);
    if (log->file) {
        text_write_plain(log->file, text);
        fputc('\n', log->file);
    }
    if (!warning)
        return;
    if (GROW(log->warnings, log->warning_room, log->warning_count + 1UL))
        log->warnings[log->warning_count++] = arena_text(&log->arena, text);
    else
        log->arena.failed = true;
}

void log_receive(void *context, cqp_log_level level, const char *line)
{
    if (level == CQP_LOG_WARNING)
        log_complain(context, line, true);
    else
        log_print(context, "%s", line);
}

cqp_log_level log_level(const Log *log)
{
    return !log_is_read(log) ? CQP_LOG_WARNING : log->verbose ? CQP_LOG_DETAIL : CQP_LOG_INFO;
}

/* Appends the range of the finite nonzero magnitudes in two arrays. */
static void add_range(char line[LINE_SIZE], const char *what, int count, const double *first,
                      const double *second)
{
    double least = INFINITY, most = 0.0;
    for (int k = 0; k < 2 * count; k++) {
        double size = fabs(k < count ? first[k] : second[k - count]);
        if (size > 0.0 && size < INFINITY) {
            least = smaller(size, least);
            most = larger(size, most);
        }
    }
    if (most > 0.0)
        snprintf(line + strlen(line), LINE_SIZE - strlen(line), "%s%s [%.0e, %.0e]", line[0] ? ", " : "",
                 what, least, most);
}

void log_model(Log *log, const Model *model)
{
    if (!log_is_read(log))
        return;
    const Problem *problem = &model->problem;
    log_print(log, "Model      %s%s%s, %s", model->name, model->name[0] ? ", " : "", model_kind(model),
              model->sense > 0.0 ? "minimise" : "maximise");
    if (model->relaxed)
        log_print(log, "Relaxed    " MODEL_RELAXED);
    log_print(log, "Size       %d rows, %d columns, %d nonzeros in A, %d in Q", problem->m, problem->n,
              sparse_count(&problem->a), sparse_count(&problem->q));
    char line[LINE_SIZE];
    discrete_describe(&model->discrete, problem->n, line, sizeof line);
    if (line[0])
        log_print(log, "Discrete   %s", line);
    line[0] = '\0';
    add_range(line, "A", sparse_count(&problem->a), problem->a.value, problem->a.value);
    add_range(line, "Q", sparse_count(&problem->q), problem->q.value, problem->q.value);
    add_range(line, "costs", problem->n, problem->c, problem->c);
    add_range(line, "sides", problem->m, problem->row_lo, problem->row_up);
    add_range(line, "bounds", problem->n, problem->col_lo, problem->col_up);
    log_print(log, "Ranges     %s", line[0] ? line : "none");
}

void log_conflict(Log *log, const Model *model, const Point *farkas)
{
    const Problem *problem = &model->problem;
    int count = 0, n = problem->n, size = n + problem->m;
    log_print(log, "%s", "");
    log_print(log, "These rows and bounds cannot all hold:");
    for (int place = 0; place < size; place++) {
        int k = (place + n) % size; /* the rows come first */
        double lo = problem_lower(problem, k), up = problem_upper(problem, k);
        double multiplier = k < n ? farkas->z[k] : farkas->y[k - n];
        if ((multiplier == 0.0 && !sides_cross(lo, up)) || (count++ >= CONFLICT_LINES && !log->verbose))
            continue;
        const char *kind = k < n ? "column" : "row", *name = model_entry_name(model, k);
        if (multiplier >= 0.0)
            log_print(log, "  %-6s %s >= %.10g", kind, name, lo);
        if (multiplier <= 0.0)
            log_print(log, "  %-6s %s <= %.10g", kind, name, up);
    }
    if (count > CONFLICT_LINES && !log->verbose)
        log_print(log, "  and %d more; --verbose lists all, and --conflict FILE writes an irreducible subset",
                  count - CONFLICT_LINES);
}

void log_summary(Log *log, const Outcome *outcome, const Solution *solution)
{
    log_print(log, "%s", "");
    log_print(log, "Status     %s", status_name(outcome->status));
    if (outcome->message[0])
        log_print(log, "Message    %s", outcome->message);
    if (!isnan(outcome->objective)) {
        const Residuals *absolute = &solution->measures.absolute, *relative = &outcome->relative;
        log_print(log, "Objective  %.12e", outcome->objective);
        log_print(log, "Relative   primal %.1e, dual %.1e, gap %.1e", relative->primal, relative->dual,
                  relative->gap);
        log_print(log, "Absolute   primal %.1e, dual %.1e, gap %.1e", absolute->primal, absolute->dual,
                  absolute->gap);
    }
    if (isfinite(outcome->bound))
        log_print(log, "Bound      %.12e", outcome->bound);
    if (solution->was_searched)
        log_print(log, "Nodes      %ld", outcome->nodes);
    if (status_is_proven(outcome->status) && solution->point.x)
        log_print(log, "Backward   error %.1e", outcome->backward_error);
    log_print(log, "Iterations %ld (%s)", outcome->iterations, outcome->method);
    char conflict[64] = "";
    if (!isnan(outcome->conflict_seconds))
        snprintf(conflict, sizeof conflict, ", %.4f finding the conflict", outcome->conflict_seconds);
    log_print(log, "Seconds    %.4f reading, %.4f solving%s", outcome->read_seconds, outcome->solve_seconds,
              conflict);
}

void log_solution(Log *log, const Model *model, const Solution *solution, bool shows_ranges)
{
    if (!log->screen)
        return;
    if (solution->ranges && shows_ranges)
        listing_write_tables(log->screen, model, solution);
    else if (model->problem.n <= SOLUTION_LINES && isatty(fileno(log->screen)))
        listing_write_values(log->screen, model, solution);
    flush_screen(log);
}
