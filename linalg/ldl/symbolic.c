#include "linalg/ldl/symbolic.h"

#include "linalg/system/isolate.h"

#include <cholmod.h>
#include <string.h>

/* Supernodes merge up to each width while they hold at most that share of zeros; up to the first, always.
 * The small-block kernels are cheap to call, and every solve reads the zeros, so these are tight. */
static const size_t MERGED_WIDTH[] = {3, 12, 40};
static const double ZERO_SHARE[] = {0.45, 0.15, 0.04};

/* For each entry, the analysis takes at most about this long. */
static const double ANALYSIS_SECONDS = 5e-8;

typedef struct {
    Error error;
    int count;
    size_t rows; /* of all supernodes together */
    Fill fill;
} Extent;

typedef struct {
    const Sparse *upper;
    const Index *order;
    Extent extent;
    Supernodes *supernodes;
} Analysis;

/* All the arrays, in one block. */
static Region arrays_of(void *context)
{
    const Analysis *analysis = context;
    Supernodes *supernodes = analysis->supernodes;
    size_t n = analysis->upper->cols, count = analysis->extent.count;
    size_t size = n + 2 * (count + 1) + analysis->extent.rows;
    if (analysis->extent.error)
        return (Region){0};
    if (!supernodes->order && (supernodes->order = arena_unset(&supernodes->arena, size, sizeof(int)))) {
        supernodes->first = supernodes->order + n;
        supernodes->row_start = supernodes->first + count + 1;
        supernodes->rows = supernodes->row_start + count + 1;
    }
    return (Region){supernodes->order, size * sizeof(int)};
}

static Error copy_factor(Analysis *analysis, const cholmod_factor *factor, Fill fill)
{
    const Supernodes *supernodes = analysis->supernodes;
    analysis->extent = (Extent){ERROR_NONE, (int)factor->nsuper, factor->ssize, fill};
    if (!arrays_of(analysis).at)
        return ERROR_MEMORY;
    memcpy(supernodes->order, factor->Perm, factor->n * sizeof(int));
    memcpy(supernodes->first, factor->super, (factor->nsuper + 1) * sizeof(int));
    memcpy(supernodes->row_start, factor->pi, (factor->nsuper + 1) * sizeof(int));
    memcpy(supernodes->rows, factor->s, factor->ssize * sizeof(int));
    return ERROR_NONE;
}

static bool analyse(void *context)
{
    Analysis *analysis = context;
    const Sparse *upper = analysis->upper;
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
    cholmod_factor *factor = cholmod_analyze_p(&pattern, (int *)analysis->order, NULL, 0, &common);
    Error error = common.status == CHOLMOD_TOO_LARGE ? ERROR_TOO_LARGE : ERROR_MEMORY;
    if (factor && factor->is_super)
        error = copy_factor(analysis, factor, (Fill){common.lnz - (double)n, common.fl});
    analysis->extent.error = error;
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
    return true;
}

Error supernodes_find(const Sparse *upper, const Index *order, const Deadline *deadline,
                      Supernodes *supernodes)
{
    Analysis analysis = {upper, order, {0}, supernodes};
    Isolated job = {analyse, &analysis, {{&analysis.extent, sizeof analysis.extent}}, arrays_of};
    *supernodes = (Supernodes){0};
    Error error = isolate_if_late(&job, ANALYSIS_SECONDS * sparse_count(upper), deadline);
    error = error ? error : analysis.extent.error;
    supernodes->count = analysis.extent.count;
    supernodes->fill = analysis.extent.fill;
    if (error)
        supernodes_free(supernodes);
    return error;
}

void supernodes_free(Supernodes *supernodes)
{
    arena_free(&supernodes->arena);
    *supernodes = (Supernodes){0};
}
