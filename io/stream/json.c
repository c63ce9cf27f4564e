#include "io/stream/json.h"

#include "io/stream/number.h"
#include "io/stream/text.h"

#include <math.h>

static void put_value(FILE *stream, double value)
{
    char text[NUMBER_SIZE] = "null";
    if (isfinite(value))
        number_format(value + 0.0, text);
    fputs(text, stream);
}

void json_put_number(FILE *stream, const char *before, const char *key, double value)
{
    fprintf(stream, "%s\"%s\": ", before, key);
    put_value(stream, value);
}

void json_put_pair(FILE *stream, const char *before, const char *key, const double *values)
{
    fprintf(stream, "%s\"%s\": [", before, key);
    put_value(stream, values[0]);
    fputs(", ", stream);
    put_value(stream, values[1]);
    fputc(']', stream);
}

void json_put_string(FILE *stream, const char *before, const char *key, const char *text)
{
    fprintf(stream, "%s\"%s\": ", before, key);
    text_write_json(stream, text);
}
