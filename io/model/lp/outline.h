/* The outline of a file in LP format: its first comments, its sections and its end. */
#ifndef CQP_IO_MODEL_LP_OUTLINE_H
#define CQP_IO_MODEL_LP_OUTLINE_H

#include "io/model/lp/parser.h"

/* Reads the whole file. *model is set only on success. */
Error lp_read_outline(Parser *parser, Model *model);

#endif
