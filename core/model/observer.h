/* How progress leaves core/, which never prints. */
#ifndef CQP_CORE_MODEL_OBSERVER_H
#define CQP_CORE_MODEL_OBSERVER_H

#include <stdbool.h>

typedef enum {
    NOTE_WARNING, /* always delivered */
    NOTE_INFO,    /* a line of the log */
    NOTE_DETAIL,  /* a line of the verbose log */
} NoteLevel;

typedef enum {
    CELL_COUNT,     /* a whole number */
    CELL_REAL,      /* printed as %.1E */
    CELL_OBJECTIVE, /* the same, after the model's sense is applied */
} CellKind;

typedef struct {
    const char *title; /* at most 7 characters */
    CellKind kind;
    bool verbose; /* shown only in the verbose log */
} TableColumn;

/* The columns of an iteration table, after the first, which is always "Iter". */
typedef struct {
    const TableColumn *columns;
    int count;
} Table;

typedef struct {
    void *context;
    NoteLevel level; /* later levels are not delivered; with NOTE_WARNING, no table is */
    void (*note)(void *context, NoteLevel level, const char *text); /* one line, without its end */
    void (*heading)(void *context, const Table *table);
    void (*row)(void *context, const Table *table, long iteration, const double *cells); /* NaN: "-" */
    double sense; /* -1 if the model states the negative of the objective, and else 1 */
} Observer;

/* The observer may be NULL. */
bool observer_wants(const Observer *observer, NoteLevel level);
void observer_note(const Observer *observer, NoteLevel level, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
