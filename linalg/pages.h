/* Huge pages spare large arrays most of their page faults and misses of the address cache. */
#ifndef CQP_LINALG_PAGES_H
#define CQP_LINALG_PAGES_H

#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>

enum {
    PAGES_HUGE = 2 << 20
};

/* A hint for the whole huge pages within a block, which may be NULL. */
static inline void pages_prefer_huge(void *block, size_t size)
{
    size_t lead = -(uintptr_t)block % PAGES_HUGE;
    if (block && size >= lead + PAGES_HUGE)
        madvise((char *)block + lead, (size - lead) / PAGES_HUGE * PAGES_HUGE, MADV_HUGEPAGE);
}

#endif
