/* JUnit XML for CI dashboards: one test case for each model. */
#ifndef CQP_IO_JUNIT_H
#define CQP_IO_JUNIT_H

#include "io/results.h"

/* The cases wait in a temporary file, since the counts must come first. {0} may be freed. */
typedef struct {
    FILE *cases;
    long count, failures;
    double seconds;
} Junit;

/* After ERROR_OUTPUT, here and below, errno says why. */
Error junit_begin(Junit *junit);

/* `failure` is NULL for a result that is as expected. */
void junit_add(Junit *junit, const Result *result, const char *failure);

/* `unfinished` models have no case; they make one that fails. */
Error junit_write(Junit *junit, const char *path, long unfinished);
void junit_free(Junit *junit);

#endif
