/* Reads MPS and QPS files, as docs/mps.md describes. */
#ifndef CQP_IO_MODEL_MPS_READ_H
#define CQP_IO_MODEL_MPS_READ_H

#include "io/model/model.h"
#include "io/stream/diagnostics.h"
#include "linalg/system/deadline.h"

typedef enum {
    MPS_FORMAT_AUTO,
    MPS_FORMAT_FREE,
    MPS_FORMAT_FIXED,
} MpsFormat;

typedef struct {
    MpsFormat format;
    int sense; /* +1 or -1 overrides the file; 0 follows it */
    bool relax_integrality;
    const Deadline *deadline; /* may be NULL */
} MpsOptions;

/* `path` may be "-". Fails with ERROR_INPUT, which is explained to the diagnostics, ERROR_MEMORY or
 * ERROR_STOPPED, and leaves {0}. Test model->unsupported before using model->problem. */
Error mps_read(const char *path, const MpsOptions *options, const Diagnostics *diagnostics, Model *model);

#endif
