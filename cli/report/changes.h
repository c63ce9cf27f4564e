/* How each model of a run differs from the first run. */
#ifndef CQP_CLI_REPORT_CHANGES_H
#define CQP_CLI_REPORT_CHANGES_H

#include "cli/report/comparison.h"

/* What counts as the cost of a solve. */
typedef enum {
    COST_TIME,
    COST_CPU,
    COST_ITERATIONS,
} CostKind;

#define COST_WORDS "time|cpu|iterations"

typedef struct {
    CostKind by;
    double threshold; /* the ratio of costs above which a model counts as slower */
    double shift;     /* seconds, added to times in means and ratios */
} Criteria;

typedef enum {
    CHANGE_NONE,
    CHANGE_STATUS, /* also to or from missing */
    CHANGE_OBJECTIVE,
    CHANGE_GAP, /* of two searches that a limit has ended */
    CHANGE_SLOWER,
} ChangeKind;

enum {
    CHANGE_TEXT_SIZE = 128
};

typedef struct {
    ChangeKind kind;
    bool worse;
    double ratio; /* of the costs, where both runs solve the model alike; else NaN */
    char text[CHANGE_TEXT_SIZE];
} Change;

/* The cost of a solve, or NaN if the results file lacks that column. */
double changes_cost(const RunEntry *entry, CostKind kind);

Change changes_find(const Comparison *comparison, const Criteria *criteria, int model, int run);

typedef struct {
    int changed, worse;
} ChangeCount;

ChangeCount changes_count(const Comparison *comparison, const Criteria *criteria, int run);

#endif
