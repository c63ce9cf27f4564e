#include "io/stream/codec.h"

#include "io/stream/text.h"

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
