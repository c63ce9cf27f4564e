#include "core/search/legacy.h"

#include "core/model/basis.h"
#include "linalg/system/arena.h"

Error legacy_init(Legacy *legacy, Index n)
{
    *legacy =
        (Legacy){.history = calloc(2UL * n + 1, sizeof(History)), .probes = calloc(n + 1UL, sizeof(int))};
    return legacy->history && legacy->probes ? ERROR_NONE : ERROR_MEMORY;
}

void legacy_free(Legacy *legacy)
{
    free(legacy->history);
    free(legacy->probes);
    free(legacy->guide);
    free(legacy->witness);
    free(legacy->basis);
    cuts_free(&legacy->cuts);
    *legacy = (Legacy){0};
}

/* dense[] has the size of the original, and is zero before and after. False if the cut does not carry over.
 */
static bool reduce_cut(const Cut *cut, const Presolve *presolve, Index old_n, Index n, double *dense,
                       Index *index, double *value, Row *row)
{
    *row = (Row){0, index, value, -INFINITY, cut->side};
    for (Index at = 0; at < cut->count; at++)
        dense[cut->index[at]] = cut->value[at];
    bool carries = presolve_reduce_inequality(presolve, dense, &row->up);
    for (Index j = 0; carries && j < n; j++) {
        index[row->count] = j;
        value[row->count] = dense[presolve_origin(presolve, j)];
        row->count += value[row->count] != 0.0;
    }
    vector_fill(old_n, dense, 0.0);
    return carries && row->count > 0;
}

Error legacy_reduce(Legacy *legacy, const Presolve *presolve, const Problem *original, const Problem *reduced)
{
    Index n = reduced->n, total = n + reduced->m;
    Arena arena = {0};
    double *dense = arena_doubles(&arena, original->n), *value = arena_doubles(&arena, n + 1UL);
    Index *index = arena_ints(&arena, n + 1UL);
    if (arena.failed) {
        arena_free(&arena);
        return ERROR_MEMORY;
    }
    for (Index s = 0; s < 2 * n; s++)
        legacy->history[s] = legacy->history[2 * presolve_origin(presolve, s >> 1) + (s & 1)];
    for (Index j = 0; j < n; j++)
        legacy->probes[j] = legacy->probes[presolve_origin(presolve, j)];
    if (legacy->guide)
        presolve_reduce_values(presolve, legacy->guide, legacy->guide);
    if (legacy->witness)
        presolve_reduce_values(presolve, legacy->witness, legacy->witness);
    for (Index k = 0; legacy->basis && k < total; k++)
        legacy->basis[k] = legacy->basis[presolve_origin(presolve, k)];
    Cuts cuts = {0};
    for (Index k = 0; k < legacy->cuts.count; k++) {
        Row row;
        if (!reduce_cut(legacy->cuts.cut[k], presolve, original->n, n, dense, index, value, &row))
            continue;
        if (legacy->basis)
            legacy->basis[total + cuts.count] = legacy->basis[original->n + original->m + k];
        cuts_add(&cuts, cut_new(row));
    }
    cuts_free(&legacy->cuts);
    legacy->cuts = cuts;
    arena_free(&arena);
    return cuts.failed ? ERROR_MEMORY : ERROR_NONE;
}
