/* Runs the AMPL Solver Library (ASL) on a .nl file, in a child process: ASL keeps global state, exits on an
 * error, trusts what it reads, and cannot be stopped. */
#ifndef CQP_IO_MODEL_NL_CHILD_H
#define CQP_IO_MODEL_NL_CHILD_H

#include "io/model/remarks.h"
#include "io/stream/source.h"

#include <stdio.h>

struct ASL;

/* Runs in the child, once ASL has read the header from `nl`. What it writes to `out` reaches the parent. */
typedef void NlTask(struct ASL *asl, FILE *nl, FILE *out, const void *context);

typedef struct {
    char *bytes; /* from malloc */
    size_t size;
} NlReply;

/* Reads the source from its start. ERROR_INPUT is explained in the remarks, unless the source has done so.
 * On failure *reply is {0}. */
Error nl_run(Source *source, NlTask *task, const void *context, const Deadline *deadline, Remarks *remarks,
             NlReply *reply);

/* Ends a task, and with it the child. */
_Noreturn void nl_refuse(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
