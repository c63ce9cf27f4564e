/* The table of the search in the log. */
#include "core/search/state.h"

#include <stdio.h>

enum {
    CELL_SIZE = 24
};

static const char *cell(char text[CELL_SIZE], bool is_percentage, double value)
{
    if (!isfinite(value))
        return "-";
    snprintf(text, CELL_SIZE, is_percentage ? "%.2f%%" : "%.10g", value + 0.0);
    return text;
}

static void write_row(Search *search, Finding finding)
{
    const Observer *observer = search->request->observer;
    Progress *progress = &search->progress;
    if (!progress->has_heading) {
        observer_note(observer, NOTE_INFO, "%s", "");
        observer_note(observer, NOTE_INFO, "%10s %9s %16s %16s %9s %8s  %s", "Nodes", "Open", "Bound", "Best",
                      "Gap", "Seconds", "Found by");
    }
    progress->has_heading = true;
    double bound = smaller(search_round_bound(search, search->lower), finding.objective);
    double gap = bound == finding.objective
                     ? 0.0
                     : (finding.objective - bound) / fabs(finding.objective - search->request->offset);
    char texts[3][CELL_SIZE];
    observer_note(observer, NOTE_INFO, "%10ld %9zu %16s %16s %9s %8.2f%s%s", search->nodes,
                  search->queue.count, cell(texts[0], false, observer->sense * bound),
                  cell(texts[1], false, observer->sense * finding.objective),
                  cell(texts[2], true, gap < 100.0 && isfinite(bound) ? 100.0 * gap : NAN),
                  deadline_clock() - progress->began, finding.source[0] ? "  " : "", finding.source);
}

void progress_note_finding(Search *search, const char *source)
{
    Progress *progress = &search->progress;
    progress->finding_count -= progress->finding_count == MAX_FINDINGS;
    progress->findings[progress->finding_count++] = (Finding){source, search->incumbent.objective};
}

void progress_report(Search *search, double work, bool is_due)
{
    Progress *progress = &search->progress;
    if (!observer_wants(search->request->observer, NOTE_INFO))
        return;
    for (int k = 0; k < progress->finding_count; k++)
        write_row(search, progress->findings[k]);
    if (progress->finding_count == 0 && (is_due || work >= progress->next_work))
        write_row(search, (Finding){"", search->incumbent.objective});
    if (progress->finding_count > 0 || is_due || work >= progress->next_work)
        progress->next_work = work + clamp(0.25 * work, SEARCH.least_row_work, SEARCH.most_row_work);
    progress->finding_count = 0;
}
