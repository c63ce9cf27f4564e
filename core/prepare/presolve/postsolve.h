/* One step of presolve in reverse, for those who carry more than a point back. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_POSTSOLVE_H
#define CQP_CORE_PREPARE_PRESOLVE_POSTSOLVE_H

#include "core/prepare/presolve/record.h"

typedef struct {
    const Term *begin, *end;
} Terms;

Terms terms_of(const Presolve *presolve, size_t s);

/* first + the terms times x */
double sum_terms(Terms terms, const double *x, double first);

/* Gives the reduced point the numbering of the original, with zeros for the rest. */
void spread_point(const Presolve *presolve, const Point *reduced, Point *original);

void undo_step(const Presolve *presolve, size_t s, Point *point);

#endif
