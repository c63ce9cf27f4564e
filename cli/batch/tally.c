#include "cli/batch/tally.h"

#include "cli/message.h"
#include "io/stream/text.h"
#include "linalg/system/deadline.h"

#include <math.h>

static const char *const SHORT_STATUS[STATUS_COUNT] = {
    [STATUS_OPTIMAL] = "opt",       [STATUS_LOCAL_OPTIMAL] = "local",  [STATUS_ERROR] = "error",
    [STATUS_INPUT_ERROR] = "input", [STATUS_INFEASIBLE] = "infeas",    [STATUS_UNBOUNDED] = "unbnd",
    [STATUS_TIME_LIMIT] = "time",   [STATUS_ITERATION_LIMIT] = "iter", [STATUS_INACCURATE] = "inacc",
    [STATUS_UNSUPPORTED] = "unsup", [STATUS_INTERRUPTED] = "stop",
};

void tally_heading(const Tally *tally)
{
    if (tally->table)
        printf("%-*s %4s %16s %8s %8s %8s %6s %6s  Stat\n", tally->name_width, "Name", "It", "Obj", "Pfeas",
               "Dfeas", "Gap", "Setup", "Solve");
}

static void clear_progress(const Tally *tally)
{
    if (tally->progress)
        fputs("\033[K", stderr);
}

static void print_number(int width, int digits, double value)
{
    if (isnan(value))
        printf(" %*s", width, "-");
    else
        printf(" %*.*e", width, digits, value);
}

void tally_add(Tally *tally, const Item *item, const Outcome *outcome, const char *failure)
{
    tally->done++;
    tally->unexpected += failure != NULL;
    tally->relaxed += outcome->relaxed;
    tally->by_status[outcome->status]++;
    tally->seconds += outcome->solve_seconds;
    tally->log_seconds += log(outcome->solve_seconds + TIME_SHIFT);
    clear_progress(tally);
    if (tally->table) {
        char name[1024];
        printf("%-*s %4ld", tally->name_width, text_plain(name, sizeof name, catalogue_label(item)),
               outcome->iterations);
        print_number(16, 8, outcome->objective);
        print_number(8, 1, outcome->relative.primal);
        print_number(8, 1, outcome->relative.dual);
        print_number(8, 1, outcome->nodes >= 0 ? outcome_search_gap(outcome) : outcome->relative.gap);
        printf(" %6.2f %6.2f  %s\n", outcome->read_seconds, outcome->solve_seconds,
               SHORT_STATUS[outcome->status]);
    }
    if (failure)
        message_print("%s: %s", item->path, failure);
}

void tally_show_progress(const Tally *tally)
{
    if (!tally->progress)
        return;
    long run = tally->done - tally->resumed;
    double elapsed = deadline_clock() - tally->began;
    fprintf(stderr, "%ld of %ld done, %.0f s so far", tally->done, tally->total, elapsed);
    if (run > 0)
        fprintf(stderr, ", about %.0f s left", elapsed / (double)run * (double)(tally->total - tally->done));
    fputs("\033[K\r", stderr);
}

static void print_remark(const char *what, long count)
{
    if (count > 0)
        printf("\n%s: %ld", what, count);
}

void tally_summary(const Tally *tally)
{
    clear_progress(tally);
    if (!tally->table)
        return;
    printf("\n%ld of %ld models as expected", tally->done - tally->unexpected, tally->total);
    const char *before = ": ";
    for (int status = 0; status < STATUS_COUNT; status++)
        if (tally->by_status[status] > 0) {
            printf("%s%ld %s", before, tally->by_status[status], status_name(status));
            before = ", ";
        }
    if (tally->resumed > 0)
        printf("; %ld from the earlier run", tally->resumed);
    print_remark("Continuous relaxations of integer models", tally->relaxed);
    print_remark("Listed in the reference, but missing from the batch", tally->absent);
    print_remark("Not listed in the reference", tally->unlisted);
    print_remark("Folders that could not be read", tally->unreadable);
    print_remark("Skipped in folders, though they may be models", tally->skipped);
    if (tally->done > 0)
        printf("\nSolve time %.2f s in all; shifted geometric mean %.4f s (shift %g s)", tally->seconds,
               larger(exp(tally->log_seconds / (double)tally->done) - TIME_SHIFT, 0.0), TIME_SHIFT);
    putchar('\n');
}
