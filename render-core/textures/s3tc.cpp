#include "render-core/textures/s3tc.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

#include "render-core/threads/thread_pool.h"

#define STB_DXT_STATIC
#define STB_DXT_IMPLEMENTATION
#include <stb/stb_dxt.h>

namespace telegl {
namespace {

constexpr int block_side = 4;

using Texel = std::array<uint8_t, 4>;
using Tile = std::array<Texel, size_t{block_side} * block_side>;  // Row after row.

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

void decode_interpolated_alpha(uint64_t bits, Tile& tile) {
  const uint8_t from = bits & 0xFF, to = bits >> 8 & 0xFF;
  std::array<uint8_t, 8> palette{from, to, 0, 0, 0, 0, 0, 255};
  if (from > to) {
    for (int step = 1; step < 7; ++step) palette[step + 1] = between(from, to, step, 7);
  } else {
    for (int step = 1; step < 5; ++step) palette[step + 1] = between(from, to, step, 5);
  }
  for (size_t i = 0; i < tile.size(); ++i) tile[i][alpha] = palette[bits >> (16 + 3 * i) & 7];
}

Tile decode(const std::byte* block, Compression compression) {
  ColorBlock colors{};
  std::memcpy(&colors, block + compression.block_bytes - sizeof colors, sizeof colors);
  const std::array<Texel, 4> palette = palette_of(colors, compression);
  Tile tile;
  for (size_t i = 0; i < tile.size(); ++i) tile[i] = palette[colors.codes >> 2 * i & 3];

  uint64_t alphas = 0;
  std::memcpy(&alphas, block, sizeof alphas);
  if (compression.codec == Codec::dxt5) decode_interpolated_alpha(alphas, tile);
  if (compression.codec == Codec::dxt3)
    for (size_t i = 0; i < tile.size(); ++i) tile[i][alpha] = (alphas >> 4 * i & 15) * 17;
  return tile;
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

void encode(const Tile& tile, Compression compression, std::byte* block) {
  if (compression.codec == Codec::dxt3) {
    uint64_t alphas = 0;
    for (size_t i = 0; i < tile.size(); ++i) alphas |= uint64_t{(tile[i][alpha] + 8U) / 17} << 4 * i;
    std::memcpy(block, &alphas, sizeof alphas);
  } else if (compression.codec == Codec::dxt5) {
    std::array<uint8_t, std::tuple_size_v<Tile>> alphas{};
    std::ranges::transform(tile, alphas.begin(), [](const Texel& texel) { return texel[alpha]; });
    stb_compress_bc4_block(reinterpret_cast<uint8_t*>(block), alphas.data());
  }
  const ColorBlock colors =
      compression.codec == Codec::dxt1_alpha ? encode_with_holes(tile) : encode_colors(tile);
  std::memcpy(block + compression.block_bytes - sizeof colors, &colors, sizeof colors);
}

// Calls visit(the block's texels, where its bytes start) for every block of an image of `size`.
void for_each_block(Size size, Compression compression, ThreadPool& threads, const auto& visit) {
  constexpr int band_blocks = 256;  // More spend less on dealing out work, and fewer share it more evenly.
  const int columns = compression.blocks_over(size).width, rows = compression.blocks_over(size).height;
  if (size.empty()) return;
  const int band_rows = std::max(band_blocks / columns, 1);
  threads.parallel_for((rows - 1) / band_rows + 1, [&](int band) {
    for (int row = band * band_rows; row < std::min((band + 1) * band_rows, rows); ++row) {
      for (int column = 0; column < columns; ++column) {
        const Rect whole{{column * block_side, row * block_side}, {block_side, block_side}};
        visit(whole.intersection({{}, size}), Point{column * compression.block_bytes, row});
      }
    }
  });
}

}  // namespace

// A block over the image's edge repeats the texels that it has.
void encode_blocks(const ConstImageView& texels, Compression compression, const ImageView& blocks,
                   ThreadPool& threads) {
  for_each_block(texels.size, compression, threads, [&](const Rect& part, Point start) {
    const ConstImageView source = texels.crop(part);
    Tile tile;
    for (int i = 0; Texel & texel : tile) {
      const Point at{i % block_side % part.size.width, i / block_side % part.size.height};
      std::memcpy(&texel, source.pixel(at), sizeof texel);
      ++i;
    }
    encode(tile, compression, blocks.pixel(start));
  });
}

void decode_blocks(const ConstImageView& blocks, Compression compression, const ImageView& texels,
                   ThreadPool& threads) {
  for_each_block(texels.size, compression, threads, [&](const Rect& part, Point start) {
    const Tile tile = decode(blocks.pixel(start), compression);
    const ImageView destination = texels.crop(part);
    for (int y = 0; y < part.size.height; ++y)
      std::memcpy(destination.row(y), &tile[size_t{block_side} * y], part.size.width * sizeof(Texel));
  });
}

}  // namespace telegl
