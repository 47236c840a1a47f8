// The codecs for one block of 4x4 texels.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "render-core/state/images/compression.h"

namespace telegl::codecs {

inline constexpr int block_side = 4;

using Texel = std::array<uint8_t, 4>;  // Its bytes as they are stored, and then spare ones.
using Tile = std::array<Texel, size_t{block_side} * block_side>;  // Row after row.

// EXT_texture_compression_s3tc.
Tile decode_s3tc(const std::byte* block, Compression compression);
void encode_s3tc(const Tile& tile, Compression compression, std::byte* block);

// OpenGL 3.3 appendix C.1, for one channel of a byte.
void decode_rgtc(const std::byte* block, bool is_signed, size_t channel, Tile& tile);
void encode_rgtc(const Tile& tile, bool is_signed, size_t channel, std::byte* block);

// OpenGL ES 3.0 appendix C.1. The second is for one channel of two bytes.
Tile decode_etc2(const std::byte* block, Codec codec);
void decode_eac(const std::byte* block, bool is_signed, size_t channel, Tile& tile);

}  // namespace telegl::codecs
