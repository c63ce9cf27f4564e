/* cqp check: verifies a solution or a certificate with the solver's own verifier. */
#include "cli/commands.h"
#include "cli/inspect.h"
#include "cli/log.h"
#include "cli/message.h"
#include "cli/solver_options.h"
#include "core/curvature/optimum.h"
#include "core/verify/discreteness.h"
#include "io/solution/solution_read.h"

#include <errno.h>
#include <math.h>

/* The tolerance for the answers of other solvers, which stop at 1e-7. */
static const double FOREIGN_TOLERANCE = 1e-6;

/* Clp writes eight digits. */
static const double CLP_PRECISION = 1e-7;

typedef struct {
    const Model *model;
    SolutionFile file;
    Settings settings;
    Log log;
    bool quiet, holds, is_reduced;
    double worst; /* the largest measure / tolerance, and its description */
    char worst_text[512];
} Check;

static const char *const TITLES[TEST_KINDS] = {
    [TEST_PRIMAL] = "Primal residual",
    [TEST_ABSOLUTE_PRIMAL] = "Absolute primal",
    [TEST_DUAL] = "Dual residual",
    [TEST_GAP] = "Gap",
    [TEST_ABSOLUTE_DUAL] = "Absolute dual",
    [TEST_ABSOLUTE_GAP] = "Absolute gap",
    [TEST_OBJECTIVE_ERROR] = "Objective error",
    [TEST_VIOLATION] = "Violation",
    [TEST_COLUMN_RESIDUAL] = "Column residual",
    [TEST_UNMET_COST] = "Cost without noise",
    [TEST_UNMET_SIDE] = "Side without noise",
    [TEST_NOISE_WORTH] = "Worth of noise",
    [TEST_FARKAS_RAY] = "Farkas ray",
    [TEST_DESCENT_RAY] = "Ray of descent",
    [TEST_RAY_GAIN] = "Rounding over gain",
    [TEST_DISCRETENESS] = "Integrality",
};

static void print_test(Check *check, const char *title, Test test)
{
    const Model *model = check->model;
    char where[400] = "";
    if (test.place >= 0 && test.value > 0.0)
        snprintf(where, sizeof where, " at %s %.300s", test.place < model->problem.n ? "column" : "row",
                 model_entry_name(model, test.place));
    bool full = test.value <= test.limit, holds = test.value <= test.reduced_limit;
    double limit = full ? test.limit : test.reduced_limit;
    log_print(&check->log, "%-21s %.1e (%s %.1e%s)%s", title, test.value, holds ? "within" : "ABOVE", limit,
              holds && !full ? ", reduced accuracy" : "", where);
    check->holds &= holds;
    check->is_reduced |= !full;
    if (!holds && !(test.value / limit <= check->worst)) {
        check->worst = test.value / limit;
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

static void check_stated_objective(Check *check, const Verdict *verdict)
{
    double objective = check->model->sense * verdict->measures.objective + 0.0;
    log_print(&check->log, "%-21s %.12e", "Objective", objective);
    if (isnan(check->file.objective))
        return;
    double size = 1.0 + fabs(objective), error = fabs(check->file.objective - objective) / size;
    double tol = larger(verdict->measures.rounding / size, check->settings.tol);
    print_test(check, "Stated objective",
               (Test){.value = error, .limit = tol, .reduced_limit = tol, .place = -1});
}

static Error check_curvature(Check *check, Convexity convexity, double room)
{
    CurvatureTest test = {&check->model->problem, convexity, check->settings.tol, {0}};
    Optimum optimum;
    Error error = optimum_classify(&test, &check->file.point, room, &optimum, NULL);
    if (error || convexity == CONVEX)
        return error;
    static const char *const findings[] = {[OPTIMUM_NONE] = "FAILS",
                                           [OPTIMUM_LOCAL] = "holds: the solution is local",
                                           [OPTIMUM_GLOBAL] = "holds: the solution is global"};
    log_print(&check->log, "%-21s %s", "Second order", findings[optimum]);
    if (optimum == OPTIMUM_NONE)
        deny(check,
             "the point is a saddle or a maximum: the objective has negative curvature on its active set");
    else if (optimum == OPTIMUM_LOCAL && check->file.status == STATUS_OPTIMAL)
        deny(check, "the objective is not convex, so the point is known to be optimal only locally");
    return ERROR_NONE;
}

/* Asks the verifier about what the file claims. Without all duals, that can only be feasibility. */
static Verdict verify(const Verifier *verifier, SolutionFile *file, bool duals, Convexity convexity)
{
    Point *point = &file->point;
    if (file->status == STATUS_INFEASIBLE)
        return verify_infeasible(verifier, point);
    if (file->status != STATUS_UNBOUNDED && duals)
        return verify_first_order(verifier, point);
    vector_fill(point->m + point->n, point->y, 0.0);
    return file->status == STATUS_UNBOUNDED
               ? verify_unbounded(verifier, point, convexity == CONVEX, file->ray)
               : verify_feasible(verifier, point);
}

/* The continuous problem that the claim is about: the relaxation for a Farkas ray, and else what the point
 * leaves. */
static Problem restrict_to_claim(Check *check, Arena *arena)
{
    const Model *model = check->model;
    const SolutionFile *file = &check->file;
    Problem restricted = restriction_new(&model->problem, arena);
    if (!arena->failed && file->status == STATUS_INFEASIBLE) {
        restriction_relax(&restricted, &model->problem, &model->discrete);
    } else if (!arena->failed) {
        restriction_fix(&restricted, &model->problem, &model->discrete, file->point.x,
                        file->status == STATUS_UNBOUNDED ? file->ray : NULL);
        print_test(check, TITLES[TEST_DISCRETENESS],
                   verify_discreteness(&restricted, &model->problem, &model->discrete, file->point.x,
                                       file->source == SOURCE_CQP ? 0.0 : check->settings.tol));
    }
    return restricted;
}

static Error check_claim(Check *check, Arena *arena)
{
    SolutionFile *file = &check->file;
    const Problem *problem = &check->model->problem;
    bool is_discrete = discrete_is_present(&check->model->discrete);
    bool duals = has_duals(&file->point) && (!is_discrete || file->source == SOURCE_CQP);
    bool infeasible = file->status == STATUS_INFEASIBLE, unbounded = file->status == STATUS_UNBOUNDED;
    if ((infeasible && !duals) || (unbounded && !vector_is_finite(problem->n, file->ray))) {
        deny(check, is_discrete && infeasible
                        ? "the file has no certificate, so its claim rests on the search"
                        : "the file has no certificate for its claim");
        return ERROR_NONE;
    }
    if (is_discrete && !infeasible && !vector_is_finite(problem->n, file->point.x)) {
        deny(check, "the file has no point");
        return ERROR_NONE;
    }
    Problem restricted = is_discrete ? restrict_to_claim(check, arena) : *problem;
    if (arena->failed)
        return ERROR_MEMORY;
    Convexity convexity = CONVEX;
    Error error = (duals || unbounded) && !infeasible ? convexity_test(problem, (Resources){0}, &convexity)
                                                      : ERROR_NONE;
    Tolerances tolerances = {check->settings.tol, check->settings.abs_tol,
                             file->source == SOURCE_CLP ? CLP_PRECISION : 0.0};
    Verifier verifier;
    if (error || !verifier_init(&verifier, &restricted, tolerances, arena))
        return error ? error : ERROR_MEMORY;
    Verdict verdict = verify(&verifier, file, duals, convexity);
    if (!infeasible)
        check_stated_objective(check, &verdict);
    for (int k = 0; k < verdict.test_count; k++)
        print_test(check, TITLES[verdict.tests[k].kind], verdict.tests[k]);
    log_print(&check->log, "%-21s %.1e%s", "Backward error", verdict.measures.backward_error,
              verdict.needs_floor ? ", with the floor" : "");
    if (is_discrete && !infeasible && !unbounded)
        log_print(&check->log, "The point is checked, with its integer columns fixed. That no other is "
                               "better, and the bound, rest on the search.");
    else if (!duals && !unbounded)
        log_print(&check->log, "The file does not have all duals: feasibility and the objective are checked, "
                               "but not optimality.");
    bool is_kkt_point =
        duals && !is_discrete && !infeasible && !unbounded && verdict.accuracy != ACCURACY_NONE;
    return is_kkt_point ? check_curvature(check, convexity, verdict.room) : ERROR_NONE;
}

/* A file for another model, or one that was cut off, cannot be judged. */
static Error check_fit(const Check *check, const Diagnostics *diagnostics)
{
    const SolutionFile *file = &check->file;
    const Point *point = &file->point;
    if (file->unknown > 0)
        return diagnostics_refuse(diagnostics, file->unknown_line, "the model has no '%s'",
                                  file->unknown_name);
    bool own = file->source == SOURCE_CQP;
    if (!own && (file->status == STATUS_INFEASIBLE || file->status == STATUS_UNBOUNDED))
        return ERROR_NONE;
    if (own && file->columns == 0 && discrete_is_present(&check->model->discrete))
        return ERROR_NONE;
    bool needs_duals = (own && (file->status < STATUS_COUNT || file->rows > 0)) ||
                       (file->source == SOURCE_HIGHS && point->n > 0 && !isnan(point->z[0]));
    for (int k = 0; k < point->n + point->m; k++) {
        bool missing = k < point->n ? isnan(point->x[k]) || (needs_duals && isnan(point->z[k]))
                                    : needs_duals && isnan(point->y[k - point->n]);
        if (missing && k < point->n && file->source == SOURCE_PLAIN)
            point->x[k] = 0.0;
        else if (missing)
            return diagnostics_refuse(diagnostics, 0,
                                      "%s '%s' is missing or incomplete: the file may be cut off",
                                      k < point->n ? "column" : "row", model_entry_name(check->model, k));
    }
    if (file->columns < point->n)
        diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, 0, "%d columns are not listed, and count as zero",
                           point->n - file->columns);
    return ERROR_NONE;
}

static int check_file(Check *check, const char *path, bool tolerance_given)
{
    static const char *const sources[] = {"cqp", "HiGHS", "Clp or CBC", "names and values"};
    Diagnostics diagnostics = message_diagnostics(path);
    Error error = solution_read(path, check->model, &diagnostics, NULL, &check->file);
    if (error || (error = check_fit(check, &diagnostics)))
        return message_input_failed(path, error);
    Status status = check->file.status;
    if (!tolerance_given && check->file.source != SOURCE_CQP)
        check->settings.tol = FOREIGN_TOLERANCE;
    log_print(&check->log, "%-21s %s (%s)", "Claim",
              status_is_proven(status) ? status_name(status) : "none; tested as a solution",
              sources[check->file.source]);
    if (check->model->relaxed)
        log_print(&check->log, "%-21s %s", "Relaxed", MODEL_RELAXED);
    Arena arena = {0};
    error = check_claim(check, &arena);
    arena_free(&arena);
    if (error)
        return message_input_failed(path, error);
    log_print(&check->log, "%-21s %s%s", "Verdict", check->holds ? "holds" : "does not hold; worst: ",
              !check->holds       ? check->worst_text
              : check->is_reduced ? " to reduced accuracy"
                                  : "");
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
    ReadOptions reading = {0};
    Check check = {.model = &model, .settings = settings_default(), .holds = true};
    OptionGroup groups[] = {{"Options", OPTIONS, .values = &check}, reading_options(&reading, true), {0}};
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
