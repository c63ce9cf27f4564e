/* The outline of an MPS file: its headers, their order, its comments and its end. */
#ifndef CQP_IO_MODEL_MPS_OUTLINE_H
#define CQP_IO_MODEL_MPS_OUTLINE_H

#include "io/model/mps/draft.h"

/* One way to split the lines into fields. */
typedef struct {
    bool fixed;
    bool inner_spaces_separate; /* a no-break space inside a word; otherwise it is part of the name */
} Layout;

/* Reads all lines in one layout, and finishes the draft. For ERROR_INPUT, draft->remarks.error says why,
 * unless `lines` has reported it. */
Error mps_read_lines(Lines *lines, Layout layout, Draft *draft);

#endif
