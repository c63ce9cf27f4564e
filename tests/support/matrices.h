/* Dense matrices for tests. These end the test if memory runs out. */
#ifndef CQP_TESTS_SUPPORT_MATRICES_H
#define CQP_TESTS_SUPPORT_MATRICES_H

#include "linalg/dense/dense.h"
#include "linalg/random.h"

Dense matrix_zero(Arena *arena, int rows, int cols);
Dense matrix_random(Arena *arena, Random *random, int rows, int cols); /* standard normal entries */
Dense matrix_copy(Arena *arena, Dense a);

/* op(A) op(B), by the definition. */
Dense matrix_product(Arena *arena, Dense a, DenseOp a_op, Dense b, DenseOp b_op);

/* Copies of one triangle, with zeros in the other. */
Dense matrix_lower(Arena *arena, Dense a);
Dense matrix_upper(Arena *arena, Dense a);

/* The largest difference between two entries; infinite if one is NaN. */
double matrix_distance(Dense a, Dense b);

/* The same, between Q'Q and the identity. */
double matrix_orthogonality_error(Arena *arena, Dense q);

#endif
