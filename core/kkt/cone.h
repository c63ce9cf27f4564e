/* Both kinds of ray are vectors v such that v and M v have given signs. The verifier wants that to rounding,
 * entry by entry, so a v that comes near is refined until it holds, or turns out to be no ray. */
#ifndef CQP_CORE_KKT_CONE_H
#define CQP_CORE_KKT_CONE_H

#include "core/verify/verifier.h"
#include "linalg/system/arena.h"
#include "linalg/system/resources.h"

typedef enum {
    SIGNS_NONE = 0,
    SIGNS_POSITIVE = 1,
    SIGNS_NEGATIVE = 2,
    SIGNS_BOTH = 3
} Signs;

/* The cone of the vectors v for which v and M v have the given signs. {0} may be freed. */
typedef struct {
    Sparse matrix;      /* M */
    signed char *signs; /* that each entry of v, then of M v, may have beside zero */
    Dot *product;       /* M v, for the last v */
    Arena arena;
} Cone;

/* Allocates the arrays of a cone whose matrix is set. It allows no sign yet. */
Error cone_init(Cone *cone);
void cone_free(Cone *cone);

static inline bool signs_allow(int signs, double value)
{
    return value == 0.0 || (signs & (value > 0.0 ? SIGNS_POSITIVE : SIGNS_NEGATIVE));
}

/* Certificate refinement: moves v, whose own signs are allowed, towards  |M v| <= RAY_ROUNDING * |M||v|  in
 * the rows with a wrong sign. It may end anywhere, also at zero. */
Error cone_refine(const Cone *cone, Resources resources, double *v);

#endif
