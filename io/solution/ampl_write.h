/* The .sol file of AMPL's solver protocol. */
#ifndef CQP_IO_SOLUTION_AMPL_WRITE_H
#define CQP_IO_SOLUTION_AMPL_WRITE_H

#include "core/model/solution.h"
#include "io/model/model.h"
#include "io/solution/outcome.h"
#include "io/stream/diagnostics.h"

#include <stdio.h>

/* The file echoes the header of the .nl file at `path`, which is read again. The model and the solution may
 * be empty. ERROR_INPUT is explained to the diagnostics. */
Error ampl_write(FILE *stream, const char *path, const Model *model, const Solution *solution,
                 const Outcome *outcome, const Diagnostics *diagnostics);

#endif
