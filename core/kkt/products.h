/* A and Q, laid out for products that threads share. A vector of the system falls into sections: the blocks
 * of the columns, and then those of the rows. */
#ifndef CQP_CORE_KKT_PRODUCTS_H
#define CQP_CORE_KKT_PRODUCTS_H

#include "linalg/lines.h"
#include "linalg/tally.h"

#include <alloca.h>

typedef struct {
    Lines cols, rows; /* of A */
    Lines q;          /* count is 0 if Q is */
    Index sections;
    Team *team; /* NULL if a pass over all sections is too short to share */
} Products;

/* The entries begin .. end - 1. */
typedef struct {
    Index begin, end;
} Stretch;

/* q may be NULL. Takes its arrays from the arena, whose `failed` tells whether that worked. */
Products products_new(const Sparse *a, const Sparse *q, Team *team, Arena *arena);

/* Takes new values, in the same pattern. */
void products_refresh(Products *products, const Sparse *a, const Sparse *q);

static inline bool section_has_rows(const Products *products, Index section)
{
    return section >= products->cols.block_count;
}

/* The entries of a section, of which there are at most LINE_BLOCK_MOST. */
static inline Stretch section_entries(const Products *products, Index section)
{
    if (!section_has_rows(products, section))
        return (Stretch){products->cols.block[section].begin, products->cols.block[section + 1].begin};
    const LineBlock *block = &products->rows.block[section - products->cols.block_count];
    return (Stretch){products->cols.count + block->begin, products->cols.count + block[1].begin};
}

/* Scratch on the stack for so many of a section's entries, until the calling function returns. Arrays of the
 * greatest size would make a tiny solve touch several more pages, which take a quarter of its time. */
#define SECTION_SCRATCH(stretch) ((double *)alloca(((stretch).end - (stretch).begin + 1) * sizeof(double)))

/* The section's part of  (A'y, Ax)  for v = (x, y), from dot[0] on. */
static inline void section_product(const Products *products, Index section, const double *v, double *dot)
{
    if (section_has_rows(products, section))
        lines_block_product(&products->rows, section - products->cols.block_count, v, dot);
    else
        lines_block_product(&products->cols, section, v + products->cols.count, dot);
}

static inline Tally products_pass(const Products *products, BlockWork *work, void *context)
{
    return tally_blocks(products->team, products->sections, work, context);
}

#endif
