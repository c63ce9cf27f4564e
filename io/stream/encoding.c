#include "io/stream/encoding.h"

#include "io/stream/codec.h"

#include <stdint.h>
#include <string.h>

enum {
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_BITS = 10,
    FIRST_PAIRED = 0x10000,
    REPLACEMENT = 0xfffd,
    BYTE_ORDER_MARK = 0xfeff,
};

#define SIGNATURE(bytes) bytes, sizeof(bytes) - 1

static const struct {
    const char *bytes;
    size_t length;
    const char *advice;
} FOREIGN_FORMATS[] = {
    {SIGNATURE("\x04\x22\x4d\x18"),
     "the file is compressed with lz4, which cqp does not unpack: run unlz4 first"},
    {SIGNATURE("\x1f\x9d"),
     "the file is packed with compress (.Z), which cqp does not unpack: run gunzip first"},
    {SIGNATURE("PK\x03\x04"),
     "the file is a zip archive or an office document: extract it, or save it as plain text"},
    {SIGNATURE("7z\xbc\xaf"), "the file is a 7-Zip archive: extract it first"},
    {SIGNATURE("Rar!\x1a"), "the file is a RAR archive: extract it first"},
    {SIGNATURE("\xd0\xcf\x11\xe0"), "the file is an office document: save it as plain text"},
    {SIGNATURE("{\\rtf"), "the file is in Rich Text Format: save it as plain text"},
    {SIGNATURE("%PDF-"), "the file is a PDF document, not plain text"},
    {SIGNATURE("MATLAB "), "the file is MATLAB data, not plain text"},
    {SIGNATURE("version https:"),
     "the file is a Git LFS pointer, not the file it stands for: run git lfs pull"},
    {SIGNATURE("\xff\xfe\0\0"), "the file is encoded as UTF-32: save it as UTF-8"},
    {SIGNATURE("\0\0\xfe\xff"), "the file is encoded as UTF-32: save it as UTF-8"},
};

const char *encoding_foreign_format(const char *sample, size_t length)
{
    if (codec_of_bytes((const unsigned char *)sample, length))
        return "the file is compressed twice: unpack it once";
    for (size_t k = 0; k < sizeof FOREIGN_FORMATS / sizeof *FOREIGN_FORMATS; k++)
        if (length >= FOREIGN_FORMATS[k].length &&
            memcmp(sample, FOREIGN_FORMATS[k].bytes, FOREIGN_FORMATS[k].length) == 0)
            return FOREIGN_FORMATS[k].advice;
    return NULL;
}

static uint32_t unit_at(Encoding encoding, const char *bytes)
{
    uint32_t first = (uint8_t)bytes[0], second = (uint8_t)bytes[1];
    return encoding == ENCODING_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static bool is_ascii(uint32_t code)
{
    return code > 0 && code < 0x80;
}

/* Without a mark, UTF-16 shows by the zero byte in each of its first two characters. */
Encoding encoding_detect(const char *sample, size_t length)
{
    for (Encoding encoding = ENCODING_UTF16_LITTLE; encoding <= ENCODING_UTF16_BIG; encoding++) {
        if (length >= 2 && unit_at(encoding, sample) == BYTE_ORDER_MARK)
            return encoding;
        if (length >= 4 && is_ascii(unit_at(encoding, sample)) && is_ascii(unit_at(encoding, sample + 2)))
            return encoding;
    }
    return ENCODING_BYTES;
}

static char *put_utf8(char *text, uint32_t code)
{
    static const uint8_t LEAD[] = {0x00, 0xc0, 0xe0, 0xf0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= FIRST_PAIRED);
    *text++ = (char)(LEAD[following] | code >> (6 * following));
    while (following-- > 0)
        *text++ = (char)(0x80 | (code >> (6 * following) & 0x3f));
    return text;
}

static bool is_surrogate(uint32_t code, uint32_t kind)
{
    return code >> SURROGATE_BITS == kind >> SURROGATE_BITS;
}

size_t encoding_convert(Encoding encoding, char *bytes, size_t *length, char *text)
{
    char *end = text;
    size_t k = 0;
    for (; k + 2 <= *length; k += 2) {
        uint32_t code = unit_at(encoding, bytes + k);
        if (is_surrogate(code, HIGH_SURROGATE)) {
            if (k + 4 > *length)
                break;
            uint32_t low = unit_at(encoding, bytes + k + 2);
            if (is_surrogate(low, LOW_SURROGATE)) {
                code = FIRST_PAIRED + ((code - HIGH_SURROGATE) << SURROGATE_BITS) + (low - LOW_SURROGATE);
                k += 2;
            }
        }
        bool unpaired = is_surrogate(code, HIGH_SURROGATE) || is_surrogate(code, LOW_SURROGATE);
        end = put_utf8(end, unpaired ? REPLACEMENT : code);
    }
    *length -= k;
    memmove(bytes, bytes + k, *length);
    return (size_t)(end - text);
}
