#include "io/stream/codec.h"

#include <stdlib.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    WINDOW = MAX_WBITS + 16, /* zlib's way to ask for a gzip header and checksum */
    MEMORY_LEVEL = 8,        /* its default */
};

static bool begins(const unsigned char *bytes, size_t size)
{
    return size >= 2 && bytes[0] == 0x1f && bytes[1] == 0x8b;
}

static void *open_state(bool packing)
{
    z_stream *stream = calloc(1, sizeof *stream);
    if (stream && (packing ? deflateInit2(stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, WINDOW, MEMORY_LEVEL,
                                          Z_DEFAULT_STRATEGY)
                           : inflateInit2(stream, WINDOW)) == Z_OK)
        return stream;
    free(stream);
    return NULL;
}

static CodecOutcome step(void *state, Flow *flow, CodecAction action)
{
    static const int FLUSH[] = {
        [CODEC_PACK] = Z_NO_FLUSH, [CODEC_FLUSH] = Z_SYNC_FLUSH, [CODEC_FINISH] = Z_FINISH};
    z_stream *stream = state;
    stream->next_in = flow->in;
    stream->avail_in = (unsigned)flow->in_size;
    stream->next_out = flow->out;
    stream->avail_out = (unsigned)flow->out_size;
    int code = action == CODEC_UNPACK ? inflate(stream, Z_NO_FLUSH) : deflate(stream, FLUSH[action]);
    flow_leave(flow, stream->avail_in, stream->avail_out);
    if (code == Z_OK || code == Z_BUF_ERROR)
        return action == CODEC_FLUSH && flow->out_size > 0 ? CODEC_DONE : CODEC_GOES_ON;
    return code == Z_STREAM_END ? CODEC_DONE : code == Z_MEM_ERROR ? CODEC_NO_MEMORY : CODEC_DAMAGED;
}

static void close_state(void *state, bool packing)
{
    (packing ? deflateEnd : inflateEnd)(state);
    free(state);
}

const Codec CODEC_GZIP = {"gzip", ".gz", begins, open_state, step, close_state};
