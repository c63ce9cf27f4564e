#include "linalg/system/growth.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 256 /* spares a small file most reallocations */
};

bool growth_enlarge(void *array, size_t *room, size_t needed, size_t size)
{
    size_t count = *room < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * *room;
    if (count < needed)
        count = needed;
    void *items;
    memcpy(&items, array, sizeof items);
    items = reallocarray(items, count, size);
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *room = count;
    return true;
}
