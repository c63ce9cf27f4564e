/* The names of a .nl model, which stand in STUB.col and STUB.row if they were asked for. */
#ifndef CQP_IO_MODEL_NL_LABELS_H
#define CQP_IO_MODEL_NL_LABELS_H

#include "io/model/nl/header.h"

/* Names the model, and adds its rows and columns. Without those files they are named as AMPL does: _svar[1],
 * _scon[1]. */
Error nl_label(const char *path, const NlHeader *header, const Deadline *deadline, Remarks *remarks,
               Builder *builder);

#endif
