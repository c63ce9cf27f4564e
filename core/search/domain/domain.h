/* The bounds of a node, what they imply, and why: a trail of changes in levels, each opened by a decision.
 * Inequalities and clauses propagate them. Changes at depth 0 hold in the whole tree. */
#ifndef CQP_CORE_SEARCH_DOMAIN_DOMAIN_H
#define CQP_CORE_SEARCH_DOMAIN_DOMAIN_H

#include "core/search/mip.h"
#include "linalg/system/arena.h"

/* weight * v[s], or among the watchers of a signed column, its weight in inequality `s`. */
typedef struct {
    Index s;
    double weight;
} Addend;

/* What propagation keeps of  sum of addends <= side.  It only tells when to look at the addends. */
typedef struct {
    double slack; /* the side less the least finite values */
    double reach; /* with more slack, nothing follows */
    Index open;   /* addends without a least value */
    bool queued;
} Slack;

/* A reason is the number of an inequality, one of these, or  REASON_CLAUSE - the number of a clause. */
enum {
    REASON_NONE = -1,
    REASON_CLAUSE = -2
};

typedef struct {
    Index s, reason;
    Index previous; /* the place of the change of s before, or -1 */
    bool marked;    /* by conflict analysis */
    double value, before;
} Change;

typedef struct {
    Bound decision;
    Index first; /* of its changes */
} Level;

/* One of its bounds holds. The first two are watched. */
typedef struct {
    size_t first;
    Index count;
    long used; /* when it last served, by the count of conflicts */
} Clause;

typedef struct {
    Index clause;
    Bound blocker; /* of the clause; while it holds, the clause is not read */
    double limit;  /* the watched bound fails above this */
} Watch;

typedef struct {
    Watch *watch;
    Index count;
    size_t room;
} Watches;

typedef struct {
    Clause *clause;
    Bound *bounds;
    Index count, lasting; /* the first so many are never deleted */
    Index checked;        /* the later ones are new, and may propagate after a backtrack */
    size_t room, bound_count, bound_room;
    Watches *watches; /* [2n] by the signed column whose rise can make a watched bound fail */
    Index capacity;
    bool has_units;
    double work, tidied_at; /* of propagating them, since the worker had done so much in all */
    long conflicts, deductions;
} Clauses;

typedef struct {
    Index n;
    const bool *integer;
    double *bound;  /* [2n] v[s] >= bound[s] */
    double *global; /* [2n] the same at depth 0 */
    Index *last;    /* [2n] the place of the last change, or -1 */

    Change *trail;
    Index changes, processed;
    Level *levels;
    Index depth;
    size_t trail_room, level_room;

    /* The first inequality is the objective's, and then come the sides of the rows in turn. */
    Index inequalities;
    Nonzero *start, *watcher_start;
    Addend *addends, *watchers;
    double *side, constant;
    double *scale; /* the largest weight of a row: its side may hold rounding of that size, from presolve */
    Slack *slack;
    Index *queue, queue_head, queue_count;
    Clauses clauses;

    bool infeasible;
    Index failure; /* the reason for that */
    long global_changes;

    /* For conflict analysis. */
    Ranked *ranked;
    Bound *learnt;
    double *activity, bump; /* [2n] in conflicts, where the later ones count more */
    double activity_sum;

    double work;
    bool failed; /* memory ran out, and deductions were left out */
    Arena arena;
} Domain;

/* With the problem's rows[m]. bound[2n] may be NULL for the problem's own. Call domain_free also after an
 * error. */
Error domain_init(Domain *domain, const Mip *mip, const Row *rows, const double *bound);
void domain_free(Domain *domain);

/* Only points with at most this objective count from now on. */
void domain_set_cutoff(Domain *domain, double cutoff);

/* The first opens a level. Both may make the domain infeasible. */
void domain_decide(Domain *domain, Bound bound);
void domain_tighten(Domain *domain, Bound bound, Index reason);

/* False if the domain is infeasible. */
bool domain_propagate(Domain *domain);

/* Returns to an earlier depth, which must have been propagated. */
void domain_backtrack(Domain *domain, Index depth);

static inline double domain_lo(const Domain *domain, Index j)
{
    return domain->bound[2 * j];
}

static inline double domain_up(const Domain *domain, Index j)
{
    return 0.0 - domain->bound[2 * j + 1];
}

static inline bool domain_is_fixed(const Domain *domain, Index j)
{
    return domain_lo(domain, j) >= domain_up(domain, j);
}

/* In the whole tree. */
static inline bool domain_is_binary(const Domain *domain, Index j)
{
    return domain->integer[j] && domain->global[2 * j] == 0.0 && domain->global[2 * j + 1] == -1.0;
}

static inline bool domain_holds(const Domain *domain, Bound bound)
{
    return domain->bound[bound.s] >= bound.value;
}

static inline bool domain_excludes(const Domain *domain, Bound bound)
{
    return -domain->bound[bound.s ^ 1] < bound.value;
}

/* Gives the problem these bounds. */
void domain_copy_bounds(const Domain *domain, Problem *problem);

#endif
