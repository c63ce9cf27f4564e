/* A comparison as a page of HTML. */
#include "cli/report/views.h"
#include "io/stream/text.h"

#include <math.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\">\n<title>cqp report</title>\n<style>\n"
    "body { font: 15px sans-serif; margin: 2em auto; max-width: 70em; padding: 0 1em; color: #222; }\n"
    "svg { max-width: 940px; }\n"
    "table { border-collapse: collapse; font-variant-numeric: tabular-nums; }\n"
    "th, td { padding: .25em .7em; text-align: right; border-bottom: 1px solid #ddd; }\n"
    "th:first-child, td:first-child, .text { text-align: left; }\n"
    "th[colspan] { text-align: center; }\n"
    "th button { all: unset; cursor: pointer; }\n"
    "th button:focus-visible { outline: 2px solid #0072b2; }\n"
    "[aria-sort=ascending] button::after { content: ' \\25b2'; }\n"
    "[aria-sort=descending] button::after { content: ' \\25bc'; }\n"
    ".unsolved, .worse { color: #b00020; }\n"
    "</style>\n</head>\n<body>\n<h1>cqp report</h1>\n";

static const char TAIL[] =
    "</tbody>\n</table>\n<script>\n"
    "const table = document.getElementById('models');\n"
    "const titles = [...table.tHead.rows[1].cells];\n"
    "titles.forEach((title, column) => title.addEventListener('click', () => {\n"
    "  const sign = title.getAttribute('aria-sort') === 'ascending' ? -1 : 1;\n"
    "  titles.forEach(other => other.removeAttribute('aria-sort'));\n"
    "  title.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');\n"
    "  const text = row => row.cells[column].textContent;\n"
    "  const order = title.dataset.number ? (a, b) => a - b : (a, b) => a.localeCompare(b);\n"
    "  const rows = [...table.tBodies[0].rows];\n"
    "  rows.sort((a, b) => !text(a) - !text(b) || sign * order(text(a), text(b)));\n"
    "  rows.forEach(row => table.tBodies[0].append(row));\n"
    "}));\n"
    "</script>\n</body>\n</html>\n";

static void put_text(FILE *stream, const char *text)
{
    text_write_markup(stream, "<td class=\"text\">", text, "</td>");
}

static void put_number(FILE *stream, int places, double value)
{
    if (isnan(value))
        fputs("<td></td>", stream);
    else
        fprintf(stream, "<td>%.*f</td>", places, value);
}

static void put_summary(FILE *stream, const Comparison *comparison, double shift)
{
    fputs("<table>\n<tr><th>Run</th><th class=\"text\">Version</th><th "
          "class=\"text\">Options</th><th>Models</th>"
          "<th>Solved</th><th>Total seconds</th><th>Mean seconds</th><th>Mean iterations</th><th>CPU "
          "seconds</th>"
          "<th>Peak MB</th></tr>\n",
          stream);
    RunSummary summary = {0};
    for (int run = 0; run < comparison->run_count; run++) {
        const RunInfo *info = &comparison->runs[run];
        summary = comparison_summary(comparison, run, shift);
        fputs("<tr>", stream);
        put_text(stream, info->label);
        put_text(stream, info->version[0] ? info->version : "not recorded");
        put_text(stream, info->options);
        fprintf(stream, "<td>%d</td><td>%d</td><td>%.2f</td><td>%.4f</td><td>%.1f</td>", summary.models,
                summary.solved, summary.seconds, summary.mean_seconds, summary.mean_iterations);
        put_number(stream, 2, summary.usage.cpu_seconds);
        put_number(stream, 1, summary.usage.peak_mb);
        fputs("</tr>\n", stream);
    }
    fprintf(
        stream,
        "</table>\n<p>Times, iterations and memory are over the %d models that every run solves. Means are "
        "geometric, that of the times with a shift of %g s.</p>\n",
        summary.common, shift);
}

static void put_changes(FILE *stream, const Comparison *comparison, const Criteria *criteria, int run)
{
    text_write_markup(stream, "<h2>What changed from ", comparison->runs[0].label, " to ");
    text_write_markup(stream, "", comparison->runs[run].label, "</h2>\n<table>\n");
    ChangeCount count = changes_count(comparison, criteria, run);
    for (int model = 0; model < comparison->model_count; model++) {
        Change change = changes_find(comparison, criteria, model, run);
        if (change.kind == CHANGE_NONE)
            continue;
        fputs(change.worse ? "<tr class=\"worse\">" : "<tr>", stream);
        put_text(stream, comparison->labels[model]);
        put_text(stream, change.text);
        fputs("</tr>\n", stream);
    }
    fprintf(stream, "</table>\n<p>%d changed, %d for the worse. Slower means by more than %g times.</p>\n",
            count.changed, count.worse, criteria->threshold);
}

static void put_titles(FILE *stream, const Comparison *comparison)
{
    fputs("<h2>Models</h2>\n<table id=\"models\">\n<thead>\n<tr><th></th>", stream);
    for (int run = 0; run < comparison->run_count; run++)
        text_write_markup(stream, "<th colspan=\"4\">", comparison->runs[run].label, "</th>");
    fputs("</tr>\n<tr><th><button>Name</button></th>", stream);
    for (int run = 0; run < comparison->run_count; run++)
        fputs("<th><button>Status</button></th><th data-number=\"1\"><button>Objective</button></th>"
              "<th data-number=\"1\"><button>Iterations</button></th><th "
              "data-number=\"1\"><button>Seconds</button></th>",
              stream);
    fputs("</tr>\n</thead>\n<tbody>\n", stream);
}

static void put_entry(FILE *stream, const RunEntry *entry)
{
    if (!entry) {
        fputs("<td></td><td></td><td></td><td></td>", stream);
        return;
    }
    fprintf(stream, "<td%s>%s", entry_is_solved(entry) ? "" : " class=\"unsolved\"",
            status_name(entry->status));
    if (!entry_is_solved(entry) && isfinite(entry->bound))
        fprintf(stream, ", bound %.8g", entry->bound);
    if (!entry_is_solved(entry) && isfinite(entry->gap))
        fprintf(stream, ", gap %.3g%%", 100.0 * entry->gap);
    fputs("</td><td>", stream);
    if (!isnan(entry->objective))
        fprintf(stream, "%.8g", entry->objective);
    fprintf(stream, "</td><td>%ld</td><td>%.4f</td>", entry->iterations, entry->seconds);
}

Error html_write(FILE *stream, const Comparison *comparison, const Criteria *criteria)
{
    fputs(HEAD, stream);
    put_summary(stream, comparison, criteria->shift);
    for (int run = 1; run < comparison->run_count; run++)
        put_changes(stream, comparison, criteria, run);
    fputs("<h2>Performance profiles</h2>\n", stream);
    Error error = profile_write(stream, comparison);
    put_titles(stream, comparison);
    for (int model = 0; model < comparison->model_count; model++) {
        text_write_markup(stream, "<tr><td>", comparison->labels[model], "</td>");
        for (int run = 0; run < comparison->run_count; run++)
            put_entry(stream, comparison_at(comparison, model, run));
        fputs("</tr>\n", stream);
    }
    fputs(TAIL, stream);
    return error;
}
