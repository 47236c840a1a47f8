// S3TC, and RGTC, whose channels are each like the alpha of DXT5.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

#include "render-core/state/images/pixel_format.h"
#include "render-core/textures/codecs.h"

#define STB_DXT_STATIC
#define STB_DXT_IMPLEMENTATION
#include <stb/stb_dxt.h>

namespace telegl::codecs {
namespace {

// All of a DXT1 block, and the second half of the others.
struct ColorBlock {
  std::array<uint16_t, 2> ends;
  uint32_t codes;  // Two bits for each texel.
};

constexpr int transparent_code = 3;

Texel widened(uint16_t color) {
  const auto scale = [](int value, int most) {
    return static_cast<uint8_t>((value * 255 + most / 2) / most);
  };
  return {scale(color >> 11, 31), scale(color >> 5 & 63, 63), scale(color & 31, 31), 255};
}

// The value `step` of `steps` along the way, rounded to nearest.
uint8_t between(int from, int to, int step, int steps) {
  return static_cast<uint8_t>((from * (steps - step) + to * step + steps / 2) / steps);
}

// In DXT1, ends in rising order mean three colours and transparent black.
std::array<Texel, 4> palette_of(const ColorBlock& block, Compression compression) {
  std::array<Texel, 4> palette{widened(block.ends[0]), widened(block.ends[1])};
  const bool has_four = compression.codec >= Codec::dxt3 || block.ends[0] > block.ends[1];
  for (size_t channel = 0; channel < 4; ++channel) {
    const int from = palette[0][channel], to = palette[1][channel];
    palette[2][channel] = has_four ? between(from, to, 1, 3) : between(from, to, 1, 2);
    palette[3][channel] = has_four ? between(from, to, 2, 3) : 0;
  }
  return palette;
}

ColorBlock encode_colors(Tile tile) {
  for (Texel& texel : tile) texel[alpha] = 255;
  ColorBlock block{};
  stb_compress_dxt_block(reinterpret_cast<uint8_t*>(&block), reinterpret_cast<const uint8_t*>(&tile), 0,
                         STB_DXT_HIGHQUAL);
  return block;
}

int squared_distance(const Texel& from, const Texel& to) {
  int sum = 0;
  for (const Channel channel : {red, green, blue})
    sum += (from[channel] - to[channel]) * (from[channel] - to[channel]);
  return sum;
}

// stb makes only blocks of four colours. One with holes takes stb's ends for its opaque texels, and new
// codes.
ColorBlock encode_with_holes(const Tile& tile) {
  const auto is_hole = [](const Texel& texel) { return texel[alpha] < 128; };
  if (std::ranges::none_of(tile, is_hole)) return encode_colors(tile);
  const auto* opaque = std::ranges::find_if_not(tile, is_hole);
  Tile filled = tile;
  std::ranges::replace_if(filled, is_hole, opaque == tile.end() ? Texel{} : *opaque);

  ColorBlock block{.ends = encode_colors(filled).ends};
  if (block.ends[0] > block.ends[1]) std::swap(block.ends[0], block.ends[1]);
  const std::array<Texel, 4> palette = palette_of(block, compressions::dxt1_alpha);
  for (size_t i = 0; i < tile.size(); ++i) {
    const auto* nearest =
        std::ranges::min_element(palette.begin(), palette.begin() + transparent_code, {},
                                 [&](const Texel& color) { return squared_distance(color, tile[i]); });
    block.codes |= static_cast<uint32_t>(is_hole(tile[i]) ? transparent_code : nearest - palette.begin())
                   << 2 * i;
  }
  return block;
}

// A signed byte is worked on as its distance from -127, which -128 stands for too.
int raised(uint8_t byte, bool is_signed) {
  return is_signed ? std::max<int>(static_cast<int8_t>(byte), -127) + 127 : byte;
}
uint8_t lowered(int value, bool is_signed) { return static_cast<uint8_t>(is_signed ? value - 127 : value); }

}  // namespace

void decode_rgtc(const std::byte* block, bool is_signed, size_t channel, Tile& tile) {
  uint64_t bits = 0;
  std::memcpy(&bits, block, sizeof bits);
  const int from = raised(bits & 0xFF, is_signed), to = raised(bits >> 8 & 0xFF, is_signed);
  std::array<int, 8> palette{from, to, 0, 0, 0, 0, 0, is_signed ? 254 : 255};
  const int steps = from > to ? 7 : 5;
  for (int step = 1; step < steps; ++step) palette[step + 1] = between(from, to, step, steps);
  for (size_t i = 0; i < tile.size(); ++i)
    tile[i][channel] = lowered(palette[bits >> (16 + 3 * i) & 7], is_signed);
}

void encode_rgtc(const Tile& tile, bool is_signed, size_t channel, std::byte* block) {
  std::array<uint8_t, std::tuple_size_v<Tile>> values{};
  std::ranges::transform(tile, values.begin(),
                         [&](const Texel& texel) { return raised(texel[channel], is_signed); });
  auto* bytes = reinterpret_cast<uint8_t*>(block);
  stb_compress_bc4_block(bytes, values.data());
  for (const int end : {0, 1}) bytes[end] = lowered(bytes[end], is_signed);
}

Tile decode_s3tc(const std::byte* block, Compression compression) {
  ColorBlock colors{};
  std::memcpy(&colors, block + compression.block_bytes - sizeof colors, sizeof colors);
  const std::array<Texel, 4> palette = palette_of(colors, compression);
  Tile tile;
  for (size_t i = 0; i < tile.size(); ++i) tile[i] = palette[colors.codes >> 2 * i & 3];

  uint64_t alphas = 0;
  std::memcpy(&alphas, block, sizeof alphas);
  if (compression.codec == Codec::dxt5) decode_rgtc(block, false, alpha, tile);
  if (compression.codec == Codec::dxt3)
    for (size_t i = 0; i < tile.size(); ++i) tile[i][alpha] = (alphas >> 4 * i & 15) * 17;
  return tile;
}

void encode_s3tc(const Tile& tile, Compression compression, std::byte* block) {
  if (compression.codec == Codec::dxt3) {
    uint64_t alphas = 0;
    for (size_t i = 0; i < tile.size(); ++i) alphas |= uint64_t{(tile[i][alpha] + 8U) / 17} << 4 * i;
    std::memcpy(block, &alphas, sizeof alphas);
  } else if (compression.codec == Codec::dxt5) {
    encode_rgtc(tile, false, alpha, block);
  }
  const ColorBlock colors =
      compression.codec == Codec::dxt1_alpha ? encode_with_holes(tile) : encode_colors(tile);
  std::memcpy(block + compression.block_bytes - sizeof colors, &colors, sizeof colors);
}

}  // namespace telegl::codecs
