#include "linalg/ldl/symbolic.h"

#include <cholmod.h>
#include <string.h>

/* Supernodes merge up to each width while they hold at most that share of zeros; up to the first, always.
 * The small-block kernels are cheap to call, and every solve reads the zeros, so these are tight. */
static const size_t MERGED_WIDTH[] = {3, 12, 40};
static const double ZERO_SHARE[] = {0.45, 0.15, 0.04};

static int *copy_ints(Arena *arena, const void *from, size_t count)
{
    int *copy = arena_unset(arena, count, sizeof *copy);
    return copy ? memcpy(copy, from, count * sizeof *copy) : NULL;
}

Error supernodes_find(const Sparse *upper, const int *order, Supernodes *supernodes)
{
    size_t n = upper->cols;
    cholmod_sparse pattern = {.nrow = n,
                              .ncol = n,
                              .nzmax = sparse_count(upper),
                              .p = upper->start,
                              .i = upper->index,
                              .stype = 1,
                              .itype = CHOLMOD_INT,
                              .xtype = CHOLMOD_PATTERN,
                              .dtype = CHOLMOD_DOUBLE,
                              .packed = 1};
    cholmod_common common;
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_GIVEN;
    memcpy(common.nrelax, MERGED_WIDTH, sizeof MERGED_WIDTH);
    memcpy(common.zrelax, ZERO_SHARE, sizeof ZERO_SHARE);
    cholmod_factor *factor = cholmod_analyze_p(&pattern, (int *)order, NULL, 0, &common);

    *supernodes = (Supernodes){0};
    Arena *arena = &supernodes->arena;
    Error error = common.status == CHOLMOD_TOO_LARGE ? ERROR_TOO_LARGE : ERROR_MEMORY;
    if (factor && factor->is_super) {
        supernodes->count = (int)factor->nsuper;
        supernodes->order = copy_ints(arena, factor->Perm, n);
        supernodes->first = copy_ints(arena, factor->super, factor->nsuper + 1);
        supernodes->row_start = copy_ints(arena, factor->pi, factor->nsuper + 1);
        supernodes->rows = copy_ints(arena, factor->s, factor->ssize);
        supernodes->fill = (Fill){common.lnz - (double)n, common.fl};
        error = arena->failed ? ERROR_MEMORY : ERROR_NONE;
    }
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
    if (error)
        supernodes_free(supernodes);
    return error;
}

void supernodes_free(Supernodes *supernodes)
{
    arena_free(&supernodes->arena);
    *supernodes = (Supernodes){0};
}
