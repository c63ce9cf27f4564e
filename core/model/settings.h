/* What a user can ask of a solve. */
#ifndef CQP_CORE_MODEL_SETTINGS_H
#define CQP_CORE_MODEL_SETTINGS_H

#include <stdbool.h>

typedef enum {
    REGULARIZATION_DECREASING,
    REGULARIZATION_FIXED,
    REGULARIZATION_PUBLISHED, /* Friedlander and Orban's, with their slack form, start and steps */
} Regularization;

/* The residual trajectories of Gould, Orban and Robinson, section 5.4. */
typedef enum {
    TRAJECTORY_LINEAR,
    TRAJECTORY_QUADRATIC, /* also called Puiseux */
    TRAJECTORY_MIXED,
    TRAJECTORY_PSSZ_LINEAR, /* Potra, Stoer, Sun and Zhao */
    TRAJECTORY_PSSZ_QUADRATIC,
    TRAJECTORY_PSSZ_SWITCH, /* from the first of those to the second at mu = 1e-4 */
    TRAJECTORY_PSSZ_QUARTIC,
} Trajectory;

typedef enum {
    START_RULE_MEHROTRA,
    START_RULE_FAR,
    START_RULE_AFFINE, /* Hungerlaender's (3.25) */
    START_RULE_CLOSE,  /* Mehrotra's with less room, for a method that has a corrector */
} StartRule;

typedef enum {
    STEP_RULE_MEHROTRA,
    STEP_RULE_MERIT, /* Hungerlaender's (3.24) */
} StepRule;

/* What stands in for Q in the factors of Gould and Toint's methods. */
typedef enum {
    PRECONDITIONER_AUTO,
    PRECONDITIONER_FULL,
    PRECONDITIONER_BAND,
    PRECONDITIONER_DIAGONAL,
    PRECONDITIONER_IDENTITY,
} PreconditionerKind;

/* What their trust-region step does at the boundary. */
typedef enum {
    SUBPROBLEM_GLTR,
    SUBPROBLEM_STEIHAUG_TOINT,
} SubproblemSolver;

typedef enum {
    KKT_AUTO,
    KKT_AUGMENTED,
    KKT_NORMAL,
    KKT_UNREDUCED, /* for the steps of an interior-point method; to all else it is KKT_AUTO */
    KKT_EXTENDED,  /* the augmented system, in extended precision where that is affordable */
} KktForm;

enum {
    SETTING_AUTOMATIC = -1,
    MAX_ARC_ORDER = 12,
};

typedef struct {
    const char *method; /* a name from the method table */
    double tol;
    double abs_tol;      /* 0 for none */
    long max_iterations; /* over all attempts; SETTING_AUTOMATIC leaves it to each method */
    bool presolve, scaling;
    KktForm kkt;
    bool crossover, no_crossover; /* with neither, `auto` takes an LP to a vertex where that is cheap */
    bool basis, ranges;           /* they are wanted, so an LP must end at a vertex */

    double gap;      /* between the objective and the bound of a search, relative */
    long node_limit; /* SETTING_AUTOMATIC for none */

    bool nonconvex; /* accept a local solution */
    int starts;     /* keep the best of this many local solutions */
    long seed;      /* of the starts after the first */

    int correctors;                /* pc: Gondzio correctors per iteration, or SETTING_AUTOMATIC */
    Regularization regularization; /* pc, long-step */
    bool authors_code;             /* published: with the start and steps of their code, for `make papers` */
    bool equal_steps;              /* long-step */
    Trajectory trajectory;         /* arc */
    int order;                     /* arc: 1 .. MAX_ARC_ORDER */
    bool search_every_order;       /* arc: else only the top order, beside the safeguard */
    double gamma_upper;            /* arc: each t w stays below this times mu; 0 for no limit */
    int extra_steps;               /* arc: the most that a Puiseux arc takes from an optimal point */
    StartRule start_rule;          /* pc, arc */
    StepRule step_rule;            /* pc */

    PreconditionerKind preconditioner; /* working-set, trust-region */
    SubproblemSolver subproblem;       /* trust-region */
    bool eigensolve_on_demand;         /* newton-affine, newton-barrier: else at each iteration */
} Settings;

Settings settings_default(void);

static inline bool settings_need_vertex(const Settings *settings)
{
    return settings->crossover || settings->basis || settings->ranges;
}

/* Sets the arc options to the paper's variant T1, T2, P2 or P4; false for any other name. */
bool settings_use_variant(Settings *settings, const char *name);

#endif
