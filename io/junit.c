#include "io/junit.h"

#include "io/output.h"
#include "io/text.h"

Error junit_begin(Junit *junit)
{
    *junit = (Junit){.cases = tmpfile()};
    return junit->cases ? ERROR_NONE : ERROR_OUTPUT;
}

static void put_attribute(FILE *stream, const char *name, const char *text)
{
    fprintf(stream, " %s=\"", name);
    text_write_markup(stream, text);
    fputc('"', stream);
}

void junit_add(Junit *junit, const Result *result, const char *failure)
{
    FILE *stream = junit->cases;
    double seconds = result->outcome.read_seconds + result->outcome.solve_seconds;
    junit->count++;
    junit->failures += failure != NULL;
    junit->seconds += seconds;
    fputs("    <testcase classname=\"cqp\"", stream);
    put_attribute(stream, "name", result->name);
    put_attribute(stream, "file", result->file);
    fprintf(stream, " time=\"%.6f\"%s", seconds, failure ? ">\n      <failure" : "/>\n");
    if (!failure)
        return;
    put_attribute(stream, "type", status_name(result->outcome.status));
    put_attribute(stream, "message", failure);
    fputc('>', stream);
    text_write_markup(stream, result->outcome.message);
    fputs("</failure>\n    </testcase>\n", stream);
}

Error junit_write(Junit *junit, const char *path, long unfinished)
{
    if (unfinished > 0) {
        char why[64];
        snprintf(why, sizeof why, "%ld models were not run", unfinished);
        junit_add(junit, &(Result){"cqp batch", "", .outcome = {.status = STATUS_INTERRUPTED}}, why);
    }
    if (fflush(junit->cases) != 0 || ferror(junit->cases))
        return ERROR_OUTPUT;
    Output *output;
    Error error = output_open(path, &output);
    if (error)
        return error;
    FILE *stream = output_stream(output);
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"cqp\" tests=\"%ld\" failures=\"%ld\" errors=\"0\" time=\"%.6f\">\n",
            junit->count, junit->failures, junit->seconds);
    rewind(junit->cases);
    char buffer[BUFSIZ];
    for (size_t count; (count = fread(buffer, 1, sizeof buffer, junit->cases)) > 0;)
        fwrite(buffer, 1, count, stream);
    fputs("  </testsuite>\n</testsuites>\n", stream);
    return output_conclude(output, ferror(junit->cases) ? ERROR_OUTPUT : ERROR_NONE);
}

void junit_free(Junit *junit)
{
    if (junit->cases)
        fclose(junit->cases);
}
