/* How a model file is to be read. */
#ifndef CQP_IO_MODEL_READ_OPTIONS_H
#define CQP_IO_MODEL_READ_OPTIONS_H

#include "io/model/model.h"
#include "io/stream/source.h"

#include <stdbool.h>

#define RELAX_ADVICE "--relax-integrality solves the continuous relaxation"

typedef enum {
    MPS_FORMAT_AUTO,
    MPS_FORMAT_FREE,
    MPS_FORMAT_FIXED,
} MpsFormat;

typedef struct ReadOptions ReadOptions;
struct Remarks;

typedef Error NlReader(const char *path, Source *source, const ReadOptions *options, struct Remarks *remarks,
                       Model *model);

struct ReadOptions {
    MpsFormat format; /* other kinds of file have only one */
    int sense;        /* +1 or -1 overrides the file; 0 follows it */
    bool relax_integrality;
    const Deadline *deadline; /* may be NULL */
    NlReader *read_nl;        /* NULL in the library, which starts no process: see nl/child.h */
};

#endif
