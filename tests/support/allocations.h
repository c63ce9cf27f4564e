/* Counts the allocations of cqp's code, and makes one fail. The linker sends them here: see tests.mk. */
#ifndef CQP_TESTS_SUPPORT_ALLOCATIONS_H
#define CQP_TESTS_SUPPORT_ALLOCATIONS_H

#include <stddef.h>

typedef struct {
    long count;
    size_t bytes;
} Allocations;

/* On this thread so far, with any that failed. */
Allocations allocations_made(void);

/* The k-th from now on this thread fails; 0 lets all through. */
void allocations_fail(long k);

#endif
