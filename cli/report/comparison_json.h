/* A comparison as one JSON object, as docs/formats.md describes it. */
#ifndef CQP_CLI_REPORT_COMPARISON_JSON_H
#define CQP_CLI_REPORT_COMPARISON_JSON_H

#include "cli/report/changes.h"

/* `gate` tells whether the threshold is the user's, and `passed` how that went. */
void comparison_write_json(FILE *stream, const Comparison *comparison, const Criteria *criteria, bool gate,
                           bool passed);

#endif
