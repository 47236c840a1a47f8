// How a compressed format keeps its texels in blocks.
#pragma once

#include <array>
#include <cstdint>

#include "render-core/maths/rect.h"

namespace telegl {

enum class Codec : uint8_t { none, dxt1, dxt1_alpha, dxt3, dxt5 };

struct Compression {
  Codec codec = Codec::none;
  uint8_t block_width = 1;
  uint8_t block_height = 1;
  uint8_t block_bytes = 0;
  std::array<uint8_t, 4> channel_bits{};  // The resolution that queries report.

  // The columns and rows of the blocks that cover `texels`.
  constexpr Size blocks_over(Size texels) const {
    return {texels.width / block_width + (texels.width % block_width > 0),
            texels.height / block_height + (texels.height % block_height > 0)};
  }
  bool operator==(const Compression&) const = default;
};

namespace compressions {
// EXT_texture_compression_s3tc.
inline constexpr Compression dxt1{Codec::dxt1, 4, 4, 8, {5, 6, 5, 0}};
inline constexpr Compression dxt1_alpha{Codec::dxt1_alpha, 4, 4, 8, {5, 6, 5, 1}};
inline constexpr Compression dxt3{Codec::dxt3, 4, 4, 16, {5, 6, 5, 4}};
inline constexpr Compression dxt5{Codec::dxt5, 4, 4, 16, {5, 6, 5, 8}};
}  // namespace compressions

// The bytes in a row of the blocks that cover `texels`, and the number of rows.
constexpr Size block_rows(Size texels, Compression compression) {
  const Size blocks = compression.blocks_over(texels);
  return {blocks.width * compression.block_bytes, blocks.height};
}

}  // namespace telegl
