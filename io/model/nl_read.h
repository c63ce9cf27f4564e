/* AMPL's .nl format, in text or binary. */
#ifndef CQP_IO_MODEL_NL_READ_H
#define CQP_IO_MODEL_NL_READ_H

#include "io/model/read_options.h"
#include "io/model/remarks.h"

/* `path` tells where the files of names lie. */
Error nl_read(const char *path, Lines *lines, const ReadOptions *options, Remarks *remarks, Model *model);

#endif
