/* Arrays that grow. */
#ifndef CQP_LINALG_SYSTEM_GROWTH_H
#define CQP_LINALG_SYSTEM_GROWTH_H

#include <stdbool.h>
#include <stddef.h>

/* Makes room for `needed` items in the array `items`, which has room for `room`, and updates both. False if
 * memory runs out, and then neither has changed. The arguments must have no side effects. */
#define GROW(items, room, needed)                                                                            \
    (((items) && (needed) <= (room)) || growth_enlarge(&(items), &(room), (needed), sizeof *(items)))

/* `array` is the address of the pointer to the items. */
bool growth_enlarge(void *array, size_t *room, size_t needed, size_t size);

#endif
