/* Random matrices for the families. */
#ifndef CQP_SCRIPTS_GENERATE_RANDOM_MATRIX_H
#define CQP_SCRIPTS_GENERATE_RANDOM_MATRIX_H

#include "linalg/random.h"
#include "linalg/sparse.h"

/* Each entry is there with probability `density`, and is uniform on [lo, lo + 1). */
typedef struct {
    int rows, cols;
    double density, lo;
} RandomMatrix;

/* Frees *a and replaces it. At density 1, `value` is the whole matrix by columns. */
Error random_matrix(Random *random, const RandomMatrix *shape, Sparse *a);

#endif
