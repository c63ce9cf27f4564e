#include "linalg/blas.h"

#include <pthread.h>
#include <stddef.h>
#include <sys/mman.h>

/* The size of one work buffer of OpenBLAS on x86-64, with room for its alignment. */
#define BUFFER_BYTES ((size_t)129 << 20)

/* A serial build of OpenBLAS has room for at least this many. */
enum {
    MAX_BUFFERS = 48
};

void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

/* A serial OpenBLAS hands out its buffers without a lock, so two threads could be given the same one. The
 * linker sends every request for one through this function. */
void *take_buffer(int position) __asm__("__wrap_blas_memory_alloc");
void *take_buffer_unlocked(int position) __asm__("__real_blas_memory_alloc");

void *take_buffer(int position)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    void *buffer = take_buffer_unlocked(position);
    pthread_mutex_unlock(&lock);
    return buffer;
}

Error blas_reserve(int threads)
{
    /* Mirrors the state of OpenBLAS, which keeps its buffers until the process ends. */
    static int reserved;
    if (threads <= reserved)
        return ERROR_NONE;
    size_t bytes = BUFFER_BYTES * (threads - reserved);
    void *trial = threads > MAX_BUFFERS
                      ? MAP_FAILED
                      : mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED)
        return ERROR_MEMORY;
    munmap(trial, bytes);
    void *buffers[MAX_BUFFERS];
    for (int k = 0; k < threads; k++)
        buffers[k] = blas_memory_alloc(0);
    for (int k = 0; k < threads; k++)
        blas_memory_free(buffers[k]);
    reserved = threads;
    return ERROR_NONE;
}
