/* The measurements for `make papers` that need the inside of cqp. Each prints to standard output. */
#ifndef CQP_SCRIPTS_PAPERS_STUDY_STUDY_H
#define CQP_SCRIPTS_PAPERS_STUDY_STUDY_H

#include "core/methods/ipm/predictor_corrector.h"
#include "io/model/model.h"

/* `pc` with neither presolve nor centrality correctors. */
typedef struct {
    const Problem *original;
    bool (*watch)(void *context, const Ipm *ipm); /* at each iterate but the first; true ends the method */
    void *context;
    Settings settings;
} Study;

Error study_iterate(const Study *study);

/* Runs Friedlander and Orban's Algorithm 6.1 to their stopping test, both as their text or as their code has
 * them. Prints the iterations, the objective, the three measures of their tables, and whether the test was
 * met. */
Error study_stop(const Model *model, bool authors_code);

/* Prints the largest condition numbers of the reduced and the unreduced system over the iterates, and the
 * largest errors of the affine step that each gives without refinement. */
Error study_systems(const Model *model);

/* Gould and Toint, section 5.2: adds a number from [0, size) to each cost, finite side and entry of A and Q,
 * and prints the model. */
Error study_perturb(Model *model, double size);

#endif
