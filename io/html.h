/* A comparison as one page that needs no other file. */
#ifndef CQP_IO_HTML_H
#define CQP_IO_HTML_H

#include "io/changes.h"

/* Fails only with ERROR_MEMORY. */
Error html_write(FILE *stream, const Comparison *comparison, const Criteria *criteria);

#endif
