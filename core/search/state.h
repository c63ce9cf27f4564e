/* A search and its workers, for core/search alone.
 *
 * Each worker has a clock that counts its work, and touches what they share only when its clock is the
 * earliest (Olszewski, Ansel and Amarasinghe, 2009). So the order of events does not depend on the machine.
 */
#ifndef CQP_CORE_SEARCH_STATE_H
#define CQP_CORE_SEARCH_STATE_H

#include "core/search/domain/implications.h"
#include "core/search/legacy.h"
#include "core/search/queue.h"
#include "core/search/relax/lp.h"
#include "core/search/search.h"
#include "core/search/tuning.h"
#include "linalg/random.h"

#include <stdatomic.h>

/* Points beyond the cutoff are of no interest. A node is not worth solving from `enough` on, which the gap
 * may put lower. */
typedef struct {
    double objective, cutoff, enough;
} Incumbent;

typedef struct {
    const char *source;
    double objective;
} Finding;

enum {
    MAX_FINDINGS = 16
};

/* The table of the log. Only the first worker writes it. */
typedef struct {
    double began;     /* by the wall clock */
    double next_work; /* of the next row that no solution brings */
    bool has_heading;
    Finding findings[MAX_FINDINGS];
    int finding_count;
} Progress;

typedef struct {
    const SearchRequest *request;
    int depth; /* of searches around this one */

    /* The problem since the last presolve. Nothing here changes while the tree is searched. */
    Presolve **stages;
    size_t stage_count, stage_room;
    int restarts, probings, fresh_starts;
    double root_lower, root_work; /* as the tree began */
    bool has_finished_cuts;
    double first_objective; /* of the relaxation, before any cut */
    Mip mip;
    Sparse transpose;
    Row *rows;
    Index *locks; /* [2n] the rows that a rise of each signed column can break */
    Implications implications;
    double step;                    /* of the objective, from its constant; 0 if it has none */
    double *root_slope, *root_ends; /* the proof of root_bound, and the bounds [2n] that it had */
    double root_bound;
    Arena arena; /* of this stage */

    /* What the workers share. */
    Legacy legacy;
    Incumbent incumbent;
    double *best, *scratch; /* [n] of the request; `best` is NULL until there is one */
    long solutions;
    double lower;   /* the best bound so far */
    double dropped; /* the least bound of the nodes that were given up below the cutoff */
    double *global; /* [2n] bounds */
    long global_version;
    Queue queue;
    long nodes, granted, iterations;
    double work; /* of all but the present workers */
    Worker **workers;
    int worker_count;
    bool is_over, wants_restart;
    Ending ending;
    Error error;
    Progress progress;
} Search;

/* A fractional column. */
typedef struct {
    Index column;
    double value;
} Candidate;

typedef struct {
    Index s;
    History added;
} Observation;

typedef struct {
    Observation *item;
    size_t count, room;
} Observations;

typedef struct {
    double work;
    long runs, successes;
} Effort;

/* A child that waits within a plunge. */
typedef struct {
    Child child;
    Index depth; /* of the domain at its parent */
    Index slot;  /* of the relaxation there */
    bool has_slot;
} Frame;

struct Worker {
    _Atomic double clock;
    char apart[64];
    Search *search;
    Domain domain;
    Relaxation *relaxation;
    Random random;
    double work;   /* beside that of those two */
    double origin; /* the work at which its clock was zero */
    Error error;
    int number;

    /* As of its last turn. */
    Incumbent incumbent;
    double lower, *guide;
    long solutions, global_version, global_changes;
    double applied_cutoff; /* to the root's reduced costs */
    long node_allowance, iteration_allowance;
    bool has_guide, is_short_of_memory;
    /* For the others to read and write, in their turns. */
    double busy_bound; /* of its plunge; INFINITY between two */
    Observations inbox;

    /* For its next turn. */
    Observations outbox;
    Queue queue;
    double dropped;
    long nodes, reported_iterations;

    /* The node under way. */
    double bound;
    Candidate *candidates;
    Index candidate_count;
    bool has_objective, is_unbounded;
    Bound forced; /* a branching where no column is fractional; its s is -1 if there is none */
    Frame *frames;
    size_t frame_count, frame_room;

    History *history, total; /* [2n], and their sum */
    long all_nodes, node_iterations, plunges, analyses;
    double probe_work;
    Effort efforts[2]; /* of roundings and dives, and of searches within this one */
    double freedom[2]; /* of RENS and RINS, as a logarithm */
    long dives;

    double *point;  /* [n] scratch */
    Ranked *ranked; /* [n] scratch */
    Arena arena;
};

static inline double worker_work(const Worker *worker)
{
    return worker->work + worker->domain.work + (worker->relaxation ? worker->relaxation->work : 0.0);
}

static inline Error worker_error(const Worker *worker)
{
    return worker->error           ? worker->error
           : worker->domain.failed ? ERROR_MEMORY
           : worker->relaxation    ? worker->relaxation->error
                                   : ERROR_NONE;
}

/* worker.c */

/* With the search's bounds; NULL if memory runs out. It has no relaxation yet. */
Worker *worker_new(Search *search, int number);
void worker_free(Worker *worker); /* leaves its counts and its error with the search; accepts NULL */

/* Shows its clock, and returns whether it is within all limits. */
bool worker_may_go_on(Worker *worker);

/* What is left of those, for a solve. */
Limits worker_limits(const Worker *worker);

/* Between these two it may use what the workers share. */
void worker_take_turn(Worker *worker);
void worker_end_turn(Worker *worker);

/* incumbent.c */

/* Offers a point that meets the rows, with integer columns that are nearly whole. True if it is the new best.
 */
bool worker_offer(Worker *worker, const double *x, const char *source);

/* The same, while there is no worker. */
void search_offer(Search *search, const double *x, const char *source);

/* Sets the cutoffs for the present objective and problem. */
void search_set_cutoffs(Search *search);

/* In its turn, a worker takes the best solution. */
void worker_follow_incumbent(Worker *worker);

/* The least objective that is possible from a bound on. */
double search_round_bound(const Search *search, double bound);

/* Ends a search that has no node left. */
void search_close(Search *search);

void search_stop(Search *search, Ending ending, Error error);

/* node.c */

typedef enum {
    NODE_CLOSED,
    NODE_OPEN, /* with candidates, or a forced branching */
    NODE_STOPPED,
} NodeState;

/* Propagates and solves the worker's domain, from worker->bound on. With a source, it is a heuristic's node:
 * what is in doubt is closed, and it stops at `limits`. */
NodeState node_solve(Worker *worker, const char *source, Limits limits);

/* Propagates, and learns from a failure. */
bool node_propagate(Worker *worker);

/* Learns from the relaxation's proof that the node is infeasible, or beyond the cutoff. */
void node_learn(Worker *worker, Ending ending);

/* Gives up a node for its bound. */
void node_drop(Worker *worker, double bound);

/* Tightens the integer columns by a proof of this bound, which was for the bounds ends[2n]. */
void node_fix_by_reduced_costs(Worker *worker, const double *slope, const double *ends, double bound);

/* branching.c */

typedef enum {
    CHOICE_BRANCH,
    CHOICE_AGAIN, /* the node has a new bound, and must be solved again */
} Choice;

/* Chooses two children of an open node, the one to visit first last. `slot` is free, and *has_slot tells
 * whether it holds the node afterwards. */
Choice branching_choose(Worker *worker, Index slot, bool *has_slot, Child children[2]);

/* The expected rise of the objective, if signed column s must rise so far. */
double pseudocost(const Worker *worker, Index s, double distance);

/* Notes a child that was solved, or closed, with so many changes of bounds. */
void branching_observe(Worker *worker, const Child *child, bool is_closed, Index inferences);
void history_add(Worker *worker, Observation observation);

/* plunge.c: leaves the nodes that stay open in worker->queue. */
void plunge(Worker *worker, const Node *node);

/* root.c and tree.c */

/* Both leave the search over, or wanting a restart; or the first, with its worker ready for the second. */
Worker *root_solve(Search *search);
void tree_search(Search *search, Worker *first);

/* progress.c */
void progress_note_finding(Search *search, const char *source);
void progress_report(Search *search, double work, bool is_due);

/* witness.c: each does nothing without a witness. `step` says what has led here. */
void witness_check_node(Worker *worker, bool is_closed, const char *step);
void witness_check_clause(Worker *worker, Index count);
void witness_check_cuts(Search *search, const Cuts *cuts);
void witness_check_problem(Search *search, bool is_infeasible, const char *step);

#endif
