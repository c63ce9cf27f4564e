/* Solves with the factors, and their update. */
#include "linalg/lu/elimination.h"
#include "linalg/lu/lu.h"

static void begin(Lu *lu, double drop)
{
    lu->x.drop = drop;
    lu->x.work = 40.0;
}

/* Counts the work of a solve, and charges the updates in proportion to their entries. */
static void end(Lu *lu)
{
    lu->work += lu->x.work;
    lu->update_work += lu->x.work * lu->added_size / (lu->added_size + lu->fresh_size);
}

static void keep_spike(Lu *lu, Spike *spike, Index owner)
{
    spike->owner = owner;
    spike->count = marked_pack(&lu->x, lu->inverse_pivot, spike->slot, spike->value);
}

static void finish_solve(Lu *lu, Indexed *solution)
{
    sweep_backward(&lu->u_columns, &lu->x);
    marked_gather(&lu->x, lu->inverse_pivot, lu->slot_position, lu->m, solution);
    end(lu);
}

static void finish_transposed(Lu *lu, Indexed *solution)
{
    sweep_backward(&lu->l_rows, &lu->x);
    marked_gather(&lu->x, NULL, lu->slot_row, lu->m, solution);
    end(lu);
}

/* Wraps v as a solution, whose index list overwrites the leaving spike. */
static Indexed dense_solution(Lu *lu, double *v)
{
    lu->leaving.owner = -1;
    return (Indexed){0, lu->leaving.slot, v};
}

void lu_solve_dense(Lu *lu, double *v)
{
    begin(lu, 0.0);
    lu->x.full = true;
    for (Index i = 0; i < lu->m; i++)
        lu->x.value[lu->row_slot[i]] = v[i];
    sweep_forward(&lu->l_columns, &lu->x);
    Indexed solution = dense_solution(lu, v);
    finish_solve(lu, &solution);
}

void lu_solve_transposed_dense(Lu *lu, double *v)
{
    begin(lu, 0.0);
    lu->x.full = true;
    for (Index i = 0; i < lu->m; i++)
        lu->x.value[lu->position_slot[i]] = v[i] * lu->inverse_pivot[lu->position_slot[i]];
    sweep_forward(&lu->u_rows, &lu->x);
    if (lu->updates > 0)
        keep_spike(lu, &lu->leaving, -1);
    Indexed solution = dense_solution(lu, v);
    finish_transposed(lu, &solution);
}

void lu_solve(Lu *lu, const Indexed *rhs, Indexed *solution)
{
    begin(lu, lu->negligible);
    Marked x = lu->x;
    for (Index at = 0; at < rhs->count; at++)
        marked_set(&x, lu->row_slot[rhs->index[at]], rhs->value[rhs->index[at]]);
    lu->x.work += 3.0 * rhs->count;
    indexed_clear(solution);
    sweep_forward(&lu->l_columns, &lu->x);
    finish_solve(lu, solution);
}

static void begin_column(Lu *lu, Index k)
{
    const Sparse *a = lu->a;
    begin(lu, lu->negligible);
    if (k >= a->cols)
        marked_set(&lu->x, lu->row_slot[k - a->cols], -1.0);
    else
        for (Nonzero p = a->start[k]; p < a->start[k + 1]; p++)
            marked_set(&lu->x, lu->row_slot[a->index[p]], a->value[p]);
    sweep_forward(&lu->l_columns, &lu->x);
    keep_spike(lu, &lu->entering, k);
}

void lu_solve_column(Lu *lu, Index k, Indexed *solution)
{
    indexed_clear(solution);
    begin_column(lu, k);
    finish_solve(lu, solution);
}

/* e' B^-1 a = (U^-T D^-1 e)' (L^-1 a),  the product of the two spikes. */
double lu_pivot_of_column(Lu *lu, Index k)
{
    begin_column(lu, k);
    double pivot = 0.0;
    for (Index at = 0; at < lu->leaving.count; at++)
        pivot += lu->leaving.value[at] * lu->x.value[lu->leaving.slot[at]];
    marked_clear(&lu->x);
    end(lu);
    return pivot;
}

static void begin_row(Lu *lu, Index position)
{
    Index slot = lu->position_slot[position];
    begin(lu, lu->negligible * smaller(fabs(lu->inverse_pivot[slot]), 1.0));
    marked_set(&lu->x, slot, lu->inverse_pivot[slot]);
    sweep_forward(&lu->u_rows, &lu->x);
    keep_spike(lu, &lu->leaving, position);
}

void lu_solve_row(Lu *lu, Index position, Indexed *solution)
{
    indexed_clear(solution);
    begin_row(lu, position);
    finish_transposed(lu, solution);
}

/* Makes the spike, times a factor and without the slot `skipped`, list `slot` of `own`, and adds it to the
 * lists that cross that one. */
static bool append(Triangle *own, Triangle *crossing, Index slot, const Spike *spike, double factor,
                   Index skipped)
{
    if (!lists_reserve(&own->lists, spike->count))
        return false;
    lists_open(&own->lists, slot, spike->count);
    crossing->lists.list[slot] = (List){0};
    own->filled[slot >> 6] |= bit_of(slot);
    for (Index at = 0; at < spike->count; at++) {
        Index k = spike->slot[at];
        if (k == skipped)
            continue;
        if (!lists_widen(&crossing->lists, k, 1))
            return false;
        lists_add(&own->lists, slot, k, factor * spike->value[at]);
        lists_add(&crossing->lists, k, slot, factor * spike->value[at]);
        crossing->filled[k >> 6] |= bit_of(k);
    }
    return true;
}

/* The Forrest-Tomlin update. With d the pivot of the slot p that retires, and  r = d (U D)^-T e_p,  the new
 * slot takes r'x from the sweep with L. Its column is the entering spike, and its pivot d times that of the
 * simplex method. */
Error lu_update(Lu *lu, Index position, double pivot)
{
    if (lu->leaving.owner != position) {
        begin_row(lu, position);
        marked_clear(&lu->x);
        end(lu);
    }
    Index old = lu->position_slot[position], slot = lu->x.size;
    double inverse = lu->inverse_pivot[old] / pivot;
    if (!append(&lu->l_rows, &lu->l_columns, slot, &lu->leaving, -1.0 / lu->inverse_pivot[old], -1) ||
        !append(&lu->u_columns, &lu->u_rows, slot, &lu->entering, inverse, old))
        return ERROR_MEMORY;
    lu->retired[lu->updates] = (Retired){old, lu->column[position], lu->inverse_pivot[old]};
    lu->u_columns.filled[old >> 6] &= ~bit_of(old);
    lu->u_rows.filled[old >> 6] &= ~bit_of(old);
    lu->inverse_pivot[old] = 0.0;
    lu->inverse_pivot[slot] = inverse;
    lu->slot_row[slot] = lu->m;
    lu->slot_position[slot] = position;
    lu->position_slot[position] = slot;
    lu->column[position] = lu->entering.owner;
    lu->x.size++;
    lu->updates++;
    double added = 4.0 + lu->entering.count + lu->leaving.count;
    lu->added_size += added;
    lu->work += 8.0 * added;
    lu->entering.owner = lu->leaving.owner = -1;
    return ERROR_NONE;
}

/* The reverse of append: the entries of the last slot are the last of their crossing lists. */
static void take_back(Triangle *own, Triangle *crossing, Index slot)
{
    List list = own->lists.list[slot];
    for (Offset at = list.start; at < list.start + list.count; at++)
        crossing->lists.list[own->lists.index[at]].count--;
    if (list.start + list.room == own->lists.used)
        own->lists.used = list.start;
    own->filled[slot >> 6] &= ~bit_of(slot);
    crossing->filled[slot >> 6] &= ~bit_of(slot);
}

bool lu_rewind(Lu *lu, LuMark mark)
{
    if (mark.factorizations != lu->factorizations)
        return false;
    while (lu->updates > mark.updates) {
        Retired old = lu->retired[--lu->updates];
        Index slot = --lu->x.size, position = lu->slot_position[slot];
        take_back(&lu->l_rows, &lu->l_columns, slot);
        take_back(&lu->u_columns, &lu->u_rows, slot);
        lu->u_columns.filled[old.slot >> 6] |= bit_of(old.slot);
        lu->u_rows.filled[old.slot >> 6] |= bit_of(old.slot);
        lu->inverse_pivot[old.slot] = old.inverse_pivot;
        lu->position_slot[position] = old.slot;
        lu->column[position] = old.column;
    }
    lu->work += 2.0 * (lu->added_size - mark.added_size);
    lu->added_size = mark.added_size;
    lu->update_work = mark.update_work;
    lu->entering.owner = lu->leaving.owner = -1;
    return true;
}
