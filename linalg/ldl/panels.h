/* The layout of a supernodal factor, and the plan for computing it. A supernode is cut into panels of a
 * bounded width; each panel gathers its updates from earlier ones in a fixed order, so the result does not
 * depend on which thread does what. */
#ifndef CQP_LINALG_LDL_PANELS_H
#define CQP_LINALG_LDL_PANELS_H

#include "linalg/ldl/supernodes.h"

typedef struct {
    Index width, height;
    const Index *row;    /* [height] by pivot order; the first `width` are its own columns */
    Offset offset;       /* of its values */
    Index parent;        /* the first panel that it updates, or -1 */
    Nonzero entry_start; /* into Panels.entries, up to that of the next panel */
    Offset update_start; /* likewise into Panels.updates */
} Panel;

/* Rows first .. first + count - 1 of the source are columns of the panel that it updates. */
typedef struct {
    Index source, first, count;
} PanelUpdate;

/* values[source] of K belongs at this place in its panel. */
typedef struct {
    Nonzero source;
    Index place;
} PanelEntry;

/* The panels first .. end - 1. */
typedef struct {
    Index first, end;
} PanelRun;

typedef struct {
    Index count, tallest;
    Panel *panel; /* [count + 1] */
    PanelUpdate *updates;
    PanelEntry *entries;
    PanelRun *runs; /* whole subtrees, then single panels above them: a run waits only for earlier ones */
    Index run_count, subtree_runs;
} Panels;

/* Takes what it keeps from the arena. The supernodes must outlive the panels. */
Error panels_plan(Panels *panels, const Supernodes *supernodes, const Sparse *upper, const Deadline *deadline,
                  Arena *arena);

#endif
