/* cqp check: verifies a solution or a certificate with the solver's own tests. */
#include "cli/commands.h"
#include "cli/inspect.h"
#include "cli/log.h"
#include "cli/message.h"
#include "cli/solver_options.h"
#include "core/prepare/convexity.h"
#include "core/verify/certificate.h"
#include "core/verify/second_order.h"
#include "io/solution/solution_read.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* Other solvers stop at 1e-7, and Clp writes eight digits. */
static const double FOREIGN_TOLERANCE = 1e-6;

typedef struct {
    const Model *model;
    SolutionFile file;
    Settings settings;
    Evaluator evaluator;
    Log log;
    bool quiet, holds;
    double worst; /* the largest measure over its tolerance, and what it is */
    char worst_text[512];
} Check;

/* Prints one test. `place` is a column, or n + a row, or -1. */
static void judge(Check *check, const char *title, double value, double tolerance, int place)
{
    const Model *model = check->model;
    int n = model->problem.n;
    char where[400] = "";
    if (place >= 0 && value > 0.0)
        snprintf(where, sizeof where, " at %s %.300s", place < n ? "column" : "row",
                 place < n ? names_get(model->columns, place) : names_get(model->rows, place - n));
    bool holds = value <= tolerance;
    log_print(&check->log, "%-21s %.1e (%s %.1e)%s", title, value, holds ? "within" : "ABOVE", tolerance,
              where);
    check->holds &= holds;
    if (!(value / tolerance <= check->worst)) {
        check->worst = value / tolerance;
        snprintf(check->worst_text, sizeof check->worst_text, "%s%s", title, where);
    }
}

static void deny(Check *check, const char *why)
{
    check->holds = false;
    check->worst = INFINITY;
    snprintf(check->worst_text, sizeof check->worst_text, "%s", why);
}

static bool has_duals(const Point *point)
{
    return vector_is_finite(point->m + point->n, point->y);
}

static Error check_curvature(Check *check)
{
    const Problem *problem = &check->model->problem;
    Convexity convexity;
    Error error = convexity_test(problem, (Resources){0}, &convexity);
    if (error || convexity != NOT_CONVEX)
        return error;
    bool holds;
    error = second_order_test(problem, &check->file.point, check->settings.tol, (Resources){0}, &holds, NULL);
    if (error)
        return error;
    log_print(&check->log, "%-21s %s", "Second order", holds ? "holds: the solution is local" : "FAILS");
    if (!holds)
        deny(check,
             "the point is a saddle or a maximum: the objective has negative curvature on its active set");
    else if (check->file.status == STATUS_OPTIMAL)
        deny(check, "the objective is not convex, so the point is known to be optimal only locally");
    return ERROR_NONE;
}

static Error check_point(Check *check)
{
    Point *point = &check->file.point;
    double tol = check->settings.tol, abs_tol = check->settings.abs_tol;
    bool duals = has_duals(point) && check->file.status != STATUS_UNBOUNDED;
    if (!duals)
        vector_fill(point->m + point->n, point->y, 0.0);
    Measures measures = optimality_measure(&check->evaluator, point);
    double objective = check->model->sense * measures.objective + 0.0;
    log_print(&check->log, "%-21s %.12e", "Objective", objective);
    if (!isnan(check->file.objective))
        judge(check, "Stated objective", fabs(check->file.objective - objective) / (1.0 + fabs(objective)),
              tol, -1);
    judge(check, "Primal residual", measures.relative.primal, tol, measures.worst_primal);
    if (abs_tol > 0.0)
        judge(check, "Absolute primal", measures.absolute.primal, abs_tol, measures.worst_primal);
    if (!duals && check->file.status != STATUS_UNBOUNDED)
        log_print(&check->log, "The file does not have all duals: feasibility and the objective are checked, "
                               "but not optimality.");
    if (!duals)
        return ERROR_NONE;
    judge(check, "Dual residual", measures.relative.dual, tol, measures.worst_dual);
    judge(check, "Gap", measures.relative.gap, tol, measures.worst_gap);
    if (abs_tol > 0.0) {
        judge(check, "Absolute dual", measures.absolute.dual, abs_tol, measures.worst_dual);
        judge(check, "Absolute gap", measures.absolute.gap, abs_tol, measures.worst_gap);
    }
    return check->holds ? check_curvature(check) : ERROR_NONE;
}

static Error check_claim(Check *check)
{
    const SolutionFile *file = &check->file;
    double tolerance = larger(check->settings.tol, CERTIFICATE_TOLERANCE);
    bool infeasible = file->status == STATUS_INFEASIBLE;
    if (!infeasible && file->status != STATUS_UNBOUNDED)
        return check_point(check);
    if (infeasible ? !has_duals(&file->point) : !vector_is_finite(file->point.n, file->ray)) {
        deny(check, "the file has no certificate for its claim");
        return ERROR_NONE;
    }
    RayError ray = infeasible ? certificate_farkas_error(&check->evaluator, file->point.y, file->point.z)
                              : certificate_descent_error(&check->evaluator, file->ray);
    judge(check, infeasible ? "Farkas ray" : "Ray of descent", ray.error, tolerance, ray.worst);
    return infeasible ? ERROR_NONE : check_point(check);
}

/* A file for another model, or one that was cut off, cannot be judged. */
static bool fits_model(const Check *check, const Diagnostics *diagnostics)
{
    const SolutionFile *file = &check->file;
    const Point *point = &file->point;
    if (file->unknown > 0) {
        diagnostics_report(diagnostics, DIAGNOSTIC_ERROR, file->unknown_line, "the model has no '%s'",
                           file->unknown_name);
        return false;
    }
    bool own = file->source == SOURCE_CQP;
    if (!own && (file->status == STATUS_INFEASIBLE || file->status == STATUS_UNBOUNDED))
        return true;
    bool needs_duals = (own && (file->status < STATUS_COUNT || file->rows > 0)) ||
                       (file->source == SOURCE_HIGHS && point->n > 0 && !isnan(point->z[0]));
    for (int k = 0; k < point->n + point->m; k++) {
        bool missing = k < point->n ? isnan(point->x[k]) || (needs_duals && isnan(point->z[k]))
                                    : needs_duals && isnan(point->y[k - point->n]);
        if (missing && k < point->n && file->source == SOURCE_PLAIN) {
            point->x[k] = 0.0;
        } else if (missing) {
            diagnostics_report(diagnostics, DIAGNOSTIC_ERROR, 0,
                               "%s '%s' is missing or incomplete: the file may be cut off",
                               k < point->n ? "column" : "row",
                               k < point->n ? names_get(check->model->columns, k)
                                            : names_get(check->model->rows, k - point->n));
            return false;
        }
    }
    if (file->columns < point->n)
        diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, 0, "%d columns are not listed, and count as zero",
                           point->n - file->columns);
    return true;
}

static int check_file(Check *check, const char *path, bool tolerance_given)
{
    static const char *const sources[] = {"cqp", "HiGHS", "Clp or CBC", "names and values"};
    Diagnostics diagnostics = message_diagnostics(path);
    Error error = solution_read(path, check->model, &diagnostics, NULL, &check->file);
    if (error || !fits_model(check, &diagnostics))
        return message_input_failed(path, error ? error : ERROR_INPUT);
    Status status = check->file.status;
    if (!tolerance_given && check->file.source != SOURCE_CQP)
        check->settings.tol = FOREIGN_TOLERANCE;
    log_print(&check->log, "%-21s %s (%s)", "Claim",
              status_is_proven(status) ? status_name(status) : "none; tested as a solution",
              sources[check->file.source]);
    Arena arena = {0};
    check->evaluator = evaluator_new(&check->model->problem, &arena);
    error = arena.failed ? ERROR_MEMORY : check_claim(check);
    arena_free(&arena);
    if (error)
        return message_input_failed(path, error);
    log_print(&check->log, "%-21s %s%s", "Verdict",
              check->holds ? "holds" : "does not hold; worst: ", check->holds ? "" : check->worst_text);
    errno = check->log.screen_failure;
    return errno ? message_output_failed("standard output", ERROR_OUTPUT) : !check->holds;
}

static const Option OPTIONS[] = {
    {"tol", "E", "relative tolerance (1e-8; 1e-6 for other solvers)", OPTION_POSITIVE,
     .offset = offsetof(Check, settings.tol)},
    {"abs-tol", "E", "absolute tolerance (none)", OPTION_POSITIVE,
     .offset = offsetof(Check, settings.abs_tol)},
    {"quiet", NULL, "print nothing; the exit code tells", OPTION_FLAG, .offset = offsetof(Check, quiet)},
    {"nonconvex", NULL, "changes nothing: the file's status is the claim", OPTION_FLAG,
     .offset = offsetof(Check, settings.nonconvex)},
    {0},
};

int check_command(int argc, char **argv)
{
    Model model;
    MpsOptions reading = {0};
    Check check = {.model = &model, .settings = settings_default(), .holds = true};
    OptionGroup groups[] = {{"Options", OPTIONS, &check, false, 0}, reading_options(&reading, true), {0}};
    CommandLine line = {
        .command = "check",
        .groups = groups,
        .synopsis = "Usage: cqp check MODEL SOLUTION [options]\nVerifies a solution or certificate without "
                    "solving. Reads the files of cqp,\nHiGHS and Clp or CBC, and plain 'name value' "
                    "lines.\nExit: 0 the claim holds, 1 it does not, 2 unreadable input\n",
        .examples = "  cqp check model.qps out.sol\n  cqp check model.mps highs.sol --tol 1e-7\n"};
    if (!options_parse(&line, argc, argv) || !options_expect_operands(&line, 2, "a model and a solution"))
        return options_conclude(&line);
    check.log.screen = check.quiet ? NULL : stdout;
    int code = inspect_read(line.operands[0], reading, false, &model);
    if (code == 0)
        code = check_file(&check, line.operands[1], options_given(&line, "tol"));
    else if (model.unsupported)
        code = EXIT_USAGE;
    solution_file_free(&check.file);
    model_free(&model);
    return code;
}
