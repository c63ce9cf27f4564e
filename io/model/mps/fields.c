#include "io/model/mps/fields.h"

#include "io/stream/text.h"

#include <endian.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

/* Where each fixed field starts, and where its text must end; the last runs to the end of the line. */
static const int FIELD_START[MAX_FIELDS] = {1, 4, 14, 24, 39, 49};
static const int FIELD_END[MAX_FIELDS - 1] = {3, 12, 22, 38, 47};

enum {
    FIRST_NUMBER = 3
};

bool field_is(Field field, const char *word)
{
    return strlen(word) == (size_t)field.length && strncasecmp(field.text, word, field.length) == 0;
}

Field field_trimmed(const char *text, size_t length)
{
    for (; length > 0 && text_is_blank(*text); length--)
        text++;
    while (length > 0 && text_is_blank(text[length - 1]))
        length--;
    return (Field){text, (int)length};
}

static bool begins_comment(Field field, const Declared *declared)
{
    return field.length > 0 && field.text[0] == '$' && field_find(declared->rows, field) < 0 &&
           field_find(declared->free_rows, field) < 0 && field_find(declared->columns, field) < 0;
}

/* A bit for each of the first 64 bytes that is a blank or a tab, or lies past `length`. It reads whole words,
 * which the padding of a line allows. */
static inline uint64_t blanks_of(const char *text, size_t length)
{
    typedef char Bytes __attribute__((vector_size(16)));
    const uint64_t gather = UINT64_C(0x0002040810204081), tops = UINT64_C(0x8080808080808080);
    uint64_t blanks = length < 64 ? UINT64_MAX << length : 0, words[2];
    for (size_t at = 0; at < 64 && (at < 32 || at < length); at += sizeof(Bytes)) {
        Bytes bytes;
        memcpy(&bytes, text + at, sizeof bytes);
        bytes = (Bytes)((bytes == ' ') | (bytes == '\t'));
        memcpy(words, &bytes, sizeof words);
        blanks |= ((le64toh(words[0]) & tops) * gather >> 56 | (le64toh(words[1]) & tops) * gather >> 56 << 8)
                  << at;
    }
    return blanks;
}

void fields_split_free(const Line *line, const Declared *declared, Fields *fields)
{
    int start = -1; /* of the field under way */
    fields->count = 0;
    for (int at = 0; at <= (int)line->length; at += 64) {
        uint64_t blanks = blanks_of(line->text + at, line->length - at), before = blanks << 1 | (start < 0);
        for (uint64_t starts = before & ~blanks, ends = blanks & ~before; start >= 0 || starts;
             ends &= ends - 1) {
            if (start < 0) {
                start = at + __builtin_ctzll(starts);
                starts &= starts - 1;
            }
            if (!ends)
                break;
            Field field = {line->text + start, at + __builtin_ctzll(ends) - start};
            if (*field.text == '$' && fields->count >= 2 && begins_comment(field, declared))
                return;
            fields->field[fields->count++] = field;
            if (fields->count > MAX_FIELDS)
                return;
            start = -1;
        }
    }
}

/* The byte at which a column of the line starts, counting bytes or UTF-8 characters. */
static size_t offset_of(const Line *line, size_t column, bool by_characters)
{
    size_t at = by_characters ? 0 : column < line->length ? column : line->length;
    for (; by_characters && column > 0 && at < line->length; column--)
        at += text_step(line->text + at);
    return at;
}

static bool split_at_columns(const Line *line, const Declared *declared, bool by_characters, Fields *fields)
{
    bool second_is_blank = false;
    size_t end = 0;
    fields->count = 0;
    for (int k = 0; k < MAX_FIELDS; k++) {
        size_t start = offset_of(line, FIELD_START[k], by_characters);
        if (start < end)
            break;
        if (field_trimmed(line->text + end, start - end).length > 0)
            return false;
        end = k < MAX_FIELDS - 1 ? offset_of(line, FIELD_END[k], by_characters) : line->length;
        Field rest = field_trimmed(line->text + start, line->length - start);
        if (k == FIRST_NUMBER && !memchr(rest.text, ' ', rest.length))
            end = line->length; /* a last number may have all its digits */
        Field field = field_trimmed(line->text + start, end - start);
        if (k >= 2 && begins_comment(field, declared))
            break;
        if (field.length == 0) {
            second_is_blank |= k == 1;
            continue;
        }
        if (k == FIRST_NUMBER && strcspn(field.text, " ") < (size_t)field.length)
            return false;
        if (second_is_blank)
            fields->field[fields->count++] = (Field){"", 0};
        second_is_blank = false;
        fields->field[fields->count++] = field;
    }
    return true;
}

bool fields_split_fixed(const Line *line, const Declared *declared, Fields *fields)
{
    size_t length = field_trimmed(line->text, line->length).length + strspn(line->text, " \t");
    if (memchr(line->text, '\t', length))
        return false;
    return split_at_columns(line, declared, false, fields) || split_at_columns(line, declared, true, fields);
}
