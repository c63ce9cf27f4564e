#include "io/model/nl/header.h"

#include "io/stream/text.h"

#include <string.h>

enum {
    LINE_COUNT = 10,
    MOST_FIELDS = 6,
    WITH_BOUND_TOLERANCE = 3, /* as the second option */
    BIG_ENDIAN_ARITHMETIC = 2,
};

/* The first line is like "g3 1 1 0": a letter for text or a kind of binary, and then a count of options. */
bool nl_begins(const Line *line)
{
    const char *text = line->text;
    return line->number == 1 && text[0] && strchr("gbzh", text[0]) && text_is_digit(text[1]) &&
           strchr("0123456789#", text[2 + strspn(text + 2, " \t")]);
}

static void read_options(NlScanner *scanner, NlHeader *header)
{
    header->option_count = nl_index(scanner, NL_MAX_OPTIONS + 1, "a count of options");
    for (int k = 0; k < header->option_count && nl_has_field(scanner); k++)
        header->options[k] = nl_integer(scanner, 0);
    header->has_bound_tolerance = header->options[1] == WITH_BOUND_TOLERANCE;
    if (header->has_bound_tolerance && nl_has_field(scanner))
        header->bound_tolerance = nl_real(scanner);
    scanner->at = NULL;
}

/* Older writers leave out the last counts of a line, and newer ones may add some. */
static void read_counts(NlScanner *scanner, int least, long counts[MOST_FIELDS])
{
    nl_record(scanner);
    for (int k = 0; k < MOST_FIELDS && (k < least || nl_has_field(scanner)); k++)
        counts[k] = nl_integer(scanner, 0);
    scanner->at = NULL;
}

static long total(const long *counts, int from, int end)
{
    long sum = 0;
    for (int k = from; k < end; k++)
        sum += counts[k];
    return sum;
}

static int limited(NlScanner *scanner, long line, long count, const char *what)
{
    scanner->remarks->line_number = line;
    if (count < 0)
        nl_refuse(scanner, "the header counts %ld %s", count, what);
    if (count > BUILDER_MAX_NAMES && !scanner->error)
        scanner->error = remarks_limit(scanner->remarks, ERROR_TOO_LARGE, what, BUILDER_MAX_NAMES);
    return scanner->error ? 0 : (int)count;
}

/* The columns come in four groups: nonlinear in rows and objectives, in rows alone, in objectives alone, and
 * linear. Each ends with its integer ones. */
static void find_integers(NlScanner *scanner, const long *nonlinear, const long *integers, NlHeader *header)
{
    long ends[] = {nonlinear[2], nonlinear[0], nonlinear[1], header->columns};
    long counts[] = {integers[2], integers[3], integers[4], integers[0] + integers[1]};
    scanner->remarks->line_number = NL_LINE_OF_INTEGERS;
    for (int k = 0; k < NL_INTEGER_RANGES; k++) {
        if (counts[k] != 0 && (counts[k] < 0 || counts[k] > ends[k] || ends[k] > header->columns))
            nl_refuse(scanner, "the header counts integer columns that the model does not have");
        else
            header->integers[k] = (NlRange){ends[k] - counts[k], ends[k]};
    }
}

NlHeader nl_read_header(NlScanner *scanner, Lines *lines, Remarks *remarks)
{
    static const int LEAST_FIELDS[LINE_COUNT + 1] = {[2] = 3, 2, 2, 2, 2, 2, 2, 2, 5};
    *scanner = (NlScanner){.lines = lines, .remarks = remarks};
    NlHeader header = {0};
    long counts[LINE_COUNT + 1][MOST_FIELDS] = {0};
    int form = nl_key(scanner, false);
    if (!scanner->error && !nl_begins(&scanner->line))
        scanner->error = remarks_refuse(remarks, "this is not a .nl file");
    read_options(scanner, &header);
    for (int line = NL_LINE_OF_SIZES; line <= LINE_COUNT; line++)
        read_counts(scanner, LEAST_FIELDS[line], counts[line]);

    const long *sizes = counts[NL_LINE_OF_SIZES];
    header.columns = limited(scanner, NL_LINE_OF_SIZES, sizes[0], "columns");
    header.rows = limited(scanner, NL_LINE_OF_SIZES, sizes[1], "rows");
    header.objectives = limited(scanner, NL_LINE_OF_SIZES, sizes[2], "objectives");
    header.defined =
        limited(scanner, NL_LINE_OF_DEFINED, total(counts[NL_LINE_OF_DEFINED], 0, 5), "defined variables");
    header.coefficients = total(counts[NL_LINE_OF_COEFFICIENTS], 0, 2);
    header.has_logical_rows = sizes[5] != 0;
    header.has_complementarity = total(counts[NL_LINE_OF_NONLINEAR], 2, 4) != 0;
    header.has_functions = counts[NL_LINE_OF_FUNCTIONS][1] != 0;
    find_integers(scanner, counts[NL_LINE_OF_NONLINEAR_COLUMNS], counts[NL_LINE_OF_INTEGERS], &header);
    if (form == 'g')
        return header;
    remarks->line_number = 0;
    scanner->encoding = (NlEncoding){.integer_size = form == 'h' ? sizeof(int64_t) : sizeof(int32_t),
                                     .operator_size = form == 'b' ? sizeof(int32_t) : sizeof(int16_t),
                                     .big_endian = counts[NL_LINE_OF_FUNCTIONS][2] == BIG_ENDIAN_ARITHMETIC};
    return header;
}
