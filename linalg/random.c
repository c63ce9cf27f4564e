#include "linalg/random.h"

#include <math.h>

uint64_t random_bits(Random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

int random_below(Random *random, int n)
{
    return (int)(random_bits(random) % (uint64_t)n);
}

double random_between(Random *random, double lo, double up)
{
    return lo + (up - lo) * 0x1p-53 * (double)(random_bits(random) >> 11);
}

double random_normal(Random *random)
{
    double radius = sqrt(-2.0 * log(1.0 - random_between(random, 0.0, 1.0)));
    return radius * cos(random_between(random, 0.0, 2.0 * M_PI));
}

void random_permutation(Random *random, int n, int *order)
{
    for (int i = 0; i < n; i++) {
        int k = random_below(random, i + 1);
        order[i] = k == i ? i : order[k];
        order[k] = i;
    }
}
