#include "core/model/discrete.h"

#include "linalg/system/growth.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Error discrete_set_types(Discrete *discrete, Index n, const unsigned char *type)
{
    bool any = false;
    for (Index j = 0; type && j < n; j++)
        any |= type[j] != 0;
    unsigned char *copy = any ? malloc(n) : NULL;
    if (any && !copy)
        return ERROR_MEMORY;
    if (any)
        memcpy(copy, type, n);
    free(discrete->type);
    discrete->type = copy;
    return ERROR_NONE;
}

Error discrete_add_set(Discrete *discrete, int order)
{
    if (!GROW(discrete->sets, discrete->set_room, discrete->set_count + 1UL))
        return ERROR_MEMORY;
    discrete->sets[discrete->set_count++] = (OrderedSet){order, discrete->member_count, 0};
    return ERROR_NONE;
}

Error discrete_add_member(Discrete *discrete, Index column, double weight)
{
    if (!GROW(discrete->members, discrete->member_room, discrete->member_count + 1UL))
        return ERROR_MEMORY;
    discrete->members[discrete->member_count++] = (SetMember){column, weight};
    discrete->sets[discrete->set_count - 1].count++;
    return ERROR_NONE;
}

typedef struct {
    SetMember member;
    Index place;
} Listed;

static int by_weight(const void *first, const void *second)
{
    const Listed *a = first, *b = second;
    return a->member.weight != b->member.weight ? (a->member.weight < b->member.weight ? -1 : 1)
                                                : a->place - b->place;
}

Error discrete_sort_sets(Discrete *discrete)
{
    if (discrete->member_count == 0)
        return ERROR_NONE;
    Listed *listed = calloc(discrete->member_count, sizeof *listed);
    if (!listed)
        return ERROR_MEMORY;
    for (Index k = 0; k < discrete->member_count; k++)
        listed[k] = (Listed){discrete->members[k], k};
    for (Index s = 0; s < discrete->set_count; s++)
        qsort(listed + discrete->sets[s].first, discrete->sets[s].count, sizeof *listed, by_weight);
    for (Index k = 0; k < discrete->member_count; k++)
        discrete->members[k] = listed[k].member;
    free(listed);
    return ERROR_NONE;
}

Error discrete_add_indicator(Discrete *discrete, Indicator indicator)
{
    if (!GROW(discrete->indicators, discrete->indicator_room, discrete->indicator_count + 1UL))
        return ERROR_MEMORY;
    discrete->indicators[discrete->indicator_count++] = indicator;
    return ERROR_NONE;
}

void discrete_free(Discrete *discrete)
{
    free(discrete->type);
    free(discrete->sets);
    free(discrete->members);
    free(discrete->indicators);
    *discrete = (Discrete){0};
}

Index discrete_find_repeated_member(const Discrete *discrete, bool *seen)
{
    Index repeated = -1;
    for (Index s = 0; s < discrete->set_count && repeated < 0; s++) {
        OrderedSet set = discrete->sets[s];
        for (Index k = set.first; k < set.first + set.count; k++) {
            Index j = discrete->members[k].column;
            repeated = seen[j] ? j : repeated;
            seen[j] = true;
        }
        for (Index k = set.first; k < set.first + set.count; k++)
            seen[discrete->members[k].column] = false;
    }
    return repeated;
}

const Indicator *discrete_find_odd_indicator(const Discrete *discrete, const Problem *problem)
{
    for (Index k = 0; k < discrete->indicator_count; k++)
        if (!discrete_is_binary(discrete, problem, discrete->indicators[k].column))
            return &discrete->indicators[k];
    return NULL;
}

void discrete_describe(const Discrete *discrete, Index n, char *text, size_t size)
{
    static const char *const kinds[][2] = {{"integer column", ""},
                                           {"semi-continuous column", ""},
                                           {"semi-integer column", ""},
                                           {"special ordered set", " (SOS)"},
                                           {"indicator row", ""}};
    Index counts[] = {0, 0, 0, discrete->set_count, discrete->indicator_count};
    for (Index j = 0; j < n; j++)
        if (discrete_type(discrete, j))
            counts[discrete_type(discrete, j) - 1]++;
    text[0] = '\0';
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++)
        if (counts[k] > 0)
            snprintf(text + strlen(text), size - strlen(text), "%s%d %s%s%s", text[0] ? ", " : "", counts[k],
                     kinds[k][0], counts[k] > 1 ? "s" : "", kinds[k][1]);
}

static Error renumber(const Discrete *from, const Index *column, const Index *row, Discrete *to)
{
    Error error = ERROR_NONE;
    for (Index s = 0; !error && s < from->set_count; s++) {
        OrderedSet set = from->sets[s];
        error = discrete_add_set(to, set.order);
        for (Index k = set.first; !error && k < set.first + set.count; k++)
            if (column[from->members[k].column] >= 0)
                error = discrete_add_member(to, column[from->members[k].column], from->members[k].weight);
    }
    for (Index k = 0; !error && k < from->indicator_count; k++) {
        Indicator old = from->indicators[k], now = {row[old.row], column[old.column], old.value};
        if (now.row >= 0 && now.column >= 0)
            error = discrete_add_indicator(to, now);
    }
    return error;
}

Error discrete_reshape(const Discrete *from, const Problem *old, Index m, Index n, const Index *origin,
                       Discrete *to)
{
    *to = (Discrete){0};
    if (!discrete_is_present(from))
        return ERROR_NONE;
    Index *place = malloc(((size_t)old->n + old->m + 1) * sizeof *place);
    unsigned char *type = calloc(n + 1UL, 1);
    Error error = place && type ? ERROR_NONE : ERROR_MEMORY;
    for (Index k = 0; !error && k < old->n + old->m; k++)
        place[k] = -1;
    for (Index k = 0; !error && k < n + m; k++) {
        if (origin[k] >= 0)
            place[origin[k]] = k < n ? k : k - n;
        if (origin[k] >= 0 && k < n)
            type[k] = (unsigned char)discrete_type(from, origin[k]);
    }
    if (!error)
        error = discrete_set_types(to, n, type);
    if (!error)
        error = renumber(from, place, place + old->n, to);
    free(place);
    free(type);
    if (error)
        discrete_free(to);
    return error;
}
