#include "cli/heap.h"

#include "linalg/system/pages.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>

/* Blocks up to this size come from the heap, which seldom shrinks: a page that is used again costs far less
 * than a new one. */
enum {
    HEAP_BLOCK = 32 << 20,
    HEAP_GROWTH = 1 << 20,
    HUGE_START = 30 << 20
};

/* Starts the heap with a stretch of huge pages, since faults on small ones take a tenth of a small solve. The
 * heap does not begin at the edge of a huge page, and the filler keeps malloc off the small pages before that
 * edge: without it, small solves take 4% longer. */
static void start_on_huge_pages(void)
{
    static void *volatile filler;
    void *stretch = malloc(HUGE_START);
    size_t lead = -(uintptr_t)stretch % PAGES_HUGE;
    pages_prefer_huge(stretch, HUGE_START);
    free(stretch);
    if (!filler)
        filler = malloc(lead);
}

void heap_prepare(void)
{
    mallopt(M_MMAP_THRESHOLD, HEAP_BLOCK);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BLOCK);
    mallopt(M_TOP_PAD, HEAP_GROWTH);
    mallopt(M_ARENA_MAX, 1);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY)
        start_on_huge_pages();
}

void heap_limit(long bytes)
{
    struct rlimit limit;
    if (bytes <= 0 || getrlimit(RLIMIT_AS, &limit) != 0 || (rlim_t)bytes >= limit.rlim_cur)
        return;
    heap_trim(); /* else the stretch of huge pages could be used beyond the cap */
    setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes});
}

void heap_trim(void)
{
    malloc_trim(0);
}
