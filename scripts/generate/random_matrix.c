#include "scripts/generate/random_matrix.h"

#include <stdbool.h>

static bool is_present(Random *pattern, double density)
{
    return random_between(pattern, 0.0, 1.0) < density;
}

static long count_entries(Random pattern, const RandomMatrix *shape)
{
    long count = 0, places = (long)shape->rows * shape->cols;
    if (shape->density >= 1.0)
        return places;
    for (long k = 0; k < places; k++)
        count += is_present(&pattern, shape->density);
    return count;
}

Error random_matrix(Random *random, const RandomMatrix *shape, Sparse *a)
{
    Random pattern = {random_bits(random)};
    sparse_free(a);
    Error error = sparse_init(a, shape->rows, shape->cols, count_entries(pattern, shape));
    if (error)
        return error;
    for (int j = 0, k = 0; j < shape->cols; j++) {
        for (int i = 0; i < shape->rows; i++)
            if (is_present(&pattern, shape->density)) {
                a->index[k] = i;
                a->value[k++] = random_between(random, shape->lo, shape->lo + 1.0);
            }
        a->start[j + 1] = k;
    }
    return ERROR_NONE;
}
