/* Tells from its first bytes how a file is encoded, and turns UTF-16 into UTF-8. */
#ifndef CQP_IO_STREAM_ENCODING_H
#define CQP_IO_STREAM_ENCODING_H

#include <stdbool.h>
#include <stddef.h>

enum {
    ENCODING_SAMPLE = 16 /* this many bytes tell the encoding */
};

typedef enum {
    ENCODING_BYTES, /* ASCII, UTF-8 or a code page: taken as it is */
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
} Encoding;

/* If the file is no text that cqp reads: what it is, and what to do about it. Otherwise NULL. */
const char *encoding_foreign_format(const char *sample, size_t length);

Encoding encoding_detect(const char *sample, size_t length);

/* Converts the whole characters in bytes[*length], and moves the up to three bytes left over to the front,
 * with their count in *length. `text` needs room for 3/2 of the bytes. Returns the length of the text. */
size_t encoding_convert(Encoding encoding, char *bytes, size_t *length, char *text);

#endif
