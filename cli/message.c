#include "cli/message.h"

#include "cli/signals.h"
#include "io/stream/text.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_SIZE = 2048
};

void message_line(const char *text)
{
    char plain[LINE_SIZE];
    fflush(stdout);
    fprintf(stderr, "%s\n", text_plain(plain, sizeof plain, text));
}

void message_print(const char *format, ...)
{
    char text[LINE_SIZE] = "cqp: ";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + strlen(text), sizeof text - strlen(text), format, arguments);
    va_end(arguments);
    message_line(text);
}

static void report(void *context, DiagnosticKind kind, long number, const char *text)
{
    char line[LINE_SIZE];
    diagnostics_place(line, sizeof line, context, number, kind, text);
    message_line(line);
}

Diagnostics message_diagnostics(const char *path)
{
    return (Diagnostics){(void *)path, report};
}

int message_input_failed(const char *path, Error error)
{
    if (error == ERROR_INPUT)
        return EXIT_USAGE;
    message_print("%s: %s", path, error_text(error));
    return EXIT_FAILURE;
}

int message_output_failed(const char *path, Error error)
{
    if (error == ERROR_OUTPUT && errno == EPIPE)
        return EXIT_SIGNAL + SIGPIPE;
    if (error == ERROR_OUTPUT && errno == EINTR && signals_received())
        return EXIT_SIGNAL + signals_received();
    message_print("cannot write %s: %s", path, error == ERROR_OUTPUT ? strerror(errno) : error_text(error));
    return EXIT_FAILURE;
}

int message_finish_stdout(int code)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return code;
    return message_output_failed("standard output", ERROR_OUTPUT);
}
