/* One model of a batch, in a process of its own. */
#ifndef CQP_CLI_BATCH_JOB_H
#define CQP_CLI_BATCH_JOB_H

#include "cli/batch/catalogue.h"
#include "cli/run.h"

#include <sys/types.h>

enum {
    CHECKSUM_SIZE = 32
};

typedef struct {
    SolverOptions options;
    const char *out_dir; /* may be NULL */
    long memory_limit;   /* bytes; 0 for none */
    bool verbose;
} JobPlan;

typedef struct {
    Outcome outcome;
    char checksum[CHECKSUM_SIZE];
} JobReport;

typedef struct {
    Item *item; /* NULL while there is no process */
    pid_t process;
    int pipe;              /* readable once the process has reported or died */
    double began, overdue; /* on the scale of deadline_clock */
} Job;

/* False, with errno set, if no process can be had. */
bool job_start(Job *job, Item *item, const JobPlan *plan);

/* Ends the process if it still runs. Whatever happened to it becomes a status. */
JobReport job_finish(Job *job, const JobPlan *plan);

/* The size and CRC of a regular file; empty for anything else. */
void job_checksum(const char *path, char checksum[CHECKSUM_SIZE]);

#endif
