/* The parts of a file in LP format. Each function reads from the present token, and leaves the next. */
#ifndef CQP_IO_MODEL_LP_SECTIONS_H
#define CQP_IO_MODEL_LP_SECTIONS_H

#include "io/model/lp/parser.h"

/* expression.c */
Error lp_read_term(Parser *parser, double sign); /* adds to parser->expression; its signs were taken */
Error lp_read_number_term(Parser *parser, double value); /* the rest of a term whose number was taken */
Error lp_read_further_terms(Parser *parser);             /* those that begin with a sign */
Error lp_read_objective(Parser *parser);

/* rows.c */
Error lp_read_row(Parser *parser);
Error lp_name_rows(Parser *parser); /* names the unlabelled rows, once all labels are known */

/* columns.c */
Error lp_read_bound(Parser *parser);
Error lp_read_column_type(Parser *parser, const Keyword *keyword);
Error lp_complete_bounds(Parser *parser);

/* sets.c */
Error lp_read_sets(Parser *parser); /* to the end of the section */

#endif
