#include "io/stream/codec.h"

#include "io/stream/text.h"

#include <string.h>
#include <strings.h>

static const Codec *const CODECS[] = {&CODEC_GZIP, &CODEC_BZIP2, &CODEC_XZ, &CODEC_ZSTD, NULL};

const Codec *codec_of_bytes(const unsigned char *bytes, size_t size)
{
    const Codec *const *codec = CODECS;
    while (*codec && !(*codec)->begins(bytes, size))
        codec++;
    return *codec;
}

const Codec *codec_of_path(const char *path)
{
    const Codec *const *codec = CODECS;
    while (*codec && !text_has_suffix(path, (*codec)->suffix))
        codec++;
    return *codec;
}

bool codec_has_suffix(const char *path, const char *suffix)
{
    const Codec *codec = codec_of_path(path);
    size_t length = strlen(path) - (codec ? strlen(codec->suffix) : 0), size = strlen(suffix);
    return length >= size && strncasecmp(path + length - size, suffix, size) == 0;
}
