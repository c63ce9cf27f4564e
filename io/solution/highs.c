/* HiGHS's default and sparse styles. It writes an underscore for a blank in a name. */
#include "io/solution/reader.h"

#include <limits.h>

typedef struct {
    Block block;
    int place; /* of the next line in its block */
    bool duals;
} Position;

static void read_heading(Reader *reader, Position *position, Field line)
{
    position->duals |= words_begin(line, "# Dual");
    position->block = words_begin(line, "# Columns") ? BLOCK_COLUMNS
                      : words_begin(line, "# Rows")  ? BLOCK_ROWS
                                                     : BLOCK_NONE;
    position->place = 0;
    /* A negative count announces the sparse style, which lists name, value and index of nonzeros. */
    reader->lists_nonzeros |= words_begin(line, "# Columns -");
}

static void read_entry(Reader *reader, Position *position, Field line)
{
    Field value = words_take_last(&line);
    if (position->block == BLOCK_NONE) {
        if (field_is(line, "Objective"))
            reader->file->objective = reader_number(reader, value);
        return;
    }
    int place = position->place++;
    if (reader->lists_nonzeros && position->block == BLOCK_COLUMNS && !position->duals) {
        double index = reader_number(reader, value);
        place = index >= 0.0 && index < INT_MAX ? (int)index : -1;
        value = words_take_last(&line);
    }
    reader_store_entry(reader, position->block, line, place, position->duals ? NULL : &value,
                       position->duals ? &value : NULL);
}

void solution_read_highs(Reader *reader, Field line)
{
    Position position = {.block = BLOCK_NONE};
    reader_replace_blanks(reader, "_");
    if (reader_next(reader, &line))
        reader->file->status = status_named(line.text, line.length);
    while (reader_next(reader, &line) && !words_begin(line, "# Basis"))
        (words_begin(line, "# ") ? read_heading : read_entry)(reader, &position, line);
}
