/* AMPL's .nl format, in text or binary. Only the program links this: see ReadOptions. */
#ifndef CQP_IO_MODEL_NL_READ_H
#define CQP_IO_MODEL_NL_READ_H

#include "io/model/read_options.h"

NlReader nl_read;

#endif
