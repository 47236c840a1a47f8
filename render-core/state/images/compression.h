// How a compressed format keeps its texels in blocks.
#pragma once

#include <array>
#include <cstdint>

#include "render-core/maths/rect.h"

namespace telegl {

// RGTC and EAC have a block of 8 bytes for each channel, and the texels' format says whether those are
// signed.
enum class Codec : uint8_t {
  none,
  dxt1,
  dxt1_alpha,
  dxt3,
  dxt5,
  rgtc,
  etc2,
  etc2_punchthrough,
  etc2_alpha,
  eac
};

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
  // ETC2 and EAC are only decoded: their images come as blocks, or not at all.
  constexpr bool can_encode() const { return codec < Codec::etc2; }
  bool operator==(const Compression&) const = default;
};

namespace compressions {
// EXT_texture_compression_s3tc.
inline constexpr Compression dxt1{Codec::dxt1, 4, 4, 8, {5, 6, 5, 0}};
inline constexpr Compression dxt1_alpha{Codec::dxt1_alpha, 4, 4, 8, {5, 6, 5, 1}};
inline constexpr Compression dxt3{Codec::dxt3, 4, 4, 16, {5, 6, 5, 4}};
inline constexpr Compression dxt5{Codec::dxt5, 4, 4, 16, {5, 6, 5, 8}};
// OpenGL 3.3 appendix C.1.
inline constexpr Compression rgtc1{Codec::rgtc, 4, 4, 8, {8, 0, 0, 0}};
inline constexpr Compression rgtc2{Codec::rgtc, 4, 4, 16, {8, 8, 0, 0}};
// OpenGL ES 3.0 appendix C.1.
inline constexpr Compression etc2{Codec::etc2, 4, 4, 8, {8, 8, 8, 0}};
inline constexpr Compression etc2_punchthrough{Codec::etc2_punchthrough, 4, 4, 8, {8, 8, 8, 1}};
inline constexpr Compression etc2_alpha{Codec::etc2_alpha, 4, 4, 16, {8, 8, 8, 8}};
inline constexpr Compression eac_red{Codec::eac, 4, 4, 8, {11, 0, 0, 0}};
inline constexpr Compression eac_red_green{Codec::eac, 4, 4, 16, {11, 11, 0, 0}};
}  // namespace compressions

// The bytes in a row of the blocks that cover `texels`, and the number of rows.
constexpr Size block_rows(Size texels, Compression compression) {
  const Size blocks = compression.blocks_over(texels);
  return {blocks.width * compression.block_bytes, blocks.height};
}

}  // namespace telegl
