/* The ten lines of text with which every .nl file begins. */
#ifndef CQP_IO_MODEL_NL_HEADER_H
#define CQP_IO_MODEL_NL_HEADER_H

#include "io/model/nl/scanner.h"

enum {
    NL_MAX_OPTIONS = 9,
    NL_INTEGER_RANGES = 4
};

/* The lines that count each kind of thing. */
enum {
    NL_LINE_OF_SIZES = 2,
    NL_LINE_OF_NONLINEAR = 3,
    NL_LINE_OF_NONLINEAR_COLUMNS = 5,
    NL_LINE_OF_FUNCTIONS = 6,
    NL_LINE_OF_INTEGERS = 7,
    NL_LINE_OF_COEFFICIENTS = 8,
    NL_LINE_OF_DEFINED = 10,
};

/* The columns first .. end - 1. */
typedef struct {
    long first, end;
} NlRange;

typedef struct {
    /* AMPL's own options, which the .sol file must repeat. */
    int option_count;
    long options[NL_MAX_OPTIONS];
    bool has_bound_tolerance;
    double bound_tolerance;

    int columns, rows, objectives, defined; /* each at most BUILDER_MAX_NAMES */
    long coefficients;                      /* of the linear parts of rows and objectives */
    NlRange integers[NL_INTEGER_RANGES];
    bool has_logical_rows, has_complementarity, has_functions;
} NlHeader;

/* Whether a file that begins with this line is in the format. */
bool nl_begins(const Line *line);

/* Starts the scanner on the lines, and leaves it at the first segment. */
NlHeader nl_read_header(NlScanner *scanner, Lines *lines, Remarks *remarks);

#endif
