#include "linalg/lu/sweep.h"

#include "linalg/lu/tuning.h"
#include "linalg/simd.h"

#include <endian.h>
#include <math.h>
#include <string.h>

/* A group is eight flags, which are read at once and stand for 512 entries. */
static inline Index groups_of(Index size)
{
    return (size + 511) >> 9;
}

static inline uint64_t group_at(const Marked *x, Index group)
{
    uint64_t flags;
    memcpy(&flags, x->flags + 8L * group, sizeof flags);
    return le64toh(flags);
}

SIMD_INLINE int first_bit(uint64_t bits, bool forward)
{
    return forward ? __builtin_ctzll(bits) : 63 - __builtin_clzll(bits);
}

Triangle triangle_new(Arena *arena, Index max_size)
{
    return (Triangle){{arena_unset(arena, max_size, sizeof(List)), .has_values = true},
                      arena_array(arena, 8UL * groups_of(max_size), sizeof(uint64_t))};
}

Marked marked_new(Arena *arena, Index max_size)
{
    size_t words = 8UL * groups_of(max_size);
    return (Marked){.value = arena_doubles(arena, max_size),
                    .bits = arena_array(arena, words, sizeof(uint64_t)),
                    .flags = arena_array(arena, words, 1)};
}

/* Applies the lists of one word, and returns their entries. */
SIMD_INLINE Offset sweep_word(const Triangle *triangle, const Marked *x, Index word, bool forward, bool marks)
{
    const Lists *lists = &triangle->lists;
    double *restrict value = x->value, drop = x->drop;
    uint64_t *restrict bits = x->bits;
    unsigned char *restrict flags = x->flags;
    Offset entries = 0;
    for (uint64_t left = triangle->filled[word], due; (due = marks ? bits[word] & left : left);) {
        int bit = first_bit(due, forward);
        Index k = 64 * word + bit;
        left &= ~bit_of(bit);
        double factor = value[k];
        if (fabs(factor) <= drop)
            continue;
        const Index *restrict index = lists->index + lists->list[k].start;
        const double *restrict entry = lists->value + lists->list[k].start;
        Index count = lists->list[k].count;
        entries += count + 4;
        if (!marks)
            scatter_add(count, index, entry, -factor, value);
        for (Index at = 0; marks && at < count; at++) {
            Index i = index[at];
            value[i] -= factor * entry[at];
            bits[i >> 6] |= bit_of(i);
            flags[i >> 6] = 1;
        }
    }
    return entries;
}

SIMD_INLINE void sweep(const Triangle *triangle, Marked *x, bool forward)
{
    Index groups = groups_of(x->size), words = (x->size + 63) >> 6, step = forward ? 1 : -1;
    Index word = forward ? -1 : words;
    Offset entries = 0, most = (Offset)(LU.dense_solve * x->size);
    for (Index group = forward ? 0 : groups - 1; !x->full && group >= 0 && group < groups; group += step)
        for (uint64_t left = ~UINT64_C(0), due; (due = group_at(x, group) & left) && !x->full;) {
            int bit = first_bit(due, forward);
            left &= ~bit_of(bit);
            word = 8 * group + bit / 8;
            entries += sweep_word(triangle, x, word, forward, true) + 4;
            x->full = entries > most;
        }
    x->work += 2.0 * (double)entries + 0.5 * groups;
    if (!x->full)
        return;
    entries = 0;
    for (word += step; word >= 0 && word < words; word += step)
        entries += sweep_word(triangle, x, word, forward, false) + 32;
    x->work += (double)entries;
}

SIMD_PROCEDURE(sweep_forward, (const Triangle *triangle, Marked *x), (triangle, x))
{
    sweep(triangle, x, true);
}

SIMD_PROCEDURE(sweep_backward, (const Triangle *triangle, Marked *x), (triangle, x))
{
    sweep(triangle, x, false);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): k is declared */
#define FOR_MARKED(k, x)                                                                                     \
    for (Index group = 0, groups = groups_of((x)->size); group < groups; group++)                            \
        for (uint64_t flags = group_at(x, group); flags; flags &= flags - 1)                                 \
            for (uint64_t word = 8 * group + __builtin_ctzll(flags) / 8, bits = (x)->bits[word], k;          \
                 bits && (k = 64 * word + __builtin_ctzll(bits), true); bits &= bits - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

Index marked_pack(Marked *x, const double *live, Index *slot, double *value)
{
    double *restrict from = x->value, drop = x->drop;
    Index count = 0;
    if (x->full) {
        for (Index k = 0, size = x->size; k < size; k++) {
            slot[count] = k;
            value[count] = from[k] = live[k] != 0.0 ? from[k] : 0.0;
            count += fabs(from[k]) > drop;
        }
    } else {
        FOR_MARKED (k, x) {
            slot[count] = (Index)k;
            value[count] = from[k] = live[k] != 0.0 ? from[k] : 0.0;
            count += fabs(from[k]) > drop;
        }
    }
    x->work += x->full ? x->size : 3.0 * count;
    return count;
}

static void unmark(Marked *x)
{
    for (Index group = 0, groups = groups_of(x->size); group < groups; group++)
        if (group_at(x, group)) {
            memset(x->bits + 8L * group, 0, 8 * sizeof(uint64_t));
            memset(x->flags + 8L * group, 0, 8);
        }
    x->full = false;
}

void marked_clear(Marked *x)
{
    if (x->full)
        memset(x->value, 0, x->size * sizeof *x->value);
    else
        FOR_MARKED (k, x)
            x->value[k] = 0.0;
    unmark(x);
}

/* Stores a value, or zero if it is dropped, without a branch. Returns whether it is kept. */
SIMD_INLINE bool put(double value, double drop, Index place, Index nowhere, Index *index, double *out)
{
    bool kept = !(fabs(value) <= drop) & (place != nowhere);
    out[place] = zero_if(value, !kept);
    *index = place;
    return kept;
}

SIMD_INLINE Index gather(Marked *x, const double *scale, const Index *place, Index nowhere, Indexed *out)
{
    double *restrict from = x->value, *restrict to = out->value, drop = x->drop;
    Index *restrict index = out->index, count = 0;
    if (x->full) {
        for (Index k = 0, size = x->size; k < size; k++)
            count += put(scale ? scale[k] * from[k] : from[k], drop, place[k], nowhere, index + count, to);
        memset(from, 0, x->size * sizeof *from);
        return count;
    }
    FOR_MARKED (k, x) {
        count += put(scale ? scale[k] * from[k] : from[k], drop, place[k], nowhere, index + count, to);
        from[k] = 0.0;
    }
    return count;
}

void marked_gather(Marked *x, const double *scale, const Index *place, Index nowhere, Indexed *out)
{
    out->count = scale ? gather(x, scale, place, nowhere, out) : gather(x, NULL, place, nowhere, out);
    x->work += x->full ? 1.2 * x->size : 4.0 * out->count;
    unmark(x);
}
