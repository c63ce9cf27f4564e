/* Arrays that grow while a file is read. */
#ifndef CQP_IO_STREAM_GROWTH_H
#define CQP_IO_STREAM_GROWTH_H

#include <stddef.h>

/* Like realloc, for at least `needed` items of `size` bytes, where *capacity is the present room. Returns
 * NULL if memory runs out, and then leaves `items` and *capacity as they were. */
void *growth_reserve(void *items, size_t *capacity, size_t needed, size_t size);

#endif
