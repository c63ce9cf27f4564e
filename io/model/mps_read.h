/* Reads MPS and QPS files, as docs/mps.md describes. */
#ifndef CQP_IO_MODEL_MPS_READ_H
#define CQP_IO_MODEL_MPS_READ_H

#include "io/model/model.h"
#include "io/model/read_options.h"
#include "io/model/remarks.h"

/* For ERROR_INPUT, remarks->error says why, unless `lines` has reported it. The caller frees *remarks. */
Error mps_read(Lines *lines, const ReadOptions *options, Remarks *remarks, Model *model);

#endif
