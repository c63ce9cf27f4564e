/* A problem with what its file says beyond the numbers. */
#ifndef CQP_IO_MODEL_MODEL_H
#define CQP_IO_MODEL_MODEL_H

#include "core/model/discrete.h"
#include "io/stream/names.h"

#include <math.h>

/* A side of this size or more is infinite. */
#define MODEL_INFINITY 1e20

/* What every output says of a model that is `relaxed`. */
#define MODEL_RELAXED "this is the continuous relaxation of the model"

static inline double model_side(double value)
{
    return fabs(value) >= MODEL_INFINITY ? copysign(INFINITY, value) : value;
}

/* {0} may be freed. A model that was given as arrays has no strings and no names. */
typedef struct {
    Problem problem; /* always minimises: `sense` times the objective that the file states */
    Discrete discrete;
    double sense;         /* +1 if the file minimises, -1 if it maximises */
    char *name;           /* may be empty */
    char *objective_name; /* empty if there is no N row */
    Names *rows, *columns;
    char *unsupported;     /* why cqp cannot solve the model, and what to do; else NULL */
    long unsupported_line; /* where that shows */
    bool relaxed;          /* --relax-integrality has dropped something */
} Model;

/* "LP", "QP", "MILP" or "MIQP". */
static inline const char *model_kind(const Model *model)
{
    static const char *const kinds[2][2] = {{"QP", "LP"}, {"MIQP", "MILP"}};
    return kinds[discrete_is_present(&model->discrete)][problem_is_linear(&model->problem)];
}

/* The name of column k, or of row k - n. */
static inline const char *model_entry_name(const Model *model, Index k)
{
    return k < model->problem.n ? names_get(model->columns, k) : names_get(model->rows, k - model->problem.n);
}

/* Makes the model of a subproblem, which it takes over, with the names of the whole, whose column or row
 * origin[k] is its k-th. The caller frees *model, also after an error. */
Error model_of_part(const Model *whole, Problem *part, const Index *origin, Model *model);

/* Names the rows R0, R1, ... and the columns C0, C1, ..., for a model that has no names. The caller frees the
 * names, also after an error. */
Error model_make_names(Model *model);

/* Exchanges the model's problem for one whose column or row k was origin[k], or is new if that is -1; either
 * rows or columns have been appended or deleted. If the model has names, new ones are made as above. After an
 * error the model is as it was. */
Error model_reshape(Model *model, Problem *problem, const Index *origin);

/* Makes the model minimise (+1) or maximise (-1) the objective that it states. */
void model_set_sense(Model *model, double sense);

void model_free(Model *model);

#endif
