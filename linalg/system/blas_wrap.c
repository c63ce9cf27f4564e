/* A serial OpenBLAS hands out its buffers without a lock, so two threads could be given the same one. Where
 * it is linked statically, -Wl,--wrap=blas_memory_alloc sends every request through this file. Nothing else
 * draws the file into a program. */
#include <pthread.h>
#include <stdbool.h>

void *take_buffer(int position) __asm__("__wrap_blas_memory_alloc");
void *take_buffer_unlocked(int position) __asm__("__real_blas_memory_alloc");

const bool blas_is_wrapped = true;

void *take_buffer(int position)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    void *buffer = take_buffer_unlocked(position);
    pthread_mutex_unlock(&lock);
    return buffer;
}
