/* Files that live in memory, and models compared. Nothing here needs Check, so the fuzzers use it too. */
#ifndef CQP_TESTS_SUPPORT_FILES_H
#define CQP_TESTS_SUPPORT_FILES_H

#include "io/model/model.h"
#include "io/stream/diagnostics.h"

#include <stdbool.h>

typedef struct {
    int descriptor;
    char path[32];
} MemoryFile;

/* Both end the process on failure. */
MemoryFile memory_file(const void *bytes, size_t size);
void memory_file_close(MemoryFile *file);

/* All that a reader reported, as "LINE: text" lines. */
typedef struct {
    char text[4096];
    int errors, warnings;
} Said;

Diagnostics said_diagnostics(Said *said);

Error model_of_text(const char *text, bool relax_integrality, Said *said, Model *model);

/* Whether names, sense and every number are the same. */
bool models_equal(const Model *a, const Model *b);

/* Whether the model reads back as it was written to a path with this suffix; true also if the writer refuses
 * it. */
bool model_round_trips_as(const Model *model, const char *suffix);

/* The same in every format. */
bool model_round_trips(const Model *model);

#endif
