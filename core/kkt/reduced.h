/* The matrix that is factored in place of K. The columns S whose part of Q is diagonal can be eliminated
 * beforehand, or condensed; with the rest, B, and H = Q + diag(p), that leaves
 *
 *     [ H_B   A_B'                        ]
 *     [ A_B   -diag(d) - A_S H_S^-1 A_S'  ].
 *
 * With S empty this is the augmented system, and with B empty the normal equations. */
#ifndef CQP_CORE_KKT_REDUCED_H
#define CQP_CORE_KKT_REDUCED_H

#include "core/kkt/products.h"
#include "linalg/system/deadline.h"

/* {0} may be freed. */
typedef struct {
    const Sparse *a, *q;
    const Deadline *deadline;
    Index kept;         /* the size of B; its columns come first, in their own order, then the rows */
    Index *place;       /* [n] of each column in B, or -1 */
    Sparse upper;       /* upper triangle; each column ends with its diagonal entry */
    double products;    /* multiplications that one assembly takes */
    double *q_diagonal; /* [n] */
    double *inverse;    /* [n] H_S^-1 as last assembled; 0 on B and on dropped columns */

    /* A_S by rows: row i has the entries row_start[i] .. row_start[i+1]-1, given by their column and
     * their position in A. */
    Nonzero *row_start;
    Index *row_column;
    Nonzero *row_entry;
    Nonzero *first_product; /* [m] where the entries of A_S A_S' begin in each row's column of `upper` */
    Nonzero *cursor;        /* [m] for reduced_refresh */

    /* reduced_allocate sets the rest. */
    const Products *layout;
    Index *kept_column; /* [kept] */
    double *scaled;     /* [n] H_S^-1 v */
    Team *team;
    int members;  /* that share the assembly */
    double *work; /* [members * m] zero between calls */
    Index *batch; /* the first row of each batch of the assembly, and then m */
    Index batches;
    Arena arena;
} Reduced;

/* Whether column j may be condensed. q may be NULL, here and below. */
bool reduced_is_separable(const Sparse *q, Index j);

/* Condenses the separable columns with at most `longest` entries in A: none if that is negative. This
 * makes the pattern alone, and ends in ERROR_TOO_LARGE beyond `most_entries`. */
Error reduced_init(Reduced *reduced, const Sparse *a, const Sparse *q, Index longest, double most_entries,
                   const Deadline *deadline);
void reduced_free(Reduced *reduced);

/* Gives the first values. `layout` is read from the first assembly on. */
Error reduced_allocate(Reduced *reduced, const Products *layout, Team *team);

/* Takes the values of A and Q anew. */
void reduced_refresh(Reduced *reduced);

static inline double reduced_diagonal(const Reduced *reduced, Index k)
{
    return reduced->upper.value[reduced->upper.start[k + 1] - 1];
}

/* Sets the values of `upper` that depend on p and d. A condensed pivot counts as no smaller in size than
 * `least`. */
Error reduced_assemble(Reduced *reduced, const double *p, const double *d, double least);

/* Maps a right side v of K to one, r, of the reduced matrix; and its solution back to that of K. */
void reduced_restrict(const Reduced *reduced, const double *v, double *r);
void reduced_expand(const Reduced *reduced, const double *r, double *v);

#endif
