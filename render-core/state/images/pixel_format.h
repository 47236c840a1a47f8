// The one description of a pixel in memory, for textures, framebuffers and client images alike.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace telegl {

// What a pixel's fields mean.
enum class BaseFormat : uint8_t {
  alpha,
  luminance,
  luminance_alpha,
  intensity,
  rgb,  // Also the client formats that hold red, green or blue alone.
  rgba,
  color_index,
  depth,
  stencil,
};

// How a field's bits stand for a number. Colours and depths are normalized; indices are not.
enum class Encoding : uint8_t { unsigned_integer, signed_integer, floating };

// A run of bits in a little-endian pixel. A field of no bits is absent.
struct Field {
  uint8_t offset = 0;
  uint8_t bits = 0;

  constexpr uint32_t maximum() const { return static_cast<uint32_t>((uint64_t{1} << bits) - 1); }
  bool operator==(const Field&) const = default;
};

enum Channel : uint8_t { red, green, blue, alpha };

// The S3TC formats. Each keeps a block of 4x4 texels in 8 or 16 bytes.
enum class Compression : uint8_t { none, dxt1, dxt1_alpha, dxt3, dxt5 };

inline constexpr int block_side = 4;
constexpr int block_bytes(Compression compression) { return compression >= Compression::dxt3 ? 16 : 8; }
constexpr int blocks_across(int texels) { return texels / block_side + (texels % block_side > 0); }

struct PixelFormat {
  BaseFormat base = BaseFormat::rgba;
  Encoding encoding = Encoding::unsigned_integer;
  // Of a whole pixel: 1 (a bitmap, first pixel in the top bit), 8, 16, 24, 32, 48, 64, 96 or 128.
  uint8_t bits = 0;
  std::array<Field, 4> fields{};  // By Channel. Luminance, intensity, depth and indices lie in the first.

  constexpr size_t bytes() const { return bits / 8; }
  constexpr size_t row_bytes(int width) const { return (static_cast<size_t>(width) * bits + 7) / 8; }
  constexpr bool is_color() const { return base <= BaseFormat::rgba; }
  constexpr bool is_luminance() const {
    return base == BaseFormat::luminance || base == BaseFormat::luminance_alpha;
  }
  bool operator==(const PixelFormat&) const = default;
};

// Unsigned fields packed upwards from bit 0, in the smallest power-of-two number of bytes. No field
// crosses a 32-bit word. The spare bits mean nothing: loads ignore them, and stores may write anything.
constexpr PixelFormat packed_format(BaseFormat base, std::array<uint8_t, 4> channel_bits) {
  PixelFormat format{.base = base, .bits = 8};
  int used = 0;
  for (size_t channel = 0; channel < 4; ++channel) {
    const uint8_t bits = channel_bits[channel];
    if (bits == 0) continue;
    if (used / 32 != (used + bits - 1) / 32) used = 32;
    format.fields[channel] = {static_cast<uint8_t>(used), bits};
    used += bits;
  }
  while (format.bits < used) format.bits *= 2;
  return format;
}

namespace formats {
// Colour buffers.
inline constexpr PixelFormat rgba8 = packed_format(BaseFormat::rgba, {8, 8, 8, 8});
inline constexpr PixelFormat rgb8 = packed_format(BaseFormat::rgb, {8, 8, 8, 0});
inline constexpr PixelFormat index8{BaseFormat::color_index, Encoding::unsigned_integer, 32, {{{0, 8}}}};
inline constexpr PixelFormat accumulation{
    BaseFormat::rgba, Encoding::signed_integer, 64, {{{0, 16}, {16, 16}, {32, 16}, {48, 16}}}};
// The two faces of a depth-stencil buffer, whose pixel is one 32-bit word. Any depth or stencil format that
// is drawn to has such pixels, with a depth of at most 24 bits at the top and a stencil value at the bottom.
inline constexpr PixelFormat depth24{BaseFormat::depth, Encoding::unsigned_integer, 32, {{{8, 24}}}};
inline constexpr PixelFormat depth16{BaseFormat::depth, Encoding::unsigned_integer, 32, {{{16, 16}}}};
inline constexpr PixelFormat stencil8{BaseFormat::stencil, Encoding::unsigned_integer, 32, {{{0, 8}}}};
// Memory that is only moved, such as compressed blocks.
inline constexpr PixelFormat raw_bytes = packed_format(BaseFormat::alpha, {0, 0, 0, 8});
// What the transfer pipeline hands to the fragment stages.
inline constexpr PixelFormat rgba_float{
    BaseFormat::rgba, Encoding::floating, 128, {{{0, 32}, {32, 32}, {64, 32}, {96, 32}}}};
}  // namespace formats

}  // namespace telegl
