/* Numbers as text, whatever the locale. */
#ifndef CQP_IO_STREAM_NUMBER_H
#define CQP_IO_STREAM_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum {
    NUMBER_SIZE = 32
};

/* Reads all of text[length], correctly rounded: a sign, digits with or without a point, and an E or D
 * exponent; C99 hexadecimal; or a signed Inf or Infinity in any case. False for anything else, NaN included.
 */
bool number_parse(const char *text, size_t length, double *value);

/* Writes a short text that reads back to the same double, and returns its length. */
int number_format(double value, char text[NUMBER_SIZE]);

#endif
