/* One solve of one model, for those who run methods: open it, attach a prepared problem, make attempts, and
 * close it. The run holds the incumbent and the limits. What else a method leaves is the result of its
 * attempt.
 */
#ifndef CQP_CORE_RUN_RUN_H
#define CQP_CORE_RUN_RUN_H

#include "core/prepare/units.h"
#include "core/run/counter.h"
#include "core/run/incumbent.h"
#include "core/run/prepared.h"
#include "core/run/ray_refiner.h"
#include "core/run/task.h"

/* All that it points at must outlive the run. */
typedef struct {
    const Problem *problem;
    Convexity convexity;
    const Settings *settings; /* its tolerances and its limit hold for every task */
    const Point *start;       /* may be NULL */
    const Observer *observer; /* may be NULL */
    Resources resources;
    ArenaStore *store; /* may be NULL */
    Scaling *scaling;  /* may be NULL: see units_init */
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
    Point start; /* x is NULL until there is one */
    bool has_start;
    double *curvature; /* [n] for Reply */
    bool is_too_large; /* to analyse */
    Arena arena;
} Attached;

typedef struct {
    const Table *table;
    bool heading_due;
} TableLog;

/* The step under way. */
typedef struct {
    MethodResult result;
    bool is_over; /* by a solution that was accepted, or by an error */
} RunAttempt;

struct Run {
    RunSetup setup;
    const Problem *original;
    Incumbent incumbent;
    Units units; /* {0} until run_units */
    RayRefiner refiner;
    Counter counter;
    TableLog log;
    Attached attached;
    RunAttempt attempt;
    const char *method; /* of the stage under way */
    int analyses;

    Error failure;
    KktSize unfit;              /* of the factor, after ERROR_NO_ROOM */
    double room;                /* that there was for it, in bytes */
    char refusal[MESSAGE_SIZE]; /* empty unless it was refused */
    Point trial;                /* the point or Farkas ray to be checked, on the original model */
    double *trial_ray;          /* [n] the direction to be checked */
    Arena arena;
};

/* It is over at once if the sides of a row or column cross. The run may not move, and must be closed. */
void run_open(Run *run, const RunSetup *setup);

/* Frees the run, and gives its outcome, which the caller frees. */
void run_close(Run *run, Solution *solution);

/* The units of the original model, found at the first call; NULL if that fails the run. */
const Units *run_units(Run *run);

static inline bool run_is_convex(const Run *run)
{
    return run->setup.convexity != NOT_CONVEX;
}

/* Whether no step can follow: it has failed or was refused, has a certificate, or has reached a limit of the
 * user's. A solution does not end it, since a step may take that further. */
bool run_is_over(const Run *run);
bool run_is_solved(const Run *run);

/* Ends the run with this error, unless that is ERROR_NONE or ERROR_STOPPED. */
void run_fail(Run *run, Error error);

/* Ends the run as `unsupported`. */
void run_refuse(Run *run, const char *why);

/* From now on, tasks are for this prepared problem, which must stay as it is until it is detached. `start` is
 * a point of the original problem, or NULL. */
Error run_attach(Run *run, Prepared *prepared, const Point *start);
Error run_set_start(Run *run, const Point *start);
void run_detach(Run *run);

/* A task with the run's settings, and the attached problem and start; or else the original problem. */
Task run_task(Run *run);

/* These two enclose the work of one step. `error` is what that returns; ERROR_PIVOT and ERROR_STOPPED count
 * as none. The iterations of a trial count only if it wins. */
void run_begin_attempt(Run *run, LimitRule rule);
MethodResult run_end_attempt(Run *run, Error error);
bool run_attempt_is_over(const Run *run);

/* As run_check_solution, for a trial point that incumbent_verify has just seen. */
Finding run_take_verdict(Run *run, const Verdict *verdict);

/* Each has the trial point, or ray, checked, and claims what holds. The first keeps a point that fails if it
 * is the best so far. A ray is refined first, unless it is the incumbent's. */
Finding run_check_solution(Run *run);
bool run_check_farkas_ray(Run *run);
bool run_check_descent_ray(Run *run);                        /* it is kept, for the next */
bool run_check_unbounded(Run *run, double *ray, bool least); /* see incumbent_try_unbounded */

/* Shows the incumbent a candidate that it has not seen. */
void run_measure_candidate(Run *run);

static inline void run_forget_candidate(Run *run)
{
    run->attached.candidate.state = CANDIDATE_NONE;
}

/* Checks the setup's start as it stands, with the multipliers of its bounds brought up to date. */
void run_check_start(Run *run);

/* Claims the best point, or ray, if it holds to reduced accuracy. */
void run_settle(Run *run);

#endif
