#include "linalg/blas.h"

#include <stdbool.h>
#include <stddef.h>
#include <sys/mman.h>

/* The size of one work buffer of OpenBLAS on x86-64, with room for its alignment. */
#define BUFFER_BYTES ((size_t)129 << 20)

void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

Error blas_reserve(void)
{
    /* Mirrors the state of OpenBLAS, which keeps its buffers until the process ends. */
    static bool reserved;
    if (reserved)
        return ERROR_NONE;
    void *trial = mmap(NULL, BUFFER_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED)
        return ERROR_MEMORY;
    munmap(trial, BUFFER_BYTES);
    blas_memory_free(blas_memory_alloc(0));
    reserved = true;
    return ERROR_NONE;
}
