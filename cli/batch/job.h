/* One model of a batch, in a process of its own. */
#ifndef CQP_CLI_BATCH_JOB_H
#define CQP_CLI_BATCH_JOB_H

#include "cli/batch/catalogue.h"
#include "cli/run.h"
#include "io/table/results.h"

#include <sys/types.h>

enum {
    CHECKSUM_SIZE = 32
};

typedef struct {
    SolverOptions options;
    const char *out_dir; /* may be NULL */
    bool verbose;
} JobPlan;

typedef struct {
    Outcome outcome;
    Usage usage;
    char checksum[CHECKSUM_SIZE];
    bool reported; /* by the process itself; otherwise there is no checksum */
} JobReport;

typedef struct {
    Item *item;
    pid_t process;
    int pipe;              /* readable once the process has reported or died */
    double began, overdue; /* on the scale of deadline_clock */
} Job;

/* Starts the job after those that run, jobs[running]. False, with errno set, if no process can be had. */
bool job_start(Job *jobs, int running, Item *item, const JobPlan *plan);

/* Tells the process to end at once, without waiting for that. */
void job_abandon(const Job *job);

/* Ends the process if it still runs. Whatever happened to it becomes a status. */
JobReport job_finish(const Job *job, const JobPlan *plan);

/* Whether the plan's folder holds a log of the model, as a run with it leaves one. */
bool job_has_log(const Item *item, const JobPlan *plan);

/* The size and CRC of a regular file; empty for anything else. */
void job_checksum(const char *path, char checksum[CHECKSUM_SIZE]);

#endif
