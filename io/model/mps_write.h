/* Writes a model as MPS, with a QUADOBJ section for a QP, so that mps_read returns the same model. */
#ifndef CQP_IO_MODEL_MPS_WRITE_H
#define CQP_IO_MODEL_MPS_WRITE_H

#include "io/model/model.h"
#include "io/stream/diagnostics.h"

#include <stdio.h>

/* Fails with ERROR_MEMORY, with ERROR_OUTPUT if the stream does, or with ERROR_INPUT, explained to the
 * diagnostics, for a model that MPS cannot hold exactly. */
Error mps_write(FILE *stream, const Model *model, const Diagnostics *diagnostics);

#endif
