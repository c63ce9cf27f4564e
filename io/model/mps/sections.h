/* What the data lines of each section mean, and the model that they add up to. */
#ifndef CQP_IO_MODEL_MPS_SECTIONS_H
#define CQP_IO_MODEL_MPS_SECTIONS_H

#include "io/model/mps/draft.h"

typedef Error SectionLine(Draft *draft, const Fields *fields);

/* matrix.c */
SectionLine mps_row_line, mps_column_line;

/* Picks the objective among the N rows, once all are known. `name` is that of OBJNAME, or NULL. */
Error mps_choose_objective(Draft *draft, const char *name);

/* sides.c */
SectionLine mps_rhs_line, mps_range_line, mps_bound_line;
void mps_row_sides(const DraftRow *row, double *lo, double *up);
void mps_complete_bounds(Draft *draft, int j); /* sets the bounds that the file did not state */

/* discrete.c */
SectionLine mps_marker_line, mps_set_line, mps_indicator_line;

/* square.c */
SectionLine mps_square_line;
Error mps_build_square(Draft *draft); /* hands Q to the builder */

#endif
