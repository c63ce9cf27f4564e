#include "linalg/error.h"

const char *error_text(Error error)
{
    switch (error) {
    case ERROR_NONE:
        return "no error";
    case ERROR_MEMORY:
        return "out of memory";
    case ERROR_NO_ROOM:
        return "out of memory: the factor does not fit";
    case ERROR_TOO_LARGE:
        return "the model is too large: a matrix has more entries than cqp can index";
    case ERROR_PIVOT:
        return "a factorization broke down";
    case ERROR_STOPPED:
        return "stopped by the time limit or on request";
    case ERROR_INPUT:
        return "unreadable input";
    case ERROR_OUTPUT:
        return "an output could not be written";
    }
    return "unknown error";
}
