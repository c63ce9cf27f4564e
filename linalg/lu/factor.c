/* Allocates the factors, and assembles them from an elimination. */
#include "linalg/lu/elimination.h"
#include "linalg/lu/lu.h"
#include "linalg/lu/tuning.h"

#include <stdlib.h>
#include <string.h>

static Spike spike_new(Arena *arena, Index slots)
{
    return (Spike){-1, 0, arena_unset(arena, slots + 1UL, sizeof(Index)),
                   arena_unset(arena, slots + 1UL, sizeof(double))};
}

Error lu_init(Lu *lu, const Sparse *a, const Deadline *deadline)
{
    Index m = a->rows, slots = m + LU.min_updates + m / LU.rows_per_update;
    *lu = (Lu){.a = a,
               .deadline = deadline,
               .m = m,
               .max_slots = slots,
               .threshold = LU.threshold,
               .negligible = LU.negligible,
               .most_work = INFINITY};
    Arena *arena = &lu->arena;
    lu->column = arena_unset(arena, m, sizeof(Index));
    lu->row_slot = arena_unset(arena, m, sizeof(Index));
    lu->position_slot = arena_unset(arena, m, sizeof(Index));
    lu->slot_row = arena_unset(arena, slots, sizeof(Index));
    lu->slot_position = arena_unset(arena, slots, sizeof(Index));
    lu->inverse_pivot = arena_unset(arena, slots, sizeof(double));
    lu->l_columns = triangle_new(arena, slots);
    lu->l_rows = triangle_new(arena, slots);
    lu->u_columns = triangle_new(arena, slots);
    lu->u_rows = triangle_new(arena, slots);
    lu->x = marked_new(arena, slots);
    lu->entering = spike_new(arena, slots);
    lu->leaving = spike_new(arena, slots);
    lu->retired = arena_unset(arena, slots - m, sizeof(Retired));
    return arena->failed ? ERROR_MEMORY : ERROR_NONE;
}

void lu_free(Lu *lu)
{
    lists_free(&lu->l_columns.lists);
    lists_free(&lu->l_rows.lists);
    lists_free(&lu->u_columns.lists);
    lists_free(&lu->u_rows.lists);
    arena_free(&lu->arena);
}

/* Gives each list room for as many entries as it counts, and empties it. */
static bool lay_out(const Lu *lu, Triangle *triangle, size_t entries)
{
    Lists *lists = &triangle->lists;
    lists->used = 0;
    if (!lists_reserve(lists, (Offset)entries))
        return false;
    memset(triangle->filled, 0, (lu->max_slots + 63UL) / 64 * sizeof(uint64_t));
    Offset used = 0;
    for (Index first = 0; first < lu->m && entries > 0; first += 64) {
        uint64_t filled = 0;
        for (Index k = first; k < first + 64 && k < lu->m; k++) {
            Index count = lists->list[k].count;
            lists->list[k] = (List){used, 0, count};
            used += count;
            filled |= (uint64_t)(count > 0) << (k - first);
        }
        triangle->filled[first >> 6] = filled;
    }
    lists->used = used;
    return true;
}

/* Stores a triangle by columns and by rows. Leaves out the dependent columns, and multiplies the others by
 * their scale if there is one. */
static bool assemble(Lu *lu, const LuElimination *e, const Triplets *triplets, const double *scale,
                     Triangle *columns, Triangle *rows)
{
    memset(columns->lists.list, 0, lu->m * sizeof(List));
    memset(rows->lists.list, 0, lu->m * sizeof(List));
    size_t count = 0;
    for (size_t k = 0; k < triplets->count; k++) {
        Triplet entry = triplets->item[k];
        Index row = e->row_step[entry.row], col = e->col_step[entry.col];
        if (col < 0)
            continue;
        triplets->item[count++] = (Triplet){row, col, scale ? entry.value * scale[col] : entry.value};
        columns->lists.list[col].count++;
        rows->lists.list[row].count++;
    }
    if (!lay_out(lu, columns, count) || !lay_out(lu, rows, count))
        return false;
    for (size_t k = 0; k < count; k++) {
        Triplet entry = triplets->item[k];
        lists_add(&columns->lists, entry.col, entry.row, entry.value);
        lists_add(&rows->lists, entry.row, entry.col, entry.value);
    }
    lu->fresh_size += (double)count;
    return true;
}

static Error conclude(Lu *lu, LuElimination *e)
{
    lu->filled_up = lu->m - e->steps;
    for (Index c = 0; c < e->count; c++)
        if (e->col_step[c] >= 0)
            lu->column[e->col_step[c]] = e->columns[c];
    for (Index i = 0; e->steps < lu->m; i++)
        if (e->row_step[i] == STEP_OPEN) {
            lu->column[e->steps] = lu->a->cols + i;
            e->row_step[i] = e->steps;
            e->step_row[e->steps] = i;
            e->pivot[e->steps++] = -1.0;
        }
    for (Index k = 0; k < lu->m; k++) {
        lu->inverse_pivot[k] = 1.0 / e->pivot[k];
        lu->position_slot[k] = lu->slot_position[k] = k;
    }
    lu->x.size = lu->m;
    lu->fresh_size = lu->m;
    lu->updates = 0;
    lu->factorizations++;
    lu->added_size = lu->update_work = 0.0;
    lu->entering.owner = lu->leaving.owner = -1;
    bool whole = assemble(lu, e, &e->l, NULL, &lu->l_columns, &lu->l_rows) &&
                 assemble(lu, e, &e->u, lu->inverse_pivot, &lu->u_columns, &lu->u_rows);
    lu->most_added = LU.min_added + LU.added_fraction * lu->fresh_size;
    lu->factor_work = e->work + 8.0 * lu->fresh_size;
    lu->work += lu->factor_work;
    return whole ? ERROR_NONE : ERROR_MEMORY;
}

Error lu_factor(Lu *lu, Index count, const Index *columns, double least_pivot)
{
    LuElimination e = {.a = lu->a,
                       .m = lu->m,
                       .count = count,
                       .columns = columns,
                       .least_pivot = least_pivot,
                       .threshold = lu->threshold,
                       .negligible = lu->negligible,
                       .most_work = lu->most_work,
                       .deadline = lu->deadline,
                       .row_step = lu->row_slot,
                       .step_row = lu->slot_row,
                       .pivot = lu->inverse_pivot};
    e.col_step = arena_unset(&e.arena, count, sizeof(Index));
    e.col_size = arena_unset(&e.arena, count, sizeof(double));
    e.error = e.arena.failed ? ERROR_MEMORY : ERROR_NONE;
    for (Index i = 0; i < lu->m; i++)
        e.row_step[i] = STEP_OPEN;
    if (!e.error)
        eliminate_singletons(&e);
    if (!e.error && e.steps < lu->m)
        eliminate_kernel(&e);
    Error error = e.error ? e.error : conclude(lu, &e);
    free(e.l.item);
    free(e.u.item);
    arena_free(&e.arena);
    return error;
}
