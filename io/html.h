/* A comparison as one page that needs no other file. */
#ifndef CQP_IO_HTML_H
#define CQP_IO_HTML_H

#include "io/comparison.h"

/* `shift` is that of the geometric mean of times. Fails only with ERROR_MEMORY. */
Error html_write(FILE *stream, const Comparison *comparison, double shift);

#endif
