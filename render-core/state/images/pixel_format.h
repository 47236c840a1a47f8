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
  rgb,  // Also the formats that hold only one or two of red, green and blue.
  rgba,
  color_index,
  depth,
  stencil,
};

// How a field's bits stand for a number.
enum class NumericClass : uint8_t {
  unsigned_normalized,  // From 0 to 1.
  signed_normalized,    // From -1 to 1.
  unsigned_integer,
  signed_integer,
  floating,         // Of 32 bits, of 16, or the unsigned floats of 11 and 10 bits.
  shared_exponent,  // Three significands, which `exponent_field` scales.
};

// A float is neither of these two.
constexpr bool is_unsigned(NumericClass numeric) {
  return numeric == NumericClass::unsigned_normalized || numeric == NumericClass::unsigned_integer;
}
constexpr bool is_signed(NumericClass numeric) {
  return numeric == NumericClass::signed_normalized || numeric == NumericClass::signed_integer;
}
constexpr bool is_integer(NumericClass numeric) {
  return numeric == NumericClass::unsigned_integer || numeric == NumericClass::signed_integer;
}

constexpr bool is_normalized(NumericClass numeric) { return numeric <= NumericClass::signed_normalized; }
constexpr bool is_float(NumericClass numeric) { return numeric >= NumericClass::floating; }

// Of red, green and blue. Sampling decodes sRGB, and pixel transfers leave it as it is.
enum class ColorSpace : uint8_t { linear, srgb };

// A whole pixel, or a mask of its bits.
using PixelBits = __uint128_t;

// A run of bits in a little-endian pixel, which never crosses a 32-bit word. A field of no bits is absent.
struct Field {
  uint8_t offset = 0;
  uint8_t bits = 0;

  constexpr uint32_t maximum() const { return static_cast<uint32_t>((uint64_t{1} << bits) - 1); }
  constexpr PixelBits mask() const { return place(~0u); }
  // A pixel with the low bits of `value` in this field, and zeros elsewhere.
  constexpr PixelBits place(uint32_t value) const { return PixelBits{value & maximum()} << offset; }
  constexpr uint32_t extract(PixelBits pixel) const {
    return static_cast<uint32_t>(pixel >> offset) & maximum();
  }
  bool operator==(const Field&) const = default;
};

// OpenGL 3.3 §3.8.16: a component of GL_RGB9_E5 is its significand times 2^(exponent - exponent_bias).
inline constexpr Field exponent_field{27, 5};
inline constexpr int exponent_bias = 24;

enum Channel : uint8_t { red, green, blue, alpha };

struct PixelFormat {
  BaseFormat base = BaseFormat::rgba;
  NumericClass numeric = NumericClass::unsigned_normalized;  // Of `fields`.
  // Of a whole pixel: 1 (a bitmap, first pixel in the top bit), 8, 16, 24, 32, 48, 64, 96 or 128.
  uint8_t bits = 0;
  std::array<Field, 4> fields{};  // By Channel. Luminance, intensity, depth and indices lie in the first.
  Field stencil{};                // Of a depth-stencil format, whose base is depth.
  ColorSpace color_space = ColorSpace::linear;

  constexpr size_t bytes() const { return bits / 8; }
  constexpr size_t row_bytes(int width) const { return (static_cast<size_t>(width) * bits + 7) / 8; }
  constexpr bool is_color() const { return base <= BaseFormat::rgba; }
  constexpr bool is_luminance() const {
    return base == BaseFormat::luminance || base == BaseFormat::luminance_alpha;
  }
  constexpr bool has_integer_colors() const { return is_color() && is_integer(numeric); }
  constexpr bool is_depth_stencil() const { return stencil.bits != 0; }

  // The two aspects of a depth-stencil format: the same pixels, seen as depths alone or as stencil indices.
  constexpr PixelFormat without_stencil() const { return {base, numeric, bits, fields, {}, color_space}; }
  constexpr PixelFormat stencil_aspect() const {
    return {BaseFormat::stencil, NumericClass::unsigned_integer, bits, {stencil}};
  }

  bool operator==(const PixelFormat&) const = default;
};

// Fields packed upwards from bit 0, in the smallest power-of-two number of bytes. The spare bits mean
// nothing: loads ignore them, and stores may write anything.
constexpr PixelFormat packed_format(BaseFormat base, std::array<uint8_t, 4> channel_bits,
                                    NumericClass numeric = NumericClass::unsigned_normalized) {
  PixelFormat format{.base = base, .numeric = numeric, .bits = 8};
  int used = 0;
  for (size_t channel = 0; channel < 4; ++channel) {
    const uint8_t bits = channel_bits[channel];
    if (bits == 0) continue;
    if (used % 32 + bits > 32) used += 32 - used % 32;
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
inline constexpr PixelFormat rgba16f =
    packed_format(BaseFormat::rgba, {16, 16, 16, 16}, NumericClass::floating);
inline constexpr PixelFormat r11_g11_b10f =
    packed_format(BaseFormat::rgb, {11, 11, 10, 0}, NumericClass::floating);
inline constexpr PixelFormat index8{BaseFormat::color_index, NumericClass::unsigned_integer, 32, {{{0, 8}}}};
inline constexpr PixelFormat accumulation =
    packed_format(BaseFormat::rgba, {16, 16, 16, 16}, NumericClass::signed_normalized);
// Depth and stencil buffers. Any that is drawn to has pixels of 32 or 64 bits, and a stencil index has 8.
inline constexpr PixelFormat depth24_stencil8{
    BaseFormat::depth, NumericClass::unsigned_normalized, 32, {{{8, 24}}}, {0, 8}};
inline constexpr PixelFormat depth24 = depth24_stencil8.without_stencil();
inline constexpr PixelFormat stencil8 = depth24_stencil8.stencil_aspect();
inline constexpr PixelFormat depth16{BaseFormat::depth, NumericClass::unsigned_normalized, 32, {{{16, 16}}}};
inline constexpr PixelFormat depth32f =
    packed_format(BaseFormat::depth, {32, 0, 0, 0}, NumericClass::floating);
inline constexpr PixelFormat depth32f_stencil8{
    BaseFormat::depth, NumericClass::floating, 64, {{{0, 32}}}, {32, 8}};
// Only textures have this.
inline constexpr PixelFormat rgb9_e5 =
    packed_format(BaseFormat::rgb, {9, 9, 9, 0}, NumericClass::shared_exponent);
// Memory that is only moved, such as compressed blocks.
inline constexpr PixelFormat raw_bytes = packed_format(BaseFormat::alpha, {0, 0, 0, 8});
// What the transfer pipeline hands to the fragment stages.
inline constexpr PixelFormat rgba_float =
    packed_format(BaseFormat::rgba, {32, 32, 32, 32}, NumericClass::floating);
}  // namespace formats

}  // namespace telegl
