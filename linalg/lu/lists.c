#include "linalg/lu/lists.h"

#include <stdlib.h>

void lists_free(Lists *lists)
{
    free(lists->index);
    free(lists->value);
    *lists = (Lists){0};
}

bool lists_reserve(Lists *lists, Offset more)
{
    if (lists->index && lists->used + more <= lists->room)
        return true;
    Offset room = 2 * lists->used + more + more / 2 + 16;
    Index *index = reallocarray(lists->index, room, sizeof *index);
    if (!index)
        return false;
    lists->index = index;
    double *value = lists->has_values ? reallocarray(lists->value, room, sizeof *value) : NULL;
    if (lists->has_values && !value)
        return false;
    lists->value = value;
    lists->room = room;
    return true;
}

bool lists_move(Lists *lists, Index k, Index more)
{
    List old = lists->list[k];
    Index room = old.count + more + old.count / 2 + 3;
    if (!lists_reserve(lists, room))
        return false;
    lists_open(lists, k, room);
    for (Offset at = old.start; at < old.start + old.count; at++)
        lists_add(lists, k, lists->index[at], lists->has_values ? lists->value[at] : 0.0);
    return true;
}
