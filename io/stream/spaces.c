#include "io/stream/spaces.h"

#include "io/stream/text.h"

#include <string.h>

enum {
    NO_BREAK_SPACE = 0xa0
};

/* A lone byte A0 after another high byte is more likely half of a character of an East Asian code page. */
int spaces_length(const char *text, size_t at)
{
    uint32_t code;
    int length = text_decode(text + at, &code);
    if (length == 0)
        return (uint8_t)text[at] == NO_BREAK_SPACE && (at == 0 || (uint8_t)text[at - 1] < 0x80);
    bool space = code == NO_BREAK_SPACE || (code >= 0x2000 && code <= 0x200b) || code == 0x202f ||
                 code == 0x205f || code == 0x2060 || code == 0x3000 || code == 0xfeff;
    return space ? length : 0;
}

/* Reads up to seven bytes past the line, which at worst costs a search in vain. */
static bool may_have_high_bytes(const Line *line)
{
    uint64_t all = 0;
    for (size_t at = 0; at < line->length; at += sizeof all) {
        uint64_t word;
        memcpy(&word, line->text + at, sizeof word);
        all |= word;
    }
    return all & UINT64_C(0x8080808080808080);
}

OddSpaces spaces_to_blanks(Line *line, bool inner_too)
{
    OddSpaces found = {0};
    if (line->is_ascii || !may_have_high_bytes(line))
        return found;
    char *text = line->text;
    size_t kept = 0;
    for (size_t at = 0; at < line->length;) {
        size_t end = at, count = 0; /* of the run of odd spaces that starts here */
        for (int length; (length = spaces_length(text, end)) > 0; count++)
            end += length;
        bool inner =
            count > 0 && kept > 0 && !text_is_blank(text[kept - 1]) && text[end] && !text_is_blank(text[end]);
        found.inner |= inner;
        if (count == 0 || (inner && !inner_too)) {
            end = count > 0 ? end : at + text_step(text + at);
            memmove(text + kept, text + at, end - at);
            kept += end - at;
        } else {
            if (!found.replaced)
                text_decode(text + at, &found.replaced);
            memset(text + kept, ' ', count);
            kept += count;
        }
        at = end;
    }
    text[kept] = '\0';
    line->length = kept;
    return found;
}

static int blank_length(const char *text, size_t at)
{
    return text_is_blank(text[at]) ? 1 : spaces_length(text, at);
}

size_t spaces_start(const char *text)
{
    size_t at = 0;
    while (blank_length(text, at) > 0)
        at += blank_length(text, at);
    return at;
}

size_t spaces_end(const char *text, size_t length)
{
    size_t end = 0;
    for (size_t at = 0; at < length;) {
        int blank = blank_length(text, at);
        at += blank > 0 ? blank : text_step(text + at);
        end = blank > 0 ? end : at;
    }
    return end;
}

char *spaces_trim(char *text)
{
    text[spaces_end(text, strlen(text))] = '\0';
    return text + spaces_start(text);
}
