#include "api/option.h"

#include "io/stream/number.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool complain(Complaint *complaint, const char *format, ...)
{
    if (complaint->text[0])
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint->text, sizeof complaint->text, format, arguments);
    va_end(arguments);
    return false;
}

int option_word_index(const char *words, const char *text)
{
    size_t length = strlen(text);
    for (int index = 0; words; index++) {
        const char *bar = strchr(words, '|');
        if ((bar ? (size_t)(bar - words) : strlen(words)) == length && strncmp(words, text, length) == 0)
            return index;
        words = bar ? bar + 1 : NULL;
    }
    return -1;
}

int option_truth(const char *text)
{
    int word = option_word_index("off|on|false|true|False|True|0|1|0.0|1.0", text);
    return word < 0 ? word : word % 2;
}

static bool store_number(Complaint *complaint, const Option *option, const char *text, void *field)
{
    double value;
    bool whole = option->kind == OPTION_INT || option->kind == OPTION_LONG;
    if (!number_parse(text, strlen(text), &value) || (whole && value != floor(value)))
        return complain(complaint, "%s%s needs %s, not '%s'", complaint_dashes(complaint), option->name,
                        whole ? "a whole number" : "a number", text);
    if (option->kind == OPTION_POSITIVE && !(value > 0.0 && value < INFINITY))
        return complain(complaint, "%s%s must be above zero, not %s", complaint_dashes(complaint),
                        option->name, text);
    if (option->kind != OPTION_POSITIVE && (value < option->min || value > option->max))
        return complain(complaint, "%s%s must be at %s %.15g, not %s", complaint_dashes(complaint),
                        option->name, value < option->min ? "least" : "most",
                        value < option->min ? option->min : option->max, text);
    if (option->kind == OPTION_INT)
        *(int *)field = (int)value;
    else if (option->kind == OPTION_LONG)
        *(long *)field = (long)value;
    else
        *(double *)field = value;
    return true;
}

static bool store_size(Complaint *complaint, const Option *option, const char *text, long *field)
{
    static const char UNITS[] = "KMGT";
    size_t length = strlen(text);
    if (length > 1 && strchr("Bb", text[length - 1]))
        length -= length > 2 && strchr("Ii", text[length - 2]) ? 2 : 1;
    const char *unit = length > 0 && isalpha((unsigned char)text[length - 1])
                           ? strchr(UNITS, toupper((unsigned char)text[length - 1]))
                           : NULL;
    double size = 0.0;
    if ((unit || !text[length]) && number_parse(text, length - (unit != NULL), &size))
        size *= pow(1024.0, unit ? (double)(unit - UNITS + 1) : 2.0);
    if (!(size >= 1.0 && size < 1e18))
        return complain(complaint, "%s%s needs a size such as 500M or 2G, not '%s'",
                        complaint_dashes(complaint), option->name, text);
    *field = (long)size;
    return true;
}

bool option_store(const Option *option, const char *text, void *values, Complaint *complaint)
{
    void *field = (char *)values + option->offset;
    if (option->kind == OPTION_CUSTOM)
        return option->parse(complaint, text, field) ||
               complain(complaint, "%s%s needs %s, not '%s'", complaint_dashes(complaint), option->name,
                        option->value, text);
    if (option->kind == OPTION_SIZE)
        return store_size(complaint, option, text, field);
    if (option->kind == OPTION_FLAG) {
        *(bool *)field = true;
    } else if (option->kind == OPTION_TEXT) {
        if (!text[0])
            return complain(complaint, "%s%s needs %s, and that may not be empty",
                            complaint_dashes(complaint), option->name, option->value);
        *(const char **)field = text;
    } else if (option->kind == OPTION_SWITCH || option->kind == OPTION_CHOICE) {
        int index = option_word_index(option->value, text);
        if (strcmp(option->value, "on|off") == 0 && option_truth(text) >= 0)
            index = !option_truth(text);
        if (index < 0)
            return complain(complaint, "%s%s needs %s, not '%s'", complaint_dashes(complaint), option->name,
                            option->value, text);
        if (option->kind == OPTION_SWITCH)
            *(bool *)field = index == 0;
        else
            *(int *)field = index;
    } else {
        return store_number(complaint, option, text, field);
    }
    return true;
}

double option_number(const Option *option, const void *values)
{
    const void *field = (const char *)values + option->offset;
    switch (option->kind) {
    case OPTION_FLAG:
        return *(const bool *)field;
    case OPTION_SWITCH:
        return !*(const bool *)field;
    case OPTION_INT:
    case OPTION_CHOICE:
        return *(const int *)field;
    case OPTION_LONG:
    case OPTION_SIZE:
        return (double)*(const long *)field;
    case OPTION_REAL:
    case OPTION_POSITIVE:
        return *(const double *)field;
    default:
        return 0.0;
    }
}
