/* The log of a run, on the screen and in a file, and its warnings. */
#ifndef CQP_CLI_LOG_H
#define CQP_CLI_LOG_H

#include "core/model/observer.h"
#include "io/model/model.h"
#include "io/solution/outcome.h"

#include <stdio.h>

typedef struct {
    FILE *screen, *file; /* either may be NULL */
    bool verbose;
    bool screen_only;   /* with nothing else to write, a closed pipe ends the run */
    int screen_failure; /* errno */
    double sense;
    const char *model_path;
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

Observer log_observer(Log *log);

/* Name, sizes and the ranges of the coefficients. */
void log_model(Log *log, const Model *model);

/* The rows and bounds that a Farkas ray rests on. */
void log_conflict(Log *log, const Model *model, const Point *farkas);

void log_summary(Log *log, const Outcome *outcome, const Solution *solution);

#endif
