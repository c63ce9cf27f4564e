#include "io/stream/diagnostics.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    TEXT_SIZE = 1024 /* a sentence or two with a few names; a longer text is cut */
};

void diagnostics_report(const Diagnostics *diagnostics, DiagnosticKind kind, long line, const char *format,
                        ...)
{
    if (!diagnostics || !diagnostics->report)
        return;
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    diagnostics->report(diagnostics->context, kind, line, text);
}

void diagnostics_place(char *line, size_t size, const char *path, long number, DiagnosticKind kind,
                       const char *text)
{
    char place[24] = "";
    if (number > 0)
        snprintf(place, sizeof place, ":%ld", number);
    snprintf(line, size, "%s%s: %s%s", path, place, kind == DIAGNOSTIC_WARNING ? "warning: " : "", text);
}
