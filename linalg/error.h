/* Why a call failed. A model that is infeasible, or not solved, is an outcome and no error. */
#ifndef CQP_LINALG_ERROR_H
#define CQP_LINALG_ERROR_H

typedef enum {
    ERROR_NONE = 0,
    ERROR_MEMORY,    /* an allocation failed */
    ERROR_NO_ROOM,   /* a factor does not fit in memory */
    ERROR_TOO_LARGE, /* a size does not fit its index type */
    ERROR_PIVOT,     /* a factorization broke down */
    ERROR_STOPPED,   /* the deadline passed, or a signal arrived */
    ERROR_INPUT,     /* a file could not be read, or is malformed */
    ERROR_OUTPUT,    /* a file could not be written in full */
} Error;

const char *error_text(Error error);

#endif
