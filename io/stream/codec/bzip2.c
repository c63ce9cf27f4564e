#include "io/stream/codec.h"

#include <bzlib.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_SIZE = 9 /* in 100 kB, as the bzip2 program has it */
};

static bool begins(const unsigned char *bytes, size_t size)
{
    return size >= 3 && memcmp(bytes, "BZh", 3) == 0;
}

static void *open_state(bool packing)
{
    bz_stream *stream = calloc(1, sizeof *stream);
    if (stream && (packing ? BZ2_bzCompressInit(stream, BLOCK_SIZE, 0, 0)
                           : BZ2_bzDecompressInit(stream, 0, 0)) == BZ_OK)
        return stream;
    free(stream);
    return NULL;
}

static CodecOutcome step(void *state, Flow *flow, CodecAction action)
{
    static const int FLUSH[] = {[CODEC_PACK] = BZ_RUN, [CODEC_FLUSH] = BZ_FLUSH, [CODEC_FINISH] = BZ_FINISH};
    bz_stream *stream = state;
    stream->next_in = (char *)flow->in;
    stream->avail_in = (unsigned)flow->in_size;
    stream->next_out = (char *)flow->out;
    stream->avail_out = (unsigned)flow->out_size;
    int code = action == CODEC_UNPACK ? BZ2_bzDecompress(stream) : BZ2_bzCompress(stream, FLUSH[action]);
    flow_leave(flow, stream->avail_in, stream->avail_out);
    if (code == BZ_STREAM_END || (action == CODEC_FLUSH && code == BZ_RUN_OK))
        return CODEC_DONE;
    return code >= BZ_OK ? CODEC_GOES_ON : code == BZ_MEM_ERROR ? CODEC_NO_MEMORY : CODEC_DAMAGED;
}

static void close_state(void *state, bool packing)
{
    (packing ? BZ2_bzCompressEnd : BZ2_bzDecompressEnd)(state);
    free(state);
}

const Codec CODEC_BZIP2 = {"bzip2", ".bz2", begins, open_state, step, close_state};
