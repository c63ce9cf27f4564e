#include "io/stream/codec.h"

#include <stdint.h>
#include <zstd.h>
#include <zstd_errors.h>

/* pzstd puts a skippable frame first. */
static bool begins(const unsigned char *bytes, size_t size)
{
    if (size < 4)
        return false;
    uint32_t magic = bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
    return magic == ZSTD_MAGICNUMBER || (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
}

static void *open_state(bool packing)
{
    if (packing) {
        ZSTD_CCtx *packer = ZSTD_createCCtx();
        if (packer)
            ZSTD_CCtx_setParameter(packer, ZSTD_c_checksumFlag, 1);
        return packer;
    }
    ZSTD_DCtx *unpacker = ZSTD_createDCtx();
    if (unpacker) /* for what `zstd --long` writes */
        ZSTD_DCtx_setParameter(unpacker, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return unpacker;
}

static CodecOutcome step(void *state, Flow *flow, CodecAction action)
{
    static const ZSTD_EndDirective FLUSH[] = {
        [CODEC_PACK] = ZSTD_e_continue, [CODEC_FLUSH] = ZSTD_e_flush, [CODEC_FINISH] = ZSTD_e_end};
    ZSTD_inBuffer in = {flow->in, flow->in_size, 0};
    ZSTD_outBuffer out = {flow->out, flow->out_size, 0};
    size_t left = action == CODEC_UNPACK ? ZSTD_decompressStream(state, &out, &in)
                                         : ZSTD_compressStream2(state, &out, &in, FLUSH[action]);
    flow_leave(flow, in.size - in.pos, out.size - out.pos);
    if (ZSTD_isError(left))
        return ZSTD_getErrorCode(left) == ZSTD_error_memory_allocation ? CODEC_NO_MEMORY : CODEC_DAMAGED;
    return left == 0 && action != CODEC_PACK ? CODEC_DONE : CODEC_GOES_ON;
}

static void close_state(void *state, bool packing)
{
    if (packing)
        ZSTD_freeCCtx(state);
    else
        ZSTD_freeDCtx(state);
}

const Codec CODEC_ZSTD = {"zstd", ".zst", begins, open_state, step, close_state};
