/* The log of a run, on the screen and in a file, and its warnings. */
#ifndef CQP_CLI_LOG_H
#define CQP_CLI_LOG_H

#include "io/model/model.h"
#include "io/solution/outcome.h"

#include <cqp.h>
#include <stdio.h>

typedef struct {
    FILE *screen, *file; /* either may be NULL */
    bool verbose;
    bool screen_only;   /* with nothing else to write, a closed pipe ends the run */
    int screen_failure; /* errno */

    char **warnings;
    int warning_count;
    size_t warning_room;
    bool warning_lost;
} Log;

void log_free(Log *log);

static inline bool log_is_read(const Log *log)
{
    return log->screen || log->file;
}

/* One line, as plain text. */
void log_print(Log *log, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A whole line for stderr and the log file. A warning is also kept. */
void log_complain(Log *log, const char *text, bool warning);

/* For cqp_set_log, with the log as the context. */
cqp_log_callback log_receive;
cqp_log_level log_level(const Log *log);

/* Name, sizes and the ranges of the coefficients. */
void log_model(Log *log, const Model *model);

/* The rows and bounds that a Farkas ray rests on. */
void log_conflict(Log *log, const Model *model, const Point *farkas);

void log_summary(Log *log, const Outcome *outcome, const Solution *solution);

/* On the screen only: the ranges if nothing else will show them, or else the values of a small model if the
 * screen is a terminal. */
void log_solution(Log *log, const Model *model, const Solution *solution, bool shows_ranges);

#endif
