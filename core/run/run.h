/* One solve of one model, for those who run methods: open it, attach a prepared problem, give methods tasks,
 * and close it. Any failure is recorded and ends the run, so its steps need no checks between them. */
#ifndef CQP_CORE_RUN_RUN_H
#define CQP_CORE_RUN_RUN_H

#include "core/run/incumbent.h"
#include "core/run/limits.h"
#include "core/run/prepared.h"
#include "core/run/task.h"

/* All that it points at must outlive the run. */
typedef struct {
    const Problem *problem;
    Convexity convexity;
    const Settings *settings; /* its tolerances and its limit hold for every task */
    const Point *start;       /* may be NULL */
    const signed char *basis; /* of the start, or alone; may be NULL */
    const Observer *observer; /* may be NULL */
    Resources resources;
    ArenaStore *store; /* may be NULL */
    Scaling *scaling;  /* may be NULL: see VerifierMemory */
} RunSetup;

/* The best point in the terms of the prepared problem, which a polish can start from. */
typedef struct {
    enum {
        CANDIDATE_NONE,
        CANDIDATE_ESTIMATED, /* the incumbent has not seen it yet */
        CANDIDATE_MEASURED,
    } state;
    double estimate;
    Point point;
} Candidate;

/* What lasts as long as one prepared problem is attached. */
typedef struct {
    Prepared *prepared; /* or NULL */
    Candidate candidate;
    Point start;       /* x is NULL if there is none */
    double *curvature; /* [n] for Reply */
    bool is_too_large; /* to analyse */
    Arena arena;
} Attached;

typedef struct {
    const Table *table;
    bool heading_due;
} TableLog;

struct Run {
    RunSetup setup;
    const Problem *original;
    Incumbent incumbent;
    Limits limits;
    TableLog log;
    Attached attached;
    const char *method; /* of the stage under way */
    int analyses;
    bool seeks_better;  /* than the solution that it has */
    bool doubts_values; /* of that solution */

    Error failure;
    KktSize unfit;              /* of the factor, after ERROR_NO_ROOM */
    double room;                /* that there was for it, in bytes */
    char refusal[MESSAGE_SIZE]; /* empty unless it was refused */
    Point trial;                /* the last point or ray that was carried back */
    double *trial_ray;          /* [n] the last direction that was */
    signed char *basis;         /* [n + m] the last one that was */
    bool has_basis;             /* that the whole model has yet to start from */
    Arena arena;
};

/* It is over at once if the sides of a row or column cross. The run may not move, and must be closed. */
void run_open(Run *run, const RunSetup *setup);

/* Frees the run, and gives its outcome, which the caller frees. */
void run_close(Run *run, Solution *solution);

static inline bool run_is_convex(const Run *run)
{
    return run->setup.convexity != NOT_CONVEX;
}

bool run_is_over(const Run *run);
bool run_is_solved(const Run *run);

/* ERROR_NONE, ERROR_PIVOT and ERROR_STOPPED are no failures. */
void run_fail(Run *run, Error error);

/* If it has failed only because the factor cannot fit, it goes on. False if not. */
bool run_do_without_factor(Run *run);

/* Whether an analysis has shown that the factor of the attached problem would not fit. */
bool run_lacks_room(const Run *run);

/* Whether the verdict holds. An error in it fails the run, and a saddle of an objective that passed for
 * convex refuses it. */
bool run_heed(Run *run, Verdict verdict);

/* Ends the run as `unsupported`. */
void run_refuse(Run *run, const char *why);

/* A run is over once it is solved, unless it is resumed; then until the next solution, or until it is put to
 * rest. */
void run_resume(Run *run);
void run_rest(Run *run);

/* From now on, tasks are for this prepared problem, which must stay as it is until it is detached. `start` is
 * a point of the original problem, or NULL. */
void run_attach(Run *run, Prepared *prepared, const Point *start);
void run_detach(Run *run);

/* With the run's settings, and the start that was attached. */
Task run_task(Run *run);

/* Runs the method, unless the run is over. */
void run_attempt(const Task *task, MethodRun *method);

/* Shows the incumbent a candidate that it has not seen. */
void run_measure_candidate(Run *run);

/* Offers the setup's start as it stands, with the multipliers of its bounds brought up to date. */
void run_offer_start(Run *run);

/* For a method that was still under way: claims a close point once looking harder has cost enough. */
void run_accept_close(Run *run);

/* Claims the best point if it is close, and says so in the message. Not if the run is over. */
void run_last_resort(Run *run);

#endif
