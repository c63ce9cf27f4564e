#include "linalg/system/blas.h"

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

/* Mirrors the state of OpenBLAS, which keeps its buffers until the process ends. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t returned;
    int reserved, taken;
} buffers = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 0};

static bool has_room_for(int count)
{
    void *trial =
        mmap(NULL, BUFFER_BYTES * count, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, BUFFER_BYTES * count) == 0;
}

Error blas_reserve(int threads)
{
    int count = threads < MAX_BUFFERS ? threads : MAX_BUFFERS;
    while (count > buffers.reserved && !has_room_for(count - buffers.reserved))
        count /= 2;
    if (count <= buffers.reserved)
        return buffers.reserved > 0 ? ERROR_NONE : ERROR_MEMORY;
    void *held[MAX_BUFFERS];
    for (int k = 0; k < count; k++)
        held[k] = blas_memory_alloc(0);
    for (int k = 0; k < count; k++)
        blas_memory_free(held[k]);
    buffers.reserved = count;
    return ERROR_NONE;
}

void blas_enter(void)
{
    pthread_mutex_lock(&buffers.lock);
    while (buffers.taken == buffers.reserved)
        pthread_cond_wait(&buffers.returned, &buffers.lock);
    buffers.taken++;
    pthread_mutex_unlock(&buffers.lock);
}

void blas_leave(void)
{
    pthread_mutex_lock(&buffers.lock);
    buffers.taken--;
    pthread_cond_signal(&buffers.returned);
    pthread_mutex_unlock(&buffers.lock);
}
