// ETC2 and EAC (OpenGL ES 3.0 appendix C.1).
#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <initializer_list>

#include "render-core/state/images/pixel_format.h"
#include "render-core/textures/codecs.h"

namespace telegl::codecs {
namespace {

// 64 bits, with the first byte highest.
class EtcBlock {
 public:
  // The highest and the lowest bit of a run.
  struct Run {
    int high, low;
  };

  explicit EtcBlock(const std::byte* bytes) {
    for (int i = 0; i < 8; ++i) bits_ = bits_ << 8 | std::to_integer<uint64_t>(bytes[i]);
  }

  int bit(int place) const { return static_cast<int>(bits_ >> place & 1); }
  int number(int high, int low) const { return static_cast<int>(bits_ >> low & ((2U << (high - low)) - 1)); }
  // A component whose bits lie in these runs, widened to a byte by repeating its top.
  int component(std::initializer_list<Run> runs) const {
    int value = 0, width = 0;
    for (const auto [high, low] : runs)
      value = value << (high - low + 1) | number(high, low), width += high - low + 1;
    return widened(value, width);
  }
  static int widened(int value, int width) { return value << (8 - width) | value >> (2 * width - 8); }

 private:
  uint64_t bits_ = 0;
};

using Rgb = std::array<int, 3>;
using Palette = std::array<Texel, 4>;

Texel shifted(const Rgb& color, int amount) {
  const auto byte = [=](int value) { return static_cast<uint8_t>(std::clamp(value + amount, 0, 255)); };
  return {byte(color[red]), byte(color[green]), byte(color[blue]), 255};
}

// Blocks number their texels column after column.
constexpr int place_in_block(size_t in_tile) {
  return static_cast<int>(in_tile % block_side * block_side + in_tile / block_side);
}

// Each half of the block has a palette. Where there are holes, its third entry is one.
Tile paint(const EtcBlock& block, const std::array<Palette, 2>& palettes, bool has_holes) {
  Tile tile;
  for (size_t i = 0; i < tile.size(); ++i) {
    const int place = place_in_block(i), entry = 2 * block.bit(16 + place) + block.bit(place);
    const size_t half = (block.bit(32) != 0 ? i / block_side : i % block_side) / 2;
    tile[i] = has_holes && entry == 2 ? Texel{} : palettes[half][entry];
  }
  return tile;
}

// The individual and differential modes.
Tile decode_halves(const EtcBlock& block, const std::array<Rgb, 2>& colors, bool has_holes) {
  constexpr int modifiers[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                   {18, 60}, {24, 80}, {33, 106}, {47, 183}};
  const auto palette = [&](const Rgb& color, int table) {
    const int small = has_holes ? 0 : modifiers[table][0], large = modifiers[table][1];
    return Palette{shifted(color, small), shifted(color, large), shifted(color, -small),
                   shifted(color, -large)};
  };
  return paint(block, {palette(colors[0], block.number(39, 37)), palette(colors[1], block.number(36, 34))},
               has_holes);
}

constexpr int paint_distances[8] = {3, 6, 11, 16, 23, 32, 41, 64};

Tile decode_t_mode(const EtcBlock& block, bool has_holes) {
  const Rgb first{block.component({{60, 59}, {57, 56}}), block.component({{55, 52}}),
                  block.component({{51, 48}})};
  const Rgb second{block.component({{47, 44}}), block.component({{43, 40}}), block.component({{39, 36}})};
  const int distance = paint_distances[2 * block.number(35, 34) + block.bit(32)];
  const Palette palette{shifted(first, 0), shifted(second, distance), shifted(second, 0),
                        shifted(second, -distance)};
  return paint(block, {palette, palette}, has_holes);
}

Tile decode_h_mode(const EtcBlock& block, bool has_holes) {
  const Rgb first{block.component({{62, 59}}), block.component({{58, 56}, {52, 52}}),
                  block.component({{51, 51}, {49, 47}})};
  const Rgb second{block.component({{46, 43}}), block.component({{42, 39}}), block.component({{38, 35}})};
  const int distance = paint_distances[4 * block.bit(34) + 2 * block.bit(32) + (first >= second)];
  const Palette palette{shifted(first, distance), shifted(first, -distance), shifted(second, distance),
                        shifted(second, -distance)};
  return paint(block, {palette, palette}, has_holes);
}

Tile decode_planar_mode(const EtcBlock& block) {
  const Rgb origin{block.component({{62, 57}}), block.component({{56, 56}, {54, 49}}),
                   block.component({{48, 48}, {44, 43}, {41, 39}})};
  const Rgb across{block.component({{38, 34}, {32, 32}}), block.component({{31, 25}}),
                   block.component({{24, 19}})};
  const Rgb up{block.component({{18, 13}}), block.component({{12, 6}}), block.component({{5, 0}})};
  Tile tile;
  for (int i = 0; Texel & texel : tile) {
    const int x = i % block_side, y = i / block_side;
    Rgb color;
    for (size_t c = 0; c < color.size(); ++c)
      color[c] = (x * (across[c] - origin[c]) + y * (up[c] - origin[c]) + 4 * origin[c] + 2) >> 2;
    texel = shifted(color, 0);
    ++i;
  }
  return tile;
}

// A difference that would take red, green or blue out of range chooses one of the modes that ETC1 lacks.
Tile decode_etc_colors(const EtcBlock& block, bool is_punchthrough) {
  const bool is_individual = !is_punchthrough && block.bit(33) == 0,
             has_holes = is_punchthrough && block.bit(33) == 0;
  std::array<Rgb, 2> colors{};
  for (const Channel channel : {red, green, blue}) {
    const int top = 63 - 8 * channel;
    if (is_individual) {
      colors[0][channel] = block.component({{top, top - 3}}),
      colors[1][channel] = block.component({{top - 4, top - 7}});
      continue;
    }
    const int first = block.number(top, top - 4), second = first + (block.number(top - 5, top - 7) ^ 4) - 4;
    if (second < 0 || second > 31)
      return channel == red     ? decode_t_mode(block, has_holes)
             : channel == green ? decode_h_mode(block, has_holes)
                                : decode_planar_mode(block);
    colors[0][channel] = EtcBlock::widened(first, 5), colors[1][channel] = EtcBlock::widened(second, 5);
  }
  return decode_halves(block, colors, has_holes);
}

// Of a texel of an EAC block. The first four entries of a table are the complements of the four here.
int eac_modifier(const EtcBlock& block, size_t in_tile) {
  constexpr int tables[16][4] = {{2, 5, 8, 14}, {2, 6, 9, 12}, {1, 4, 7, 12}, {1, 3, 5, 12},
                                 {2, 5, 7, 11}, {2, 6, 8, 10}, {3, 6, 7, 10}, {2, 4, 7, 10},
                                 {1, 5, 7, 9},  {1, 4, 7, 9},  {1, 3, 7, 9},  {1, 4, 6, 9},
                                 {2, 3, 6, 9},  {0, 1, 2, 9},  {3, 5, 7, 8},  {2, 4, 6, 8}};
  const int top = 47 - 3 * place_in_block(in_tile),
            modifier = tables[block.number(51, 48)][block.number(top - 1, top - 2)];
  return block.bit(top) != 0 ? modifier : ~modifier;
}

}  // namespace

Tile decode_etc2(const std::byte* block, Codec codec) {
  if (codec != Codec::etc2_alpha)
    return decode_etc_colors(EtcBlock(block), codec == Codec::etc2_punchthrough);
  Tile tile = decode_etc_colors(EtcBlock(block + 8), false);
  const EtcBlock alphas(block);
  for (size_t i = 0; i < tile.size(); ++i)
    tile[i][alpha] = static_cast<uint8_t>(
        std::clamp(alphas.number(63, 56) + alphas.number(55, 52) * eac_modifier(alphas, i), 0, 255));
  return tile;
}

// The 11 bits become 16 by repeating their top.
void decode_eac(const std::byte* block, bool is_signed, size_t channel, Tile& tile) {
  const EtcBlock bits(block);
  const int code = bits.number(63, 56), step = std::max(8 * bits.number(55, 52), 1);
  const int base = is_signed ? 8 * std::max((code ^ 128) - 128, -127) : 8 * code + 4;
  for (size_t i = 0; i < tile.size(); ++i) {
    const int value = base + step * eac_modifier(bits, i);
    const int magnitude = is_signed ? std::min(std::abs(value), 1023) : std::clamp(value, 0, 2047);
    const int wide = magnitude << 5 | magnitude >> (is_signed ? 5 : 6);
    const auto stored = static_cast<uint16_t>(is_signed && value < 0 ? -wide : wide);
    std::memcpy(&tile[i][2 * channel], &stored, sizeof stored);
  }
}

}  // namespace telegl::codecs
