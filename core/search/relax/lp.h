/* The linear relaxation: the problem's rows and then the cuts, on one lasting simplex object. */
#ifndef CQP_CORE_SEARCH_RELAX_LP_H
#define CQP_CORE_SEARCH_RELAX_LP_H

#include "core/methods/simplex/node.h"
#include "core/prepare/units.h"
#include "core/search/relax/cut.h"
#include "core/search/relax/relaxation.h"

typedef struct {
    Relaxation base;
    const Mip *mip;
    const Deadline *deadline;
    bool is_scaled;
    Simplex *simplex;
    double cost_unit;
    Cuts cuts;

    Index m; /* with the cuts. What follows, up to `arena`, is replaced with them. */
    Row *rows;
    double *activity, *y; /* [m] */
    SimplexState state;   /* scratch */
    Arena arena;

    double *sent;  /* [2n] the bounds that the simplex method has */
    bool *follows; /* [n] whether those follow the domain's; the others are implied */
    double *terms; /* [n] scratch */
    Index longest_column;
    void **slots;
    size_t slot_room;
    Index slot_count;
    Arena lasting;
} Lp;

/* With the problem's rows[m], copies of the cuts, and the domain's bounds. NULL if memory runs out. */
Lp *lp_new(const Mip *mip, const Row *rows, const Cuts *cuts, const Domain *domain, bool is_scaled,
           const Deadline *deadline);

/* Moves the cuts for which gone[] is true to `removed`, and takes over those of `added`. `gone` may be NULL.
 * The basis stays, and all slots are void. */
void lp_exchange_cuts(Lp *lp, const bool *gone, Cuts *removed, Cuts *added);

/* The LP as it stands. */
Error lp_problem(const Lp *lp, Problem *problem);

/* proof.c: sets the relaxation's bound and slope from lp->y, which may be a Farkas ray. False if that has
 * errors which no bound limits. */
bool lp_prove(Lp *lp, const Domain *domain, bool is_ray);

#endif
