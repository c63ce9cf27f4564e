/* What one binary says of other columns: cliques of literals, of which at most one is true, and variable
 * bounds. They come from the rows and from probing. */
#ifndef CQP_CORE_SEARCH_DOMAIN_IMPLICATIONS_H
#define CQP_CORE_SEARCH_DOMAIN_IMPLICATIONS_H

#include "core/search/domain/domain.h"

/* v[s] >= constant + slope x[column],  for an integer column. */
typedef struct {
    Index s, column;
    double constant, slope;
} VariableBound;

/* {0} is empty, and may be freed. */
typedef struct {
    Index clique_count;
    Nonzero *start; /* [clique_count + 1] */
    Index *members;
    Nonzero member_count;
    /* After implications_index: the cliques of each literal. */
    Nonzero *literal_start;
    Index *literal_cliques;

    VariableBound *bounds;
    Index bound_count;
    size_t start_room, member_room, bound_room;
    bool failed; /* memory ran out */
} Implications;

void implications_add_clique(Implications *all, Index count, const Index *literals);
void implications_add_bound(Implications *all, VariableBound bound);

/* Adds what single inequalities show, at depth 0. is_clique[inequalities] becomes true for those whose
 * binaries all lie in one clique. */
void implications_from_rows(Implications *all, Domain *domain, bool *is_clique);

Error implications_index(Implications *all, Index n);
void implications_free(Implications *all);

/* Extends the clique in literals[count] by literals that exclude all its members, and returns its new length.
 * `seen` [2n] is zero before and after, and literals[] has room for 2n more. */
Index implications_extend_clique(const Implications *all, const Domain *domain, Index count, Index *literals,
                                 Index *seen, double *work);

#endif
