/* Branch and cut: see docs/integer.md. The search makes no claim of its own about a point: it offers each to
 * its host, and takes the objective that the host has verified. */
#ifndef CQP_CORE_SEARCH_SEARCH_H
#define CQP_CORE_SEARCH_SEARCH_H

#include "core/model/observer.h"
#include "core/model/settings.h"
#include "core/search/relax/relaxation.h"
#include "linalg/system/resources.h"

typedef struct Worker Worker;

/* Judges a point whose integer columns are whole. It returns the objective of the solution that it has made
 * of that; INFINITY if there is none; or -INFINITY if that lies on a ray of descent, which it need only look
 * for if `may_descend`. One thread at a time calls it. */
typedef double Judge(void *context, const double *x, bool may_descend);

/* For tests: a known optimum, which no step may lose. The cutoff then stays above its objective. */
typedef struct {
    const double *x; /* [n]; NaN where a value is unknown */
    double objective;
    const char *fault; /* the first step that has lost the last optimum, or NULL */
    bool is_lost;      /* presolve has removed this one, and no other was found within the limits */
} Witness;

typedef struct {
    const Mip *mip;
    const Settings *settings;
    const Observer *observer; /* may be NULL */
    Resources resources;
    ContinuousSolver solver;
    Judge *judge;         /* its context is the solver's; may be NULL, to take each point as it is */
    bool is_exact;        /* else it is a heuristic, which closes the nodes that are in doubt */
    double offset, floor; /* the gap is a fraction of  |objective - offset| + floor */
    double objective;     /* to beat; INFINITY for none */
    const double *start;  /* [n] values to hold for a first solution, NaN where there is none; may be NULL */
    long node_limit;
    Limits limits;       /* but for the cutoff */
    bool stops_at_first; /* solution */

    Worker *parent;   /* for a search within another, which starts with its history; else NULL */
    Witness *witness; /* may be NULL */
} SearchRequest;

/* ENDING_CONVERGED: the gap is closed, or nothing beats the request's objective. ENDING_STALLED: the tree is
 * done, but some leaf could not be decided. */
typedef struct {
    Ending ending;
    Error error;
    double objective, bound;
    double *x; /* [n] from malloc; NULL unless it has beaten the request's objective */
    long nodes, iterations;
    double work;
} SearchResult;

SearchResult search_run(const SearchRequest *request);

#endif
