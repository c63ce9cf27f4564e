/* What a batch shows: Friedlander and Orban's table, a progress line, and a summary. */
#ifndef CQP_CLI_BATCH_TALLY_H
#define CQP_CLI_BATCH_TALLY_H

#include "io/results.h"

/* Times below this many seconds hardly move a shifted geometric mean. */
#define TIME_SHIFT 0.01

typedef struct {
    bool table, progress; /* on stdout; on stderr */
    int name_width;
    long total, done, resumed, unexpected;
    long by_status[STATUS_COUNT];
    double log_seconds; /* the sum of log(seconds + TIME_SHIFT) */
    double seconds;
    double began;
} Tally;

void tally_heading(const Tally *tally);

/* `failure` is NULL for a result that is as expected. */
void tally_add(Tally *tally, const Result *result, const char *failure);

void tally_show_progress(const Tally *tally);
void tally_summary(const Tally *tally);

#endif
