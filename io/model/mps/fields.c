#include "io/model/mps/fields.h"

#include "io/stream/text.h"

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

void fields_split_free(const Line *line, const Declared *declared, Fields *fields)
{
    const char *at = line->text;
    for (fields->count = 0; fields->count <= MAX_FIELDS; fields->count++) {
        while (text_is_blank(*at))
            at++;
        const char *start = at;
        while ((unsigned char)*at > ' ' || (*at && !text_is_blank(*at)))
            at++;
        Field field = {start, (int)(at - start)};
        if (at == start || (*start == '$' && fields->count >= 2 && begins_comment(field, declared)))
            return;
        fields->field[fields->count] = field;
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
