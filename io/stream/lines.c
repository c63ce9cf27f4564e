#include "io/stream/lines.h"

#include "linalg/system/growth.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The C library's iconv. In a conda environment, <iconv.h> may be GNU libiconv's, which renames these. */
void *iconv_open(const char *to, const char *from);
size_t iconv(void *converter, char **in, size_t *in_size, char **out, size_t *out_size);
int iconv_close(void *converter);

enum {
    CHUNK = 64 << 10,       /* bytes read at a time: within the cache, and worth a call of inflate */
    WIDE_CHUNK = CHUNK / 2, /* bytes of UTF-16 that fit a chunk as UTF-8 */
    WIDE_MARK_SIZE = 2,
    DOS_END_OF_FILE = 0x1a,
};

static const char UTF8_MARK[] = "\xef\xbb\xbf";
static const char BINARY[] =
    "this is binary data, such as an archive or a spreadsheet, or a damaged file: cqp reads plain text";

struct Lines {
    Source *source;
    const Diagnostics *diagnostics;
    char *text; /* text[next .. filled) is not yet handed out, and a NUL follows it */
    size_t next, filled, capacity;
    size_t limit;
    long number;
    Line put_back;
    bool after_return; /* the last line ended in CR, so an LF that follows belongs to it */
    bool exhausted;
    bool is_plain; /* text[next .. filled) has no lone CR, no NUL and no byte above ASCII, but for its last */
    char *wide;    /* UTF-16 that awaits conversion; NULL for any other encoding */
    void *to_utf8; /* open if `wide` is set */
    size_t wide_length;
};

/* Fills text[CHUNK] with at least one character, unless the file has ended. */
static Error read_wide(Lines *lines, char *text, size_t *length)
{
    size_t room = CHUNK;
    for (size_t count = 1; room == CHUNK && count > 0;) {
        Error error = source_read(lines->source, lines->wide + lines->wide_length,
                                  WIDE_CHUNK - lines->wide_length, &count);
        if (error)
            return error;
        char *rest = lines->wide;
        lines->wide_length += count;
        if (iconv(lines->to_utf8, &rest, &lines->wide_length, &text, &room) == (size_t)-1 &&
            (errno != EINVAL || count == 0))
            return diagnostics_refuse(lines->diagnostics, 0, "the UTF-16 text is damaged, or was cut off");
        memmove(lines->wide, rest, lines->wide_length);
    }
    *length = CHUNK - room;
    return ERROR_NONE;
}

static bool is_plain(const char *text, size_t length)
{
    unsigned char odd = 0;
    for (size_t at = 0; at + 1 < length; at++)
        odd |= ((signed char)text[at] <= 0) | ((text[at] == '\r') & (text[at + 1] != '\n'));
    return !odd;
}

/* Moves the unfinished line to the front, and appends up to `room` bytes. */
static Error read_more(Lines *lines, size_t room)
{
    size_t kept = lines->filled - lines->next, count = 0;
    if (!GROW(lines->text, lines->capacity, kept + CHUNK + LINES_PADDING))
        return ERROR_MEMORY;
    char *text = lines->text;
    if (lines->next > 0)
        memmove(text, text + lines->next, kept);
    Error error = lines->wide ? read_wide(lines, text + kept, &count)
                              : source_read(lines->source, text + kept, room, &count);
    lines->is_plain = kept < CHUNK && is_plain(text, kept + count);
    lines->next = 0;
    lines->filled = kept + count;
    lines->exhausted = count == 0;
    memset(text + lines->filled, 0, LINES_PADDING);
    return error;
}

/* A byte order mark selects UTF-16. Any other bytes are taken as they are. */
static Error choose_encoding(Lines *lines)
{
    do {
        Error error = read_more(lines, WIDE_CHUNK / 2);
        if (error)
            return error;
    } while (lines->filled < WIDE_MARK_SIZE && !lines->exhausted);
    if (memcmp(lines->text, "\xff\xfe", WIDE_MARK_SIZE) != 0 &&
        memcmp(lines->text, "\xfe\xff", WIDE_MARK_SIZE) != 0)
        return ERROR_NONE;
    lines->to_utf8 = iconv_open("UTF-8", "UTF-16");
    if ((intptr_t)lines->to_utf8 == -1)
        return errno == ENOMEM
                   ? ERROR_MEMORY
                   : diagnostics_refuse(lines->diagnostics, 0,
                                        "iconv cannot convert UTF-16 here: save the file as UTF-8");
    lines->wide = malloc(WIDE_CHUNK);
    if (!lines->wide) {
        iconv_close(lines->to_utf8);
        return ERROR_MEMORY;
    }
    memcpy(lines->wide, lines->text, lines->filled);
    lines->wide_length = lines->filled;
    lines->filled = 0;
    return read_more(lines, CHUNK);
}

static void close_wide(Lines *lines)
{
    if (lines->wide)
        iconv_close(lines->to_utf8);
    free(lines->wide);
}

Error lines_open(const char *path, const Diagnostics *diagnostics, const Deadline *deadline, Lines **lines)
{
    *lines = calloc(1, sizeof **lines);
    if (!*lines)
        return ERROR_MEMORY;
    (*lines)->diagnostics = diagnostics;
    (*lines)->limit = LINES_MAX_LENGTH;
    Error error = source_open(path, diagnostics, deadline, &(*lines)->source);
    if (!error)
        error = choose_encoding(*lines);
    if (error) {
        lines_close(*lines);
        *lines = NULL;
    }
    return error;
}

Error lines_unpack_beside(Lines *lines, Team *team, TeamJob reader)
{
    return source_unpack_beside(lines->source, team, reader);
}

Error lines_rewind(Lines *lines)
{
    close_wide(lines);
    *lines = (Lines){.source = lines->source,
                     .diagnostics = lines->diagnostics,
                     .text = lines->text,
                     .capacity = lines->capacity,
                     .limit = lines->limit};
    Error error = source_rewind(lines->source);
    return error ? error : choose_encoding(lines);
}

static void skip_line_feed(Lines *lines)
{
    if (lines->after_return && lines->next < lines->filled) {
        lines->next += lines->text[lines->next] == '\n';
        lines->after_return = false;
    }
}

/* Reads on until the line at `next` is whole, and measures it. */
static Error complete_line(Lines *lines, size_t *length)
{
    for (*length = 0;;) {
        skip_line_feed(lines);
        *length += strcspn(lines->text + lines->next + *length, "\n\r");
        if (*length > lines->limit)
            return diagnostics_refuse(lines->diagnostics, lines->number + 1,
                                      "the line is too long: the limit is %zu MiB", lines->limit >> 20);
        if (lines->next + *length < lines->filled || lines->exhausted)
            return ERROR_NONE;
        Error error = read_more(lines, CHUNK);
        if (error)
            return error;
    }
}

/* What lines_next comes to for most lines. */
static bool take_plain_line(Lines *lines, Line *line)
{
    skip_line_feed(lines);
    char *text = lines->text + lines->next;
    char *end = lines->is_plain ? memchr(text, '\n', lines->filled - lines->next) : NULL;
    if (!end || (size_t)(end - text) > lines->limit)
        return false;
    lines->next += end - text + 1;
    end -= end > text && end[-1] == '\r';
    *end = '\0';
    *line = (Line){text, end - text, ++lines->number, .ended = true, .is_ascii = true};
    return true;
}

Error lines_next(Lines *lines, Line *line)
{
    if (lines->put_back.text) {
        *line = lines->put_back;
        lines->put_back.text = NULL;
        return ERROR_NONE;
    }
    if (take_plain_line(lines, line))
        return ERROR_NONE;
    *line = (Line){.number = lines->number};
    size_t length;
    Error error = complete_line(lines, &length);
    if (error || lines->next == lines->filled)
        return error;
    char *text = lines->text + lines->next;
    bool ended = lines->next + length < lines->filled;
    if (ended && text[length] == '\0')
        return diagnostics_refuse(lines->diagnostics, lines->number + 1, "%s", BINARY);
    lines->after_return = text[length] == '\r';
    lines->next += length + ended;
    if (!ended && text[length - 1] == DOS_END_OF_FILE)
        length--;
    text[length] = '\0';
    /* Files that were joined have a mark at the start of each part. */
    size_t mark = memcmp(text, UTF8_MARK, strlen(UTF8_MARK)) == 0 ? strlen(UTF8_MARK) : 0;
    *line = (Line){text + mark, length - mark, ++lines->number, .ended = ended};
    return ERROR_NONE;
}

void lines_put_back(Lines *lines, const Line *line)
{
    lines->put_back = *line;
}

void lines_set_limit(Lines *lines, size_t length)
{
    lines->limit = length;
}

Error lines_take_bytes(Lines *lines, size_t count, const unsigned char **bytes)
{
    *bytes = NULL;
    for (skip_line_feed(lines); lines->filled - lines->next < count; skip_line_feed(lines)) {
        if (lines->exhausted)
            return ERROR_NONE;
        Error error = read_more(lines, CHUNK);
        if (error)
            return error;
    }
    *bytes = (const unsigned char *)lines->text + lines->next;
    lines->next += count;
    return ERROR_NONE;
}

Error lines_check_rest(Lines *lines)
{
    const int chunks = 1024; /* 64 MiB: a fraction of a second */
    bool binary = lines->number == 1 && memchr(lines->text + lines->next, '\0', lines->filled - lines->next);
    Error error = ERROR_NONE;
    for (int k = 0; k < chunks && !error && !lines->exhausted && source_is_compressed(lines->source); k++) {
        lines->next = lines->filled;
        error = read_more(lines, CHUNK);
    }
    return !error && binary ? diagnostics_refuse(lines->diagnostics, 1, "%s", BINARY) : error;
}

void lines_close(Lines *lines)
{
    if (!lines)
        return;
    source_close(lines->source);
    free(lines->text);
    close_wide(lines);
    free(lines);
}
