// Encodes and decodes the blocks of compressed images.
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/state/images/compression.h"

namespace telegl {

class ThreadPool;

// `texels` are in the format that the blocks decode to, and of any size. `blocks` has a row of bytes for each
// row of blocks that covers them.
void encode_blocks(const ConstImageView& texels, Compression compression, const ImageView& blocks,
                   ThreadPool& threads);
void decode_blocks(const ConstImageView& blocks, Compression compression, const ImageView& texels,
                   ThreadPool& threads);

}  // namespace telegl
