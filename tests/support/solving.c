#include "tests/support/solving.h"

#include "tests/support/oracle.h"

#include <check.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* The oracle rounds otherwise than the verifier. */
static const double ORACLE_SLACK = 1.5;

Settings settings_for(const char *method)
{
    Settings settings = settings_default();
    settings.method = method;
    return settings;
}

static void keep_note(void *context, NoteLevel level, const char *text)
{
    (void)level;
    Notes *notes = context;
    size_t used = strlen(notes->text);
    snprintf(notes->text + used, sizeof notes->text - used, "%s\n", text);
}

static void skip_heading(void *context, const Table *table)
{
    (void)context;
    (void)table;
}

static void skip_row(void *context, const Table *table, long iteration, const double *cells)
{
    skip_heading(context, table);
    (void)iteration;
    (void)cells;
}

Solution solve_noted(const Problem *problem, const Settings *settings, const Point *start, Notes *notes)
{
    Observer observer = {notes, NOTE_DETAIL, keep_note, skip_heading, skip_row, 1.0};
    Solution solution;
    notes->text[0] = '\0';
    solve(&(SolveRequest){problem, settings, start, .observer = &observer}, &solution);
    return solution;
}

bool notes_hold(const Notes *notes, const char *words)
{
    return strstr(notes->text, words) != NULL;
}

const StepRecord *solution_step(const Solution *solution, const char *name)
{
    for (int k = solution->step_count - 1; k >= 0; k--)
        if (strcmp(solution->steps[k].name, name) == 0)
            return &solution->steps[k];
    return NULL;
}

StepRecord solution_decisive_step(const Solution *solution)
{
    for (int k = solution->step_count - 1; k >= 0; k--)
        if (solution->steps[k].result.ending <= ENDING_UNBOUNDED)
            return solution->steps[k];
    return (StepRecord){0};
}

bool solution_needed_fallback(const Solution *solution)
{
    bool any = solution_step(solution, "last-resort") && solution->message[0];
    for (int k = 0; k < solution->step_count; k++)
        any |= solution->steps[k].is_fallback;
    return any;
}

bool solution_is_right(const Problem *problem, const Settings *settings, const Solution *solution,
                       Status status, double objective)
{
    const Point *point = &solution->point;
    if (solution->status != status && !(status == STATUS_OPTIMAL && solution->status == STATUS_LOCAL_OPTIMAL))
        return false;
    if (status == STATUS_INFEASIBLE)
        return oracle_farkas_error(problem, point->y, point->z) <= ORACLE_SLACK * 1e-8;
    OracleMeasures measures = oracle_measure(problem, point);
    if (status == STATUS_UNBOUNDED)
        return oracle_descent_error(problem, solution->ray) <= ORACLE_SLACK * 1e-8 &&
               measures.primal <= 1e-8 * (1.0 + larger(vector_norm_inf(point->n, point->x),
                                                       vector_norm_inf(point->m, solution->activity)));
    double absolute = larger(measures.primal, larger(measures.dual, measures.gap));
    bool gap_is_rounding = measures.gap <= ORACLE_SLACK * 1e-15 * measures.objective_terms;
    return (gap_is_rounding ? measures.relative_but_gap : measures.relative) <=
               ORACLE_SLACK * settings->tol &&
           (settings->abs_tol == 0.0 || absolute <= ORACLE_SLACK * settings->abs_tol) &&
           !(fabs(measures.objective - objective) > 1e-6 * (1.0 + fabs(objective)));
}

Solution expect_objective(const Problem *problem, const Settings *settings, const Point *start,
                          double objective)
{
    Notes notes;
    Solution solution = solve_noted(problem, settings, start, &notes);
    ck_assert_msg(solution_is_right(problem, settings, &solution, STATUS_OPTIMAL, objective),
                  "%s: %s at %.12g, not %.12g", settings->method, status_name(solution.status),
                  solution.measures.objective, objective);
    ck_assert_msg(!solution_needed_fallback(&solution), "%s gave up:\n%.500s", settings->method, notes.text);
    if (strcmp(settings->method, "auto") != 0 && !settings->crossover)
        ck_assert_str_eq(solution.method, settings->method);
    return solution;
}

void expect_optimum(const Problem *problem, const Settings *settings, double objective)
{
    Solution solution = expect_objective(problem, settings, NULL, objective);
    solution_free(&solution);
}

void expect_certificate(const Problem *problem, const Settings *settings, Status status)
{
    Notes notes;
    Solution solution = solve_noted(problem, settings, NULL, &notes);
    ck_assert_msg(solution_is_right(problem, settings, &solution, status, NAN), "%s: %s", settings->method,
                  status_name(solution.status));
    solution_free(&solution);
}
