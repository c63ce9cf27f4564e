#include "core/model/observer.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    NOTE_SIZE = 400
};

bool observer_wants(const Observer *observer, NoteLevel level)
{
    return observer && level <= observer->level;
}

void observer_note(const Observer *observer, NoteLevel level, const char *format, ...)
{
    if (!observer_wants(observer, level))
        return;
    char text[NOTE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    observer->note(observer->context, level, text);
}
