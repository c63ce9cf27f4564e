/* How a model file is to be read. */
#ifndef CQP_IO_MODEL_READ_OPTIONS_H
#define CQP_IO_MODEL_READ_OPTIONS_H

#include "io/model/model.h"
#include "linalg/system/deadline.h"
#include "linalg/system/team.h"

#include <stdbool.h>

typedef enum {
    MPS_FORMAT_AUTO,
    MPS_FORMAT_FREE,
    MPS_FORMAT_FIXED,
} MpsFormat;

typedef struct {
    MpsFormat format; /* other kinds of file have only one */
    int sense;        /* +1 or -1 overrides the file; 0 follows it */
    bool relax_integrality;
    const Deadline *deadline; /* may be NULL */
    Team *team;               /* may be NULL */
} ReadOptions;

#endif
