#include "linalg/system/blas.h"

#include <cblas.h>
#include <pthread.h>
#include <stdbool.h>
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

extern const bool blas_is_wrapped
    __attribute__((weak, visibility("hidden"))); /* exists only with blas_wrap.c */

/* Mirrors the state of OpenBLAS, which is one for the process, and keeps its buffers until that ends. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t returned;
    int reserved, taken;
    int host_threads; /* that OpenBLAS gets back when no call of cqp's is under way */
} shared = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 0, 1};

/* Whether several threads can be in OpenBLAS at once. An OpenMP build cannot be held to one thread without
 * changing the host's own OpenMP. */
static bool is_concurrent(void)
{
    int kind = openblas_get_parallel();
    return kind == OPENBLAS_THREAD || (kind == OPENBLAS_SEQUENTIAL && &blas_is_wrapped != NULL);
}

static bool has_room_for(int count)
{
    void *trial =
        mmap(NULL, BUFFER_BYTES * count, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, BUFFER_BYTES * count) == 0;
}

/* Under the lock. Holds `count` buffers at once, beside those that other threads may have taken. */
static void grow(int count)
{
    int limit = is_concurrent() ? MAX_BUFFERS - shared.taken : 1;
    if (count <= shared.reserved || count > limit || !has_room_for(count + shared.taken - shared.reserved))
        return;
    void *held[MAX_BUFFERS];
    for (int k = 0; k < count; k++)
        held[k] = blas_memory_alloc(0);
    for (int k = 0; k < count; k++)
        blas_memory_free(held[k]);
    shared.reserved = count;
}

Error blas_reserve(void)
{
    pthread_mutex_lock(&shared.lock);
    grow(1);
    Error error = shared.reserved > 0 ? ERROR_NONE : ERROR_MEMORY;
    pthread_mutex_unlock(&shared.lock);
    return error;
}

void blas_enter(void)
{
    pthread_mutex_lock(&shared.lock);
    grow(shared.taken + 1);
    while (shared.taken == shared.reserved)
        pthread_cond_wait(&shared.returned, &shared.lock);
    if (shared.taken == 0) {
        shared.host_threads = openblas_get_parallel() == OPENBLAS_THREAD ? openblas_get_num_threads() : 1;
        if (shared.host_threads > 1)
            openblas_set_num_threads(1);
    }
    shared.taken++;
    pthread_mutex_unlock(&shared.lock);
}

void blas_leave(void)
{
    pthread_mutex_lock(&shared.lock);
    shared.taken--;
    if (shared.taken == 0 && shared.host_threads > 1)
        openblas_set_num_threads(shared.host_threads);
    pthread_cond_signal(&shared.returned);
    pthread_mutex_unlock(&shared.lock);
}
