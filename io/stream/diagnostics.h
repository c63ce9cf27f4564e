/* How readers report on a file, since io/ never prints. */
#ifndef CQP_IO_STREAM_DIAGNOSTICS_H
#define CQP_IO_STREAM_DIAGNOSTICS_H

typedef enum {
    DIAGNOSTIC_WARNING,
    DIAGNOSTIC_ERROR, /* the reason for an ERROR_INPUT; at most one for each reading */
} DiagnosticKind;

typedef struct {
    void *context;
    /* `line` counts from 1, and is 0 where none applies. `text` names no file, and may quote any bytes. */
    void (*report)(void *context, DiagnosticKind kind, long line, const char *text);
} Diagnostics;

/* Accepts NULL diagnostics. */
void diagnostics_report(const Diagnostics *diagnostics, DiagnosticKind kind, long line, const char *format,
                        ...) __attribute__((format(printf, 4, 5)));

#endif
