/* Turns notes and tables into lines for the log callback. */
#include "api/solver.h"

#include <math.h>
#include <stdio.h>

enum {
    LINE_SIZE = 2048
};

_Static_assert((int)CQP_LOG_WARNING == NOTE_WARNING && (int)CQP_LOG_INFO == NOTE_INFO &&
                   (int)CQP_LOG_DETAIL == NOTE_DETAIL,
               "the levels must agree");

static void send(const cqp_solver *solver, cqp_log_level level, const char *line)
{
    if (solver->log.callback)
        solver->log.callback(solver->log.context, level, line);
}

void solver_warn(const cqp_solver *solver, const char *path, long line, const char *text)
{
    char placed[LINE_SIZE];
    if (path)
        diagnostics_place(placed, sizeof placed, path, line, DIAGNOSTIC_WARNING, text);
    else
        snprintf(placed, sizeof placed, "warning: %s", text);
    send(solver, CQP_LOG_WARNING, placed);
}

static void on_note(void *context, NoteLevel level, const char *text)
{
    const cqp_solver *solver = context;
    if (level == NOTE_WARNING)
        solver_warn(solver, solver->loaded.path, 0, text);
    else
        send(solver, (cqp_log_level)level, text);
}

static bool is_shown(const cqp_solver *solver, const TableColumn *column)
{
    return !column->verbose || solver->log.level == CQP_LOG_DETAIL;
}

static void on_heading(void *context, const Table *table)
{
    char line[LINE_SIZE];
    size_t used = snprintf(line, sizeof line, "Iter");
    for (int k = 0; k < table->count; k++)
        if (is_shown(context, &table->columns[k]))
            used += snprintf(line + used, sizeof line - used, " %8s", table->columns[k].title);
    send(context, CQP_LOG_INFO, "");
    send(context, CQP_LOG_INFO, line);
}

static void on_row(void *context, const Table *table, long iteration, const double *cells)
{
    const cqp_solver *solver = context;
    char line[LINE_SIZE];
    size_t used = snprintf(line, sizeof line, "%4ld", iteration);
    for (int k = 0; k < table->count; k++) {
        const TableColumn *column = &table->columns[k];
        double value =
            (column->kind == CELL_OBJECTIVE ? solver->loaded.model.sense * cells[k] : cells[k]) + 0.0;
        if (!is_shown(solver, column))
            continue;
        if (isnan(value))
            used += snprintf(line + used, sizeof line - used, " %8s", "-");
        else
            used += snprintf(line + used, sizeof line - used,
                             column->kind == CELL_COUNT ? " %8.0f" : " %8.1E", value);
    }
    send(solver, CQP_LOG_INFO, line);
}

Observer solver_observer(cqp_solver *solver)
{
    NoteLevel level = solver->log.callback ? (NoteLevel)solver->log.level : NOTE_WARNING;
    return (Observer){solver, level, on_note, on_heading, on_row, solver->loaded.model.sense};
}
