/* cqp batch. */
#include "cli/batch/job.h"
#include "cli/batch/journal.h"
#include "cli/batch/tally.h"
#include "cli/commands.h"
#include "cli/cores.h"
#include "cli/message.h"
#include "cli/signals.h"
#include "io/expectations.h"
#include "io/junit.h"
#include "io/output.h"
#include "io/text.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_JOBS = 512,
    WAIT_MILLISECONDS = 200,
    NAME_WIDTH = 32
};

typedef struct {
    int k, n;
} Shard;

typedef struct {
    JobPlan plan;
    int jobs;
    Shard shard;
    const char *results, *reference_path, *junit_path;
    double tolerance;
    bool resume, quiet;

    Catalogue catalogue;
    Expectations reference;
    Journal journal;
    Junit junit;
    Tally tally;
    char *options; /* as the results file has them */
    int failure;   /* an exit code, once an output has failed */
} Batch;

static bool parse_shard(CommandLine *line, const char *text, void *field)
{
    char *slash, *end = NULL;
    long k = strtol(text, &slash, 10), n = *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    if (k < 1 || k > n || n > INT_MAX || *end)
        return options_refuse(line, "--shard needs K/N with K from 1 to N, not '%s'", text);
    *(Shard *)field = (Shard){(int)k, (int)n};
    return true;
}

static bool parse_memory(CommandLine *line, const char *text, void *field)
{
    static const char units[] = "KMGT";
    char *end;
    double size = strtod(text, &end);
    const char *unit = *end ? strchr(units, *end & ~0x20) : units + 1;
    end += *end != '\0';
    size *= unit && *unit ? pow(1024.0, (double)(unit - units + 1)) : 0.0;
    if (!(size >= 1.0 && size < 1e18) || (*end && strcasecmp(end, "B") != 0 && strcasecmp(end, "iB") != 0))
        return options_refuse(line, "--memory-limit needs a size such as 500M or 2G, not '%s'", text);
    *(long *)field = (long)size;
    return true;
}

#define BATCH(field) .offset = offsetof(Batch, field)

static const Option OPTIONS[] = {
    {"jobs", "N", "models at once; they share the cores (1)", OPTION_INT, BATCH(jobs), .min = 1,
     .max = MAX_JOBS},
    {"memory-limit", "SIZE", "for each model, as 500M or 2G; a bare number is M", OPTION_CUSTOM,
     BATCH(plan.memory_limit), .parse = parse_memory},
    {"results", "FILE", "write a TSV, row by row", OPTION_TEXT, BATCH(results)},
    {"resume", NULL, "skip what the results file has, unless it changed", OPTION_FLAG, BATCH(resume)},
    {"out-dir", "FOLDER", "keep each solution and log", OPTION_TEXT, BATCH(plan.out_dir)},
    {"reference", "FILE", "expect its name, status and objective", OPTION_TEXT, BATCH(reference_path)},
    {"reference-tol", "E", "relative tolerance on those objectives (1e-6)", OPTION_POSITIVE,
     BATCH(tolerance)},
    {"junit", "FILE", "write JUnit XML", OPTION_TEXT, BATCH(junit_path)},
    {"shard", "K/N", "run only part K of N", OPTION_CUSTOM, BATCH(shard), .parse = parse_shard},
    {"quiet", NULL, "no table and no summary", OPTION_FLAG, BATCH(quiet)},
    {"verbose", NULL, "more detail in the logs of --out-dir", OPTION_FLAG, BATCH(plan.verbose)},
    {0},
};

static Error count_result(void *context, const Result *result)
{
    Batch *batch = context;
    char why[VERDICT_SIZE];
    const char *failure = expectations_met(&batch->reference, result, batch->tolerance, why) ? NULL : why;
    tally_add(&batch->tally, result, failure);
    if (batch->junit.cases)
        junit_add(&batch->junit, result, failure);
    return ERROR_NONE;
}

static void collect(Batch *batch, Job *job)
{
    const Item *item = job->item;
    bool stopping = signals_received() || batch->failure;
    JobReport report = job_finish(job, &batch->plan);
    Status status = report.outcome.status;
    if (batch->failure || ((stopping || signals_received()) && !status_is_proven(status)))
        return;
    if (status == STATUS_INTERRUPTED)
        report.outcome.status = STATUS_ERROR; /* the signal was for this process alone */
    Result result = {item->name, item->path, batch->options, report.checksum, report.outcome};
    if (journal_add(&batch->journal, &result))
        batch->failure = message_output_failed(batch->results, ERROR_OUTPUT);
    count_result(batch, &result);
    /* With files to write, a reader that has gone is no reason to stop. */
    if (!batch->failure && (fflush(stdout) != 0 || ferror(stdout))) {
        if (errno != EPIPE || (!batch->results && !batch->junit_path && !batch->plan.out_dir))
            batch->failure = message_output_failed("standard output", ERROR_OUTPUT);
        batch->tally.table = false;
        clearerr(stdout);
    }
}

/* Waits a moment, and collects the jobs that have ended or must end. Returns how many still run. */
static int attend(Batch *batch, Job *jobs)
{
    struct pollfd pipes[MAX_JOBS];
    for (int k = 0; k < batch->jobs; k++)
        pipes[k] = (struct pollfd){.fd = jobs[k].item ? jobs[k].pipe : -1, .events = POLLIN};
    tally_show_progress(&batch->tally);
    poll(pipes, batch->jobs, WAIT_MILLISECONDS);
    int running = 0;
    for (int k = 0; k < batch->jobs; k++) {
        if (jobs[k].item &&
            (pipes[k].revents || deadline_clock() > jobs[k].overdue || signals_received() || batch->failure))
            collect(batch, &jobs[k]);
        running += jobs[k].item != NULL;
    }
    return running;
}

static void run_jobs(Batch *batch)
{
    Job jobs[MAX_JOBS] = {0};
    Item *item = batch->catalogue.items, *end = item + batch->catalogue.count;
    for (int running = 0;; running = attend(batch, jobs)) {
        for (int k = 0; k < batch->jobs && !signals_received() && !batch->failure; k++) {
            while (item < end && (!item->chosen || item->done))
                item++;
            if (jobs[k].item || item == end)
                continue;
            if (job_start(&jobs[k], item, &batch->plan)) {
                running++;
                item++;
            } else if (running == 0) {
                message_print("cannot start a process: %s", strerror(errno));
                batch->failure = EXIT_FAILURE;
            }
        }
        if (running == 0)
            return;
    }
}

/* Also fixes each job's share of the cores, which is no option of the user's. */
static Error describe_options(Batch *batch)
{
    JobPlan *plan = &batch->plan;
    size_t size;
    FILE *stream = open_memstream(&batch->options, &size);
    if (!stream)
        return ERROR_MEMORY;
    fputs("cqp", stream);
    solver_options_write(stream, &plan->options);
    if (plan->memory_limit > 0)
        fprintf(stream, " --memory-limit %ldK", plan->memory_limit >> 10);
    if (plan->out_dir)
        fprintf(stream, " --out-dir %s", plan->out_dir);
    int share = cores_available() / batch->jobs;
    if (plan->options.settings.threads == SETTING_AUTOMATIC)
        plan->options.settings.threads = share > 1 ? share : 1;
    return fclose(stream) == 0 ? ERROR_NONE : ERROR_MEMORY;
}

static bool make_folder(const char *folder)
{
    char path[PATH_MAX];
    errno = ENAMETOOLONG;
    if (snprintf(path, sizeof path, "%s/", folder) >= PATH_MAX)
        return false;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            return false;
        *slash = '/';
    }
    return access(path, W_OK) == 0;
}

static bool check_outputs(const Batch *batch, CommandLine *line)
{
    const char *outputs[] = {batch->results, batch->junit_path};
    if (batch->resume && (!batch->results || output_is_stdout(batch->results)))
        return options_refuse(line, "--resume needs --results FILE");
    if (batch->results && text_has_suffix(batch->results, ".gz"))
        return options_refuse(line, "--results is written row by row, and cannot be compressed");
    if (outputs[0] && outputs[1] && output_collides(outputs[0], outputs[1]))
        return options_refuse(line, "--results and --junit name the same file");
    for (int k = 0; k < 2; k++) {
        bool collides =
            outputs[k] && batch->reference_path && output_collides(outputs[k], batch->reference_path);
        for (int i = 0; outputs[k] && i < line->operand_count; i++)
            collides |= line->operands[i][0] == '@' && output_collides(outputs[k], line->operands[i] + 1);
        for (size_t i = 0; outputs[k] && i < batch->catalogue.count; i++)
            collides |= output_collides(outputs[k], batch->catalogue.items[i].path);
        if (collides)
            return options_refuse(line, "%s would overwrite an input", outputs[k]);
    }
    return batch->catalogue.count > 0 ||
           options_refuse(line, "batch needs at least one model, folder or @LIST");
}

static void survey(Batch *batch)
{
    Tally *tally = &batch->tally;
    bool stdout_taken = (batch->results && output_is_stdout(batch->results)) ||
                        (batch->junit_path && output_is_stdout(batch->junit_path));
    *tally = (Tally){.table = !batch->quiet && !stdout_taken,
                     .progress = !batch->quiet && isatty(STDERR_FILENO),
                     .name_width = 6,
                     .began = deadline_clock()};
    long unlisted = 0;
    for (const Item *item = batch->catalogue.items; item < batch->catalogue.items + batch->catalogue.count;
         item++) {
        if (!item->chosen)
            continue;
        tally->total++;
        tally->name_width = (int)clamp((double)strlen(item->name), tally->name_width, NAME_WIDTH);
        if (batch->reference_path && !expectations_list(&batch->reference, item->name) && unlisted++ == 0)
            message_print("%s does not list '%s'; such models are expected to be optimal",
                          batch->reference_path, item->name);
    }
}

static int run_batch(Batch *batch, CommandLine *line)
{
    Error error = ERROR_NONE;
    for (int k = 0; !error && k < line->operand_count; k++)
        error = catalogue_add(&batch->catalogue, line->operands[k]);
    if (!error && !check_outputs(batch, line))
        return options_conclude(line);
    if (!error)
        error = catalogue_choose(&batch->catalogue, batch->shard.k, batch->shard.n);
    if (!error)
        error = describe_options(batch);
    Diagnostics diagnostics = message_diagnostics(batch->reference_path);
    if (!error && batch->reference_path)
        error = expectations_read(batch->reference_path, &diagnostics, &batch->reference);
    if (error)
        return message_input_failed("batch", error);
    if (batch->plan.out_dir && !make_folder(batch->plan.out_dir))
        return message_output_failed(batch->plan.out_dir, ERROR_OUTPUT);
    if (batch->junit_path &&
        (output_test(batch->junit_path) || output_discard(batch->junit_path) || junit_begin(&batch->junit)))
        return message_output_failed(batch->junit_path, ERROR_OUTPUT);

    survey(batch);
    tally_heading(&batch->tally);
    Resumption resumption = {&batch->catalogue, batch->options, count_result, batch};
    error = batch->results ? journal_open(&batch->journal, batch->results, batch->resume ? &resumption : NULL)
                           : ERROR_NONE;
    if (error)
        return error == ERROR_INPUT ? EXIT_USAGE : message_output_failed(batch->results, error);
    batch->tally.resumed = batch->tally.done;
    run_jobs(batch);
    tally_summary(&batch->tally);

    error = batch->junit_path
                ? junit_write(&batch->junit, batch->junit_path, batch->tally.total - batch->tally.done)
                : ERROR_NONE;
    if (error || batch->failure)
        return error ? message_output_failed(batch->junit_path, error) : batch->failure;
    if (!signals_received())
        return message_finish_stdout(batch->tally.unexpected > 0);
    message_print("stopped by a signal%s", batch->results ? "; --resume continues" : "");
    return EXIT_SIGNAL + signals_received();
}

int batch_command(int argc, char **argv)
{
    Batch batch = {.plan.options = solver_options_default(), .jobs = 1, .shard = {1, 1}, .tolerance = 1e-6};
    SolverOptions *options = &batch.plan.options;
    OptionGroup groups[] = {{"Options", OPTIONS, &batch, false, 0},
                            solving_options(options, false),
                            reading_options(&options->reading, false),
                            method_options(options, false),
                            {0}};
    CommandLine line = {
        .command = "batch",
        .groups = groups,
        .synopsis = "Usage: cqp batch PATH... [options]\nSolves files, the models in folders, and those in "
                    "an @LIST, each in its own\nprocess. Exit: 0 all as expected, 1 not, 2 bad usage\n",
        .examples = "  cqp batch data/netlib --jobs 4 --time-limit 60 --results run.tsv --resume\n  cqp "
                    "batch @models.txt --reference expected.csv --junit junit.xml\n"};
    if (!options_parse(&line, argc, argv) || !solver_options_check(options, &line))
        return options_conclude(&line);
    signal(SIGCHLD, SIG_DFL);
    int code = run_batch(&batch, &line);
    if (journal_close(&batch.journal) && code == 0)
        code = message_output_failed(batch.results, ERROR_OUTPUT);
    junit_free(&batch.junit);
    expectations_free(&batch.reference);
    catalogue_free(&batch.catalogue);
    free(batch.options);
    return code;
}
