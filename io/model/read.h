/* Reads a model in any format, which is told by its content. */
#ifndef CQP_IO_MODEL_READ_H
#define CQP_IO_MODEL_READ_H

#include "io/model/model.h"
#include "io/model/read_options.h"
#include "io/stream/diagnostics.h"

/* `path` may be "-". Fails with ERROR_INPUT, which is explained to the diagnostics, ERROR_MEMORY or
 * ERROR_STOPPED, and leaves {0}. Test model->unsupported before using model->problem. */
Error model_read(const char *path, const ReadOptions *options, const Diagnostics *diagnostics, Model *model);

#endif
