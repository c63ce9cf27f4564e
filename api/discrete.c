/* What makes the problem discrete. */
#include "api/arrays.h"
#include "api/solver.h"

#include <stdlib.h>

_Static_assert((int)CQP_INTEGER == COLUMN_INTEGER && (int)CQP_SEMICONTINUOUS == COLUMN_SEMI,
               "the types pass between the library and the solver as they are");

cqp_error cqp_set_types(cqp_solver *solver, const unsigned char *type)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Model *model = &solver->loaded.model;
    for (Index j = 0; type && j < model->problem.n; j++)
        if (type[j] > CQP_SEMIINTEGER)
            return solver_refuse(solver, CQP_ERROR_ARGUMENT, "type[%d] is %d, which is no cqp_column_type", j,
                                 type[j]);
    return solver_fail(solver, discrete_set_types(&model->discrete, model->problem.n, type));
}

const unsigned char *cqp_get_types(const cqp_solver *solver)
{
    return solver ? solver->loaded.model.discrete.type : NULL;
}

/* Makes the set on its own, so that a failure changes nothing. */
static cqp_error make_set(cqp_solver *solver, int order, Index count, const Index *columns,
                          const double *weights, Discrete *set)
{
    Index n = solver->loaded.model.problem.n;
    Error error = discrete_add_set(set, order);
    for (Index k = 0; !error && k < count; k++) {
        if (columns[k] < 0 || columns[k] >= n)
            return solver_refuse(solver, CQP_ERROR_ARGUMENT, "columns[%d] is %d, but there are %d columns", k,
                                 columns[k], n);
        error = discrete_add_member(set, columns[k], weights ? weights[k] : k + 1.0);
    }
    bool *seen = calloc(n + 1UL, sizeof *seen);
    Index repeated = seen && !error ? discrete_find_repeated_member(set, seen) : -1;
    error = !seen ? ERROR_MEMORY : error ? error : discrete_sort_sets(set);
    free(seen);
    return repeated >= 0
               ? solver_refuse(solver, CQP_ERROR_ARGUMENT, "the set holds column %d twice", repeated)
               : solver_fail(solver, error);
}

cqp_error cqp_add_sos(cqp_solver *solver, int order, cqp_index count, const cqp_index *columns,
                      const double *weights)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Complaint complaint = {0};
    if (order != 1 && order != 2)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the order of a set is 1 or 2, not %d", order);
    if (count < 0 || (count > 0 && !columns))
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the count is %d%s", count,
                             count > 0 ? ", but the array is NULL" : "");
    if (!arrays_are_finite("weights", count, weights, &complaint))
        return solver_complain(solver, &complaint);
    Discrete set = {0}, *all = &solver->loaded.model.discrete;
    Index sets = all->set_count, members = all->member_count;
    code = make_set(solver, order, count, columns, weights, &set);
    Error error = code ? ERROR_NONE : discrete_add_set(all, order);
    for (Index k = 0; !code && !error && k < count; k++)
        error = discrete_add_member(all, set.members[k].column, set.members[k].weight);
    if (error) {
        all->set_count = sets;
        all->member_count = members;
    }
    discrete_free(&set);
    return code ? code : solver_fail(solver, error);
}

cqp_error cqp_add_indicator(cqp_solver *solver, cqp_index row, cqp_index column, int value)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Model *model = &solver->loaded.model;
    const Problem *problem = &model->problem;
    Discrete *discrete = &model->discrete;
    if (row < 0 || row >= problem->m || column < 0 || column >= problem->n)
        return solver_refuse(
            solver, CQP_ERROR_ARGUMENT,
            "the indicator is for row %d and column %d, but there are %d rows and %d columns", row, column,
            problem->m, problem->n);
    if (value != 0 && value != 1)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the value of an indicator is 0 or 1, not %d",
                             value);
    if (!discrete_is_binary(discrete, problem, column))
        return solver_refuse(solver, CQP_ERROR_ARGUMENT,
                             "column %d is no binary: it must be integer, with bounds within 0 and 1",
                             column);
    for (Index k = 0; k < discrete->indicator_count; k++)
        if (discrete->indicators[k].row == row)
            return solver_refuse(solver, CQP_ERROR_ARGUMENT, "row %d has an indicator already", row);
    return solver_fail(solver, discrete_add_indicator(discrete, (Indicator){row, column, value}));
}
