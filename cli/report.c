/* cqp report. */
#include "cli/batch/catalogue.h"
#include "cli/batch/tally.h"
#include "cli/commands.h"
#include "cli/message.h"
#include "cli/options.h"
#include "io/html.h"
#include "io/output.h"
#include "io/profile.h"
#include "io/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Without --threshold, models are listed from this slowdown on. */
static const double LISTED_SLOWDOWN = 1.5;

/* Two optimal objectives differ beyond this share of 1 + their size. */
static const double OBJECTIVE_TOLERANCE = 1e-6;

enum {
    LABEL_SIZE = 256
};

typedef struct {
    const char *html, *svg, *merge;
    double threshold, shift;
    Comparison comparison;
    const CommandLine *line;
} Report;

#define REPORT(field) .offset = offsetof(Report, field)

static const Option OPTIONS[] = {
    {"threshold", "RATIO", "exit 1 if a model is lost, or this much slower", OPTION_REAL, REPORT(threshold),
     .min = 1.0, .max = INFINITY},
    {"shift", "SECONDS", "added to times in means and ratios (0.01)", OPTION_POSITIVE, REPORT(shift)},
    {"html", "FILE", "write a page with profiles and a sortable table", OPTION_TEXT, REPORT(html)},
    {"svg", "FILE", "write the profiles alone", OPTION_TEXT, REPORT(svg)},
    {"merge", "FILE", "write the shards of one run as one results file", OPTION_TEXT, REPORT(merge)},
    {0},
};

static void print_runs(const Report *report)
{
    const Comparison *comparison = &report->comparison;
    RunSummary summary = {0};
    printf("%-24s %5s %6s %6s %9s %9s %7s\n", "Run", "Files", "Models", "Solved", "Total s", "Mean s",
           "Mean it");
    for (int run = 0; run < comparison->run_count; run++) {
        char label[LABEL_SIZE];
        summary = comparison_summary(comparison, run, report->shift);
        printf("%-24s %5d %6d %6d %9.2f %9.4f %7.1f\n",
               text_plain(label, sizeof label, comparison->runs[run].label), comparison->runs[run].files,
               summary.models, summary.solved, summary.seconds, summary.mean_seconds,
               summary.mean_iterations);
    }
    printf("Over the %d models that every run solves; shifted geometric mean of times (shift %g s)\n",
           summary.common, report->shift);
}

/* Describes how a model changed, if it did. True if that fails the threshold. */
static bool describe_change(const Report *report, const RunEntry *before, const RunEntry *after,
                            char text[LABEL_SIZE])
{
    text[0] = '\0';
    if (!before || !after || before->status != after->status) {
        if (before != after)
            snprintf(text, LABEL_SIZE, "%s -> %s", before ? status_name(before->status) : "missing",
                     after ? status_name(after->status) : "missing");
        return entry_is_solved(before);
    }
    if (before->status == STATUS_OPTIMAL &&
        fabs(after->objective - before->objective) > OBJECTIVE_TOLERANCE * (1.0 + fabs(before->objective))) {
        snprintf(text, LABEL_SIZE, "objective %.10g -> %.10g", before->objective, after->objective);
        return true;
    }
    double ratio = (after->seconds + report->shift) / (before->seconds + report->shift);
    if (entry_is_solved(before) && ratio > (report->threshold > 0.0 ? report->threshold : LISTED_SLOWDOWN))
        snprintf(text, LABEL_SIZE, "slower: %.4f s -> %.4f s (%.2f times)", before->seconds, after->seconds,
                 ratio);
    return text[0] != '\0';
}

/* Against the first run. Returns how many changes are for the worse. */
static int print_changes(const Report *report, int run)
{
    const Comparison *comparison = &report->comparison;
    char first[LABEL_SIZE], second[LABEL_SIZE];
    printf("\nFrom %s to %s:\n", text_plain(first, sizeof first, comparison->runs[0].label),
           text_plain(second, sizeof second, comparison->runs[run].label));
    int worse = 0, changed = 0;
    for (int model = 0; model < comparison->model_count; model++) {
        worse += describe_change(report, comparison_at(comparison, model, 0),
                                 comparison_at(comparison, model, run), second);
        if (second[0])
            printf("  %-22s %s\n", text_plain(first, sizeof first, comparison_name(comparison, model)),
                   second);
        changed += second[0] != '\0';
    }
    printf("  %d changed, %d for the worse\n", changed, worse);
    return worse;
}

static Error copy_result(void *stream, const Result *result)
{
    results_write(stream, result);
    return ERROR_NONE;
}

static Error write_merged(FILE *stream, const Report *report)
{
    Error error = ERROR_NONE;
    results_write_header(stream);
    for (int k = 0; !error && k < report->line->operand_count; k++)
        error = results_read(report->line->operands[k], NULL, copy_result, stream);
    return error;
}

static Error write_html(FILE *stream, const Report *report)
{
    return html_write(stream, &report->comparison, report->shift);
}

static Error write_svg(FILE *stream, const Report *report)
{
    return profile_write(stream, &report->comparison);
}

static int write_file(const Report *report, const char *path, Error (*write)(FILE *, const Report *))
{
    Output *output = NULL;
    Error error = path ? output_open(path, &output) : ERROR_NONE;
    if (output)
        error = output_conclude(output, write(output_stream(output), report));
    return error ? message_output_failed(path, error) : 0;
}

/* A run goes by its first file's name, or by its path if the names would not tell the files apart. */
static int read_files(Report *report)
{
    const CommandLine *line = report->line;
    for (int k = 0; k < line->operand_count; k++) {
        const char *path = line->operands[k];
        Diagnostics diagnostics = message_diagnostics(path);
        bool ambiguous = false;
        for (int other = 0; other < line->operand_count; other++)
            ambiguous |= other != k && strcmp(basename(path), basename(line->operands[other])) == 0;
        char *name = catalogue_name_of(path);
        Error error = name ? comparison_add(&report->comparison, path, ambiguous ? path : name, &diagnostics)
                           : ERROR_MEMORY;
        free(name);
        if (error)
            return message_input_failed(path, error);
    }
    Error error = comparison_finish(&report->comparison);
    return error ? message_input_failed("report", error) : 0;
}

static int run_report(Report *report, CommandLine *line)
{
    const char *outputs[] = {report->html, report->svg, report->merge};
    bool to_stdout = false;
    for (int k = 0; k < 3; k++)
        for (int i = 0; outputs[k] && i < line->operand_count; i++) {
            to_stdout |= output_is_stdout(outputs[k]);
            if (output_collides(outputs[k], line->operands[i]))
                options_refuse(line, "%s would overwrite an input", outputs[k]);
        }
    int code = line->error[0] ? 0 : read_files(report), runs = report->comparison.run_count;
    if (code)
        return code;
    if (report->merge && runs > 1)
        options_refuse(
            line, "--merge needs the shards of one run, but the files overlap or differ in their options");
    if (report->threshold > 0.0 && (runs < 2 || to_stdout))
        options_refuse(
            line,
            "--threshold needs two runs with models in common, and standard output to list the changes");
    if (line->error[0])
        return options_conclude(line);

    code = write_file(report, report->html, write_html);
    code = code ? code : write_file(report, report->svg, write_svg);
    code = code ? code : write_file(report, report->merge, write_merged);
    if (code || to_stdout)
        return code;
    print_runs(report);
    int worse = 0;
    for (int run = 1; run < runs; run++)
        worse += print_changes(report, run);
    return message_finish_stdout(report->threshold > 0.0 && worse > 0);
}

int report_command(int argc, char **argv)
{
    Report report = {.shift = TIME_SHIFT};
    OptionGroup groups[] = {{"Options", OPTIONS, &report, false, 0}, {0}};
    CommandLine line = {.command = "report",
                        .groups = groups,
                        .synopsis = "Usage: cqp report RESULTS.tsv... [options]\nMerges shards and compares "
                                    "runs. Files in a row with the same options and no\nmodel in common are "
                                    "one run. Later runs are compared with the first.\n",
                        .examples = "  cqp report shard-*.tsv --merge all.tsv\n  cqp report before.tsv "
                                    "after.tsv --threshold 1.5 --html report.html\n"};
    report.line = &line;
    if (!options_parse(&line, argc, argv) ||
        (line.operand_count == 0 && !options_refuse(&line, "report needs at least one results file")))
        return options_conclude(&line);
    int code = run_report(&report, &line);
    comparison_free(&report.comparison);
    return code;
}
