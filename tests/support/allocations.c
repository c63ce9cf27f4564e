#include "tests/support/allocations.h"

#include <stdbool.h>
#include <string.h>

static _Thread_local Allocations made;
static _Thread_local long failing;

Allocations allocations_made(void)
{
    return made;
}

void allocations_fail(long k)
{
    failing = k > 0 ? made.count + k : 0;
}

static bool fails(size_t bytes)
{
    made.bytes += bytes;
    return ++made.count == failing;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker fixes these names */
#define WRAP(type, name, parameters, arguments, bytes)                                                       \
    type __real_##name parameters;                                                                           \
    type __wrap_##name parameters;                                                                           \
    type __wrap_##name parameters                                                                            \
    {                                                                                                        \
        return fails(bytes) ? NULL : __real_##name arguments;                                                \
    }

WRAP(void *, malloc, (size_t size), (size), size)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), count *size)
WRAP(void *, realloc, (void *old, size_t size), (old, size), size)
WRAP(void *, reallocarray, (void *old, size_t count, size_t size), (old, count, size), count *size)
WRAP(char *, strdup, (const char *text), (text), strlen(text))
WRAP(char *, strndup, (const char *text, size_t length), (text, length), length)
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */
