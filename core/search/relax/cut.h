/* An inequality  a'x <= side  that holds for every solution which is still of interest. */
#ifndef CQP_CORE_SEARCH_RELAX_CUT_H
#define CQP_CORE_SEARCH_RELAX_CUT_H

#include "core/search/mip.h"

#include <stdlib.h>
#include <string.h>

/* One block from malloc. */
typedef struct {
    Index count;
    int age; /* rounds since it last served */
    double side, norm;
    Index *index;
    double value[];
} Cut;

/* NULL if memory runs out. */
static inline Cut *cut_new(Row row)
{
    Cut *cut = malloc(sizeof *cut + row.count * (sizeof(double) + sizeof(Index)));
    if (!cut)
        return NULL;
    *cut =
        (Cut){row.count, 0, row.up, vector_norm_2(row.count, row.value), (Index *)(cut->value + row.count)};
    vector_copy(row.count, cut->value, row.value);
    memcpy(cut->index, row.index, row.count * sizeof *cut->index);
    return cut;
}

static inline Row cut_row(const Cut *cut)
{
    return (Row){cut->count, cut->index, cut->value, -INFINITY, cut->side};
}

/* It owns its cuts. {0} is empty. */
typedef struct {
    Cut **cut;
    Index count;
    size_t room;
    bool failed; /* memory ran out */
} Cuts;

/* Takes over the cut. NULL counts as a failure. */
void cuts_add(Cuts *cuts, Cut *cut);
void cuts_free(Cuts *cuts);

#endif
