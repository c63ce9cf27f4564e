/* The outline of an MPS file: its headers, their order, its comments and its end. */
#ifndef CQP_IO_MPS_OUTLINE_H
#define CQP_IO_MPS_OUTLINE_H

#include "io/mps/draft.h"

/* Reads all lines in one format, and finishes the draft. For ERROR_INPUT, draft->error says why, unless
 * `lines` has reported it. */
Error mps_read_lines(Lines *lines, bool fixed, Draft *draft);

#endif
