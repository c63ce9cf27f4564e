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
