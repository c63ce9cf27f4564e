#include "io/model/nl/segments.h"

#include "linalg/system/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Bits of the kind of a suffix. */
enum {
    SUFFIX_OWNER = 3, /* 0 for columns */
    SUFFIX_REAL = 4,
};

/* One part of a function, as it comes. No array takes its size from the header until the file has shown that
 * it holds so many rows. */
typedef struct {
    int function;
    bool is_linear_part;
    long line;
    NlValue value;
} Part;

typedef struct {
    NlScanner *scanner;
    const NlHeader *header;
    NlSegments *segments;
    Part *parts;
    size_t part_count, part_room;
    long coefficients;
} Reading;

/* C and O have the expression of a row or an objective; J and G have its linear part. */
static void read_part(Reading *reading, int key)
{
    NlScanner *scanner = reading->scanner;
    const NlHeader *header = reading->header;
    Part part = {.is_linear_part = key == 'J' || key == 'G', .line = scanner->remarks->line_number};
    part.function = key == 'C' || key == 'J'
                        ? nl_index(scanner, header->rows, "a row")
                        : header->rows + nl_index(scanner, header->objectives, "an objective");
    if (key == 'O')
        reading->segments->maximize = nl_index(scanner, 2, "a sense");
    if (part.is_linear_part) {
        int count = nl_index(scanner, header->columns + 1L, "a count of terms");
        reading->coefficients += count;
        part.value = nl_read_terms(&reading->segments->expressions, count);
    } else {
        part.value = nl_read_expression(&reading->segments->expressions);
    }
    if (reading->part_count == 2UL * (header->rows + header->objectives))
        nl_refuse(scanner, "it has more segments than its rows and objectives can have");
    if (GROW(reading->parts, reading->part_room, reading->part_count + 1))
        reading->parts[reading->part_count++] = part;
    else
        nl_fail(scanner, ERROR_MEMORY);
}

static NlSides read_side_record(NlScanner *scanner)
{
    int kind = nl_key(scanner, false);
    NlSides sides = {-INFINITY, INFINITY};
    if (kind < '0' || kind > '4')
        nl_refuse(scanner, "expected a kind of side, from 0 to 4");
    if (kind == '0' || kind == '2' || kind == '4')
        sides.lo = nl_real(scanner);
    if (kind == '0' || kind == '1')
        sides.up = nl_real(scanner);
    if (kind == '4')
        sides.up = sides.lo;
    if (isnan(sides.lo) || isnan(sides.up))
        nl_refuse(scanner, "a side is no number");
    return sides;
}

static void read_sides(NlScanner *scanner, int count, NlSides **all)
{
    if (*all)
        nl_refuse(scanner, "a segment of sides comes twice");
    size_t room = 0;
    for (int k = 0; k < count && !scanner->error; k++) {
        if (GROW(*all, room, k + 1UL))
            (*all)[k] = read_side_record(scanner);
        else
            nl_fail(scanner, ERROR_MEMORY);
    }
}

static void skip_records(NlScanner *scanner, int count, int integers, bool has_real)
{
    for (int k = 0; k < count && !scanner->error; k++) {
        nl_record(scanner);
        for (int field = 0; field < integers; field++)
            nl_integer(scanner, scanner->encoding.integer_size);
        if (has_real)
            nl_real(scanner);
    }
}

static int read_count(NlScanner *scanner)
{
    return nl_index(scanner, BUILDER_MAX_NAMES + 1L, "a count");
}

/* The suffix "sos" needs no reading: AMPL writes binaries that say the same. */
static void read_suffix(NlScanner *scanner, int columns, NlSegments *segments)
{
    char name[sizeof "sosno" + 1];
    int kind = read_count(scanner), count = read_count(scanner);
    nl_string(scanner, name, sizeof name);
    NlSuffix *suffix = (kind & SUFFIX_OWNER) != 0   ? NULL
                       : strcmp(name, "sosno") == 0 ? &segments->set_numbers
                       : strcmp(name, "ref") == 0   ? &segments->set_weights
                                                    : NULL;
    if (!suffix)
        skip_records(scanner, count, kind & SUFFIX_REAL ? 1 : 2, kind & SUFFIX_REAL);
    for (int k = 0; suffix && k < count && !scanner->error; k++) {
        nl_record(scanner);
        int j = nl_index(scanner, columns, "a column");
        double value = kind & SUFFIX_REAL ? nl_real(scanner)
                                          : (double)nl_integer(scanner, scanner->encoding.integer_size);
        if (!isfinite(value))
            nl_refuse(scanner, "a value of the suffix %s is no finite number", name);
        if (GROW(suffix->entries, suffix->room, suffix->count + 1))
            suffix->entries[suffix->count++] = (NlSuffixEntry){j, value};
        else
            nl_fail(scanner, ERROR_MEMORY);
    }
}

static void read_segment(Reading *reading, int key)
{
    NlScanner *scanner = reading->scanner;
    NlSegments *segments = reading->segments;
    switch (key) {
    case 'C':
    case 'O':
    case 'J':
    case 'G':
        read_part(reading, key);
        break;
    case 'V':
        nl_read_definition(&segments->expressions);
        break;
    case 'r':
        read_sides(scanner, reading->header->rows, &segments->row_sides);
        break;
    case 'b':
        read_sides(scanner, reading->header->columns, &segments->column_sides);
        break;
    case 'S':
        read_suffix(scanner, reading->header->columns, segments);
        break;
    case 'x': /* initial values */
    case 'd':
        skip_records(scanner, read_count(scanner), 1, true);
        break;
    case 'k': /* the lengths of the columns */
    case 'K':
        skip_records(scanner, read_count(scanner), 1, false);
        break;
    default:
        nl_refuse(scanner, "expected the letter of a segment");
    }
}

/* A file may end after any segment, so only its header tells whether it is whole. */
static void gather(Reading *reading)
{
    NlScanner *scanner = reading->scanner;
    const NlHeader *header = reading->header;
    NlSegments *segments = reading->segments;
    bool lacks_bounds = header->columns > 0 && !segments->column_sides;
    scanner->remarks->line_number = 0;
    if (lacks_bounds || (header->rows > 0 && !segments->row_sides))
        nl_refuse(scanner, "it has no segment of %s, and may be truncated",
                  lacks_bounds ? "bounds" : "sides");
    if (reading->coefficients != header->coefficients)
        nl_refuse(scanner, "it holds %ld coefficients where its header has %ld, and may be truncated",
                  reading->coefficients, header->coefficients);
    if (scanner->error)
        return;
    segments->functions = calloc(header->rows + 1UL, sizeof *segments->functions);
    if (!segments->functions) {
        scanner->error = ERROR_MEMORY;
        return;
    }
    int expressions = 0;
    for (const Part *part = reading->parts; part && part < reading->parts + reading->part_count; part++) {
        NlFunction *function = &segments->functions[part->function];
        scanner->remarks->line_number = part->line;
        if (function->has_part[part->is_linear_part])
            nl_refuse(scanner, "a segment of a row or an objective comes twice");
        function->has_part[part->is_linear_part] = true;
        function->parts[part->is_linear_part] = part->value;
        function->line = part->is_linear_part ? function->line : part->line;
        expressions += !part->is_linear_part;
    }
    scanner->remarks->line_number = 0;
    if (expressions < header->rows + header->objectives)
        nl_refuse(scanner, "a row or the objective has no expression, and the file may be truncated");
}

Error nl_read_segments(NlScanner *scanner, const NlHeader *header, NlSegments *segments)
{
    *segments = (NlSegments){.expressions = {.scanner = scanner,
                                             .graph.columns = header->columns,
                                             .defined_count = header->defined}};
    Reading reading = {.scanner = scanner, .header = header, .segments = segments};
    for (int key; (key = nl_key(scanner, true)) != EOF;)
        read_segment(&reading, key);
    gather(&reading);
    free(reading.parts);
    return scanner->error;
}

void nl_segments_free(NlSegments *segments)
{
    nl_expressions_free(&segments->expressions);
    free(segments->functions);
    free(segments->row_sides);
    free(segments->column_sides);
    free(segments->set_numbers.entries);
    free(segments->set_weights.entries);
}
