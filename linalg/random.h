/* Seeded pseudo-random numbers (SplitMix64), the same on every machine. Start from {seed}. */
#ifndef CQP_LINALG_RANDOM_H
#define CQP_LINALG_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

uint64_t random_bits(Random *random);
int random_below(Random *random, int n);                     /* uniform on 0 .. n-1, for n > 0 */
double random_between(Random *random, double lo, double up); /* uniform on [lo, up) */
double random_normal(Random *random);                        /* mean 0, variance 1 */

/* Fills order[n] with a random permutation of 0 .. n-1. */
void random_permutation(Random *random, int n, int *order);

#endif
