#include "io/stream/growth.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 256 /* spares a small file most reallocations */
};

void *growth_reserve(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    size_t room = *capacity < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * *capacity;
    if (room < needed)
        room = needed;
    void *grown = reallocarray(items, room, size);
    if (grown)
        *capacity = room;
    return grown;
}
