#include "io/stream/codec.h"

#include <lzma.h>
#include <stdlib.h>
#include <string.h>

enum {
    PRESET = 2 /* packs in 17 MB; the default takes 94, which a memory limit may not leave */
};

static bool begins(const unsigned char *bytes, size_t size)
{
    static const unsigned char MAGIC[] = {0xfd, '7', 'z', 'X', 'Z', 0};
    return size >= sizeof MAGIC && memcmp(bytes, MAGIC, sizeof MAGIC) == 0;
}

static void *open_state(bool packing)
{
    lzma_stream *stream = calloc(1, sizeof *stream);
    if (stream && (packing ? lzma_easy_encoder(stream, PRESET, LZMA_CHECK_CRC64)
                           : lzma_stream_decoder(stream, UINT64_MAX, 0)) == LZMA_OK)
        return stream;
    free(stream);
    return NULL;
}

static CodecOutcome step(void *state, Flow *flow, CodecAction action)
{
    static const lzma_action FLUSH[] = {[CODEC_UNPACK] = LZMA_RUN,
                                        [CODEC_PACK] = LZMA_RUN,
                                        [CODEC_FLUSH] = LZMA_SYNC_FLUSH,
                                        [CODEC_FINISH] = LZMA_FINISH};
    lzma_stream *stream = state;
    stream->next_in = flow->in;
    stream->avail_in = flow->in_size;
    stream->next_out = flow->out;
    stream->avail_out = flow->out_size;
    lzma_ret code = lzma_code(stream, FLUSH[action]);
    flow_leave(flow, stream->avail_in, stream->avail_out);
    if (code == LZMA_OK || code == LZMA_BUF_ERROR)
        return CODEC_GOES_ON;
    return code == LZMA_STREAM_END ? CODEC_DONE : code == LZMA_MEM_ERROR ? CODEC_NO_MEMORY : CODEC_DAMAGED;
}

static void close_state(void *state, bool packing)
{
    (void)packing;
    lzma_end(state);
    free(state);
}

const Codec CODEC_XZ = {"xz", ".xz", begins, open_state, step, close_state};
