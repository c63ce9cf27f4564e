/* What makes a problem discrete: the types of its columns, its special ordered sets and its indicator rows.
 */
#ifndef CQP_CORE_MODEL_DISCRETE_H
#define CQP_CORE_MODEL_DISCRETE_H

#include "core/model/problem.h"

#include <stddef.h>

/* The bits of a column's type. */
enum {
    COLUMN_INTEGER = 1,
    COLUMN_SEMI = 2 /* it may also be zero, whatever its bounds */
};

typedef struct {
    Index column;
    double weight;
} SetMember;

/* At most `order` members are nonzero, and those are neighbours. */
typedef struct {
    int order; /* 1 or 2 */
    Index first, count;
} OrderedSet;

/* The row need hold only where a binary column has this value. */
typedef struct {
    Index row, column;
    bool value;
} Indicator;

/* {0} is a continuous problem, and may be freed. */
typedef struct {
    unsigned char *type; /* [n], or NULL for zeros */
    OrderedSet *sets;
    SetMember *members; /* of each set in turn, by ascending weight */
    Indicator *indicators;
    Index set_count, member_count, indicator_count;
    size_t set_room, member_room, indicator_room;
} Discrete;

static inline unsigned discrete_type(const Discrete *discrete, Index j)
{
    return discrete->type ? discrete->type[j] : 0;
}

static inline bool discrete_is_present(const Discrete *discrete)
{
    return discrete->type || discrete->set_count > 0 || discrete->indicator_count > 0;
}

static inline bool discrete_is_binary(const Discrete *discrete, const Problem *problem, Index j)
{
    return discrete_type(discrete, j) & COLUMN_INTEGER && problem->col_lo[j] >= 0.0 &&
           problem->col_up[j] <= 1.0;
}

/* Replaces the types by type[n], which may be NULL. */
Error discrete_set_types(Discrete *discrete, Index n, const unsigned char *type);

/* Members join the last set, in any order. discrete_sort_sets then orders them; ties stay as they came. */
Error discrete_add_set(Discrete *discrete, int order);
Error discrete_add_member(Discrete *discrete, Index column, double weight);
Error discrete_sort_sets(Discrete *discrete);

Error discrete_add_indicator(Discrete *discrete, Indicator indicator);

void discrete_free(Discrete *discrete);

/* The first column that a set holds twice, or -1. seen[n] is zero before and after. */
Index discrete_find_repeated_member(const Discrete *discrete, bool *seen);

/* The first indicator whose column is not binary, or NULL. */
const Indicator *discrete_find_odd_indicator(const Discrete *discrete, const Problem *problem);

/* Lists what there is, as in "3 integer columns, 1 indicator row". */
void discrete_describe(const Discrete *discrete, Index n, char *text, size_t size);

/* The discrete parts for a problem with m rows and n columns, where column or row k was origin[k], or is new
 * if that is -1. A set loses the columns that go, and an indicator goes with its row or column. */
Error discrete_reshape(const Discrete *from, const Problem *old, Index m, Index n, const Index *origin,
                       Discrete *to);

/* Widens the bounds of a semicontinuous column to the smallest interval that also holds zero. */
static inline void bounds_admit_zero(double *lo, double *up)
{
    bool empty = *lo > *up;
    *lo = empty ? 0.0 : smaller(*lo, 0.0);
    *up = empty ? 0.0 : larger(*up, 0.0);
}

/* How far a sum may miss its side and still count as meeting it, when that decides a whole number. `size` is
 * that of its terms. It is a tenth of what the verifier lets pass. */
static inline double integer_tolerance(double size)
{
    return 1e-9 * smaller(size, 1e3) + 1e-14 * size;
}

#endif
