#include "io/stream/json.h"

#include "io/stream/number.h"
#include "io/stream/text.h"

#include <math.h>

void json_put_number(FILE *stream, const char *before, const char *key, double value)
{
    char text[NUMBER_SIZE] = "null";
    if (isfinite(value))
        number_format(value + 0.0, text);
    fprintf(stream, "%s\"%s\": %s", before, key, text);
}

void json_put_string(FILE *stream, const char *before, const char *key, const char *text)
{
    fprintf(stream, "%s\"%s\": ", before, key);
    text_write_json(stream, text);
}
