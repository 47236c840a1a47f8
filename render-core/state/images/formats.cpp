#include "render-core/state/images/formats.h"

#include <algorithm>

#include "render-core/state/api/es_names.h"
#include "render-core/state/images/format_rows.h"

namespace telegl::state {
namespace {

constexpr PixelFormat a(uint8_t bits) { return packed_format(BaseFormat::alpha, {0, 0, 0, bits}); }
constexpr PixelFormat l(uint8_t bits) { return packed_format(BaseFormat::luminance, {bits, 0, 0, 0}); }
constexpr PixelFormat i(uint8_t bits) { return packed_format(BaseFormat::intensity, {bits, 0, 0, 0}); }
constexpr PixelFormat la(uint8_t l, uint8_t a) {
  return packed_format(BaseFormat::luminance_alpha, {l, 0, 0, a});
}
constexpr PixelFormat color(uint8_t bits) { return packed_format(BaseFormat::rgb, {bits, bits, bits, 0}); }
constexpr PixelFormat color(uint8_t bits, uint8_t a) {
  return packed_format(BaseFormat::rgba, {bits, bits, bits, a});
}

using enum NumericClass;

// The first `count` of red, green, blue and alpha.
constexpr PixelFormat channels(int count, uint8_t bits, NumericClass numeric = unsigned_normalized) {
  std::array<uint8_t, 4> widths{};
  std::fill_n(widths.begin(), count, bits);
  return packed_format(count == 4 ? BaseFormat::rgba : BaseFormat::rgb, widths, numeric);
}

constexpr PixelFormat legacy(BaseFormat base, uint8_t bits, NumericClass numeric) {
  std::array<uint8_t, 4> widths{};
  if (base != BaseFormat::alpha) widths[red] = bits;
  if (base == BaseFormat::alpha || base == BaseFormat::luminance_alpha) widths[alpha] = bits;
  return packed_format(base, widths, numeric);
}

constexpr PixelFormat srgb(PixelFormat format) {
  format.color_space = ColorSpace::srgb;
  return format;
}

constexpr InternalFormat internal_format_table[] = {
    {GL_ALPHA, a(8)},
    {GL_ALPHA4, a(4)},
    {GL_ALPHA8, a(8)},
    {GL_ALPHA12, a(12)},
    {GL_ALPHA16, a(16)},
    {GL_LUMINANCE, l(8)},
    {GL_LUMINANCE4, l(4)},
    {GL_LUMINANCE8, l(8)},
    {GL_LUMINANCE12, l(12)},
    {GL_LUMINANCE16, l(16)},
    {GL_LUMINANCE_ALPHA, la(8, 8)},
    {GL_LUMINANCE4_ALPHA4, la(4, 4)},
    {GL_LUMINANCE6_ALPHA2, la(6, 2)},
    {GL_LUMINANCE8_ALPHA8, la(8, 8)},
    {GL_LUMINANCE12_ALPHA4, la(12, 4)},
    {GL_LUMINANCE12_ALPHA12, la(12, 12)},
    {GL_LUMINANCE16_ALPHA16, la(16, 16)},
    {GL_INTENSITY, i(8)},
    {GL_INTENSITY4, i(4)},
    {GL_INTENSITY8, i(8)},
    {GL_INTENSITY12, i(12)},
    {GL_INTENSITY16, i(16)},
    {GL_RGB, color(8)},
    {GL_R3_G3_B2, packed_format(BaseFormat::rgb, {3, 3, 2, 0})},
    {GL_RGB4, color(4)},
    {GL_RGB5, color(5)},
    {GL_RGB8, color(8)},
    {GL_RGB10, color(10)},
    {GL_RGB12, color(12)},
    {GL_RGB16, color(16)},
    {GL_RGBA, color(8, 8)},
    {GL_RGBA2, color(2, 2)},
    {GL_RGBA4, color(4, 4)},
    {GL_RGB5_A1, color(5, 1)},
    {GL_RGBA8, color(8, 8)},
    {GL_RGB10_A2, color(10, 2)},
    {GL_RGBA12, color(12, 12)},
    {GL_RGBA16, color(16, 16)},
};

constexpr InternalFormat later_format_table[] = {
    {GL_DEPTH_COMPONENT, formats::depth24},
    {GL_DEPTH_COMPONENT16, formats::depth16},
    {GL_DEPTH_COMPONENT24, formats::depth24},
    {GL_DEPTH_COMPONENT32, formats::depth24},
    {GL_DEPTH_STENCIL, formats::depth24_stencil8},
    {GL_DEPTH24_STENCIL8, formats::depth24_stencil8},
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, formats::rgb8, compressions::dxt1},
    {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, formats::rgba8, compressions::dxt1_alpha},
    {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, formats::rgba8, compressions::dxt3},
    {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, formats::rgba8, compressions::dxt5},
    {GL_SRGB, srgb(color(8))},
    {GL_SRGB8, srgb(color(8))},
    {GL_SRGB_ALPHA, srgb(color(8, 8))},
    {GL_SRGB8_ALPHA8, srgb(color(8, 8))},
    {GL_SLUMINANCE, srgb(l(8))},
    {GL_SLUMINANCE8, srgb(l(8))},
    {GL_SLUMINANCE_ALPHA, srgb(la(8, 8))},
    {GL_SLUMINANCE8_ALPHA8, srgb(la(8, 8))},
    {GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, srgb(formats::rgb8), compressions::dxt1},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, srgb(formats::rgba8), compressions::dxt1_alpha},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, srgb(formats::rgba8), compressions::dxt3},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, srgb(formats::rgba8), compressions::dxt5},
};

// OpenGL 3.3 tables 3.12 to 3.14, and OpenGL ES 3.0 table 3.19.
constexpr InternalFormat version_3_format_table[] = {
    {GL_RED, channels(1, 8)},
    {GL_R8, channels(1, 8)},
    {GL_R16, channels(1, 16)},
    {GL_RG, channels(2, 8)},
    {GL_RG8, channels(2, 8)},
    {GL_RG16, channels(2, 16)},
    {GL_RGB565, packed_format(BaseFormat::rgb, {5, 6, 5, 0})},
    {GL_R11F_G11F_B10F, formats::r11_g11_b10f},
    {GL_RGB9_E5, formats::rgb9_e5},
    {GL_RGB10_A2UI, packed_format(BaseFormat::rgba, {10, 10, 10, 2}, unsigned_integer)},
    {GL_DEPTH_COMPONENT32F, formats::depth32f},
    {GL_DEPTH32F_STENCIL8, formats::depth32f_stencil8},
    {GL_R16F, channels(1, 16, floating)},
    {GL_RG16F, channels(2, 16, floating)},
    {GL_RGB16F, channels(3, 16, floating)},
    {GL_RGBA16F, channels(4, 16, floating)},
    {GL_R32F, channels(1, 32, floating)},
    {GL_RG32F, channels(2, 32, floating)},
    {GL_RGB32F, channels(3, 32, floating)},
    {GL_RGBA32F, channels(4, 32, floating)},
    {GL_R8_SNORM, channels(1, 8, signed_normalized)},
    {GL_RG8_SNORM, channels(2, 8, signed_normalized)},
    {GL_RGB8_SNORM, channels(3, 8, signed_normalized)},
    {GL_RGBA8_SNORM, channels(4, 8, signed_normalized)},
    {GL_R16_SNORM, channels(1, 16, signed_normalized)},
    {GL_RG16_SNORM, channels(2, 16, signed_normalized)},
    {GL_RGB16_SNORM, channels(3, 16, signed_normalized)},
    {GL_RGBA16_SNORM, channels(4, 16, signed_normalized)},
    {GL_R8UI, channels(1, 8, unsigned_integer)},
    {GL_RG8UI, channels(2, 8, unsigned_integer)},
    {GL_RGB8UI, channels(3, 8, unsigned_integer)},
    {GL_RGBA8UI, channels(4, 8, unsigned_integer)},
    {GL_R16UI, channels(1, 16, unsigned_integer)},
    {GL_RG16UI, channels(2, 16, unsigned_integer)},
    {GL_RGB16UI, channels(3, 16, unsigned_integer)},
    {GL_RGBA16UI, channels(4, 16, unsigned_integer)},
    {GL_R32UI, channels(1, 32, unsigned_integer)},
    {GL_RG32UI, channels(2, 32, unsigned_integer)},
    {GL_RGB32UI, channels(3, 32, unsigned_integer)},
    {GL_RGBA32UI, channels(4, 32, unsigned_integer)},
    {GL_R8I, channels(1, 8, signed_integer)},
    {GL_RG8I, channels(2, 8, signed_integer)},
    {GL_RGB8I, channels(3, 8, signed_integer)},
    {GL_RGBA8I, channels(4, 8, signed_integer)},
    {GL_R16I, channels(1, 16, signed_integer)},
    {GL_RG16I, channels(2, 16, signed_integer)},
    {GL_RGB16I, channels(3, 16, signed_integer)},
    {GL_RGBA16I, channels(4, 16, signed_integer)},
    {GL_R32I, channels(1, 32, signed_integer)},
    {GL_RG32I, channels(2, 32, signed_integer)},
    {GL_RGB32I, channels(3, 32, signed_integer)},
    {GL_RGBA32I, channels(4, 32, signed_integer)},
    {GL_RED_SNORM, channels(1, 8, signed_normalized)},
    {GL_RG_SNORM, channels(2, 8, signed_normalized)},
    {GL_RGB_SNORM, channels(3, 8, signed_normalized)},
    {GL_RGBA_SNORM, channels(4, 8, signed_normalized)},
    {GL_COMPRESSED_RED_RGTC1, channels(1, 8), compressions::rgtc1},
    {GL_COMPRESSED_SIGNED_RED_RGTC1, channels(1, 8, signed_normalized), compressions::rgtc1},
    {GL_COMPRESSED_RG_RGTC2, channels(2, 8), compressions::rgtc2},
    {GL_COMPRESSED_SIGNED_RG_RGTC2, channels(2, 8, signed_normalized), compressions::rgtc2},
    {GL_COMPRESSED_R11_EAC, channels(1, 16), compressions::eac_red},
    {GL_COMPRESSED_SIGNED_R11_EAC, channels(1, 16, signed_normalized), compressions::eac_red},
    {GL_COMPRESSED_RG11_EAC, channels(2, 16), compressions::eac_red_green},
    {GL_COMPRESSED_SIGNED_RG11_EAC, channels(2, 16, signed_normalized), compressions::eac_red_green},
    {GL_COMPRESSED_RGB8_ETC2, formats::rgb8, compressions::etc2},
    {GL_COMPRESSED_SRGB8_ETC2, srgb(formats::rgb8), compressions::etc2},
    {GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, formats::rgba8, compressions::etc2_punchthrough},
    {GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, srgb(formats::rgba8), compressions::etc2_punchthrough},
    {GL_COMPRESSED_RGBA8_ETC2_EAC, formats::rgba8, compressions::etc2_alpha},
    {GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, srgb(formats::rgba8), compressions::etc2_alpha},
    // ARB_texture_float, EXT_texture_snorm and EXT_texture_integer.
    {GL_ALPHA16F_ARB, legacy(BaseFormat::alpha, 16, floating)},
    {GL_LUMINANCE16F_ARB, legacy(BaseFormat::luminance, 16, floating)},
    {GL_LUMINANCE_ALPHA16F_ARB, legacy(BaseFormat::luminance_alpha, 16, floating)},
    {GL_INTENSITY16F_ARB, legacy(BaseFormat::intensity, 16, floating)},
    {GL_ALPHA32F_ARB, legacy(BaseFormat::alpha, 32, floating)},
    {GL_LUMINANCE32F_ARB, legacy(BaseFormat::luminance, 32, floating)},
    {GL_LUMINANCE_ALPHA32F_ARB, legacy(BaseFormat::luminance_alpha, 32, floating)},
    {GL_INTENSITY32F_ARB, legacy(BaseFormat::intensity, 32, floating)},
    {GL_ALPHA8_SNORM, legacy(BaseFormat::alpha, 8, signed_normalized)},
    {GL_LUMINANCE8_SNORM, legacy(BaseFormat::luminance, 8, signed_normalized)},
    {GL_LUMINANCE8_ALPHA8_SNORM, legacy(BaseFormat::luminance_alpha, 8, signed_normalized)},
    {GL_INTENSITY8_SNORM, legacy(BaseFormat::intensity, 8, signed_normalized)},
    {GL_ALPHA16_SNORM, legacy(BaseFormat::alpha, 16, signed_normalized)},
    {GL_LUMINANCE16_SNORM, legacy(BaseFormat::luminance, 16, signed_normalized)},
    {GL_LUMINANCE16_ALPHA16_SNORM, legacy(BaseFormat::luminance_alpha, 16, signed_normalized)},
    {GL_INTENSITY16_SNORM, legacy(BaseFormat::intensity, 16, signed_normalized)},
    {GL_ALPHA8UI_EXT, legacy(BaseFormat::alpha, 8, unsigned_integer)},
    {GL_LUMINANCE8UI_EXT, legacy(BaseFormat::luminance, 8, unsigned_integer)},
    {GL_LUMINANCE_ALPHA8UI_EXT, legacy(BaseFormat::luminance_alpha, 8, unsigned_integer)},
    {GL_INTENSITY8UI_EXT, legacy(BaseFormat::intensity, 8, unsigned_integer)},
    {GL_ALPHA16UI_EXT, legacy(BaseFormat::alpha, 16, unsigned_integer)},
    {GL_LUMINANCE16UI_EXT, legacy(BaseFormat::luminance, 16, unsigned_integer)},
    {GL_LUMINANCE_ALPHA16UI_EXT, legacy(BaseFormat::luminance_alpha, 16, unsigned_integer)},
    {GL_INTENSITY16UI_EXT, legacy(BaseFormat::intensity, 16, unsigned_integer)},
    {GL_ALPHA32UI_EXT, legacy(BaseFormat::alpha, 32, unsigned_integer)},
    {GL_LUMINANCE32UI_EXT, legacy(BaseFormat::luminance, 32, unsigned_integer)},
    {GL_LUMINANCE_ALPHA32UI_EXT, legacy(BaseFormat::luminance_alpha, 32, unsigned_integer)},
    {GL_INTENSITY32UI_EXT, legacy(BaseFormat::intensity, 32, unsigned_integer)},
    {GL_ALPHA8I_EXT, legacy(BaseFormat::alpha, 8, signed_integer)},
    {GL_LUMINANCE8I_EXT, legacy(BaseFormat::luminance, 8, signed_integer)},
    {GL_LUMINANCE_ALPHA8I_EXT, legacy(BaseFormat::luminance_alpha, 8, signed_integer)},
    {GL_INTENSITY8I_EXT, legacy(BaseFormat::intensity, 8, signed_integer)},
    {GL_ALPHA16I_EXT, legacy(BaseFormat::alpha, 16, signed_integer)},
    {GL_LUMINANCE16I_EXT, legacy(BaseFormat::luminance, 16, signed_integer)},
    {GL_LUMINANCE_ALPHA16I_EXT, legacy(BaseFormat::luminance_alpha, 16, signed_integer)},
    {GL_INTENSITY16I_EXT, legacy(BaseFormat::intensity, 16, signed_integer)},
    {GL_ALPHA32I_EXT, legacy(BaseFormat::alpha, 32, signed_integer)},
    {GL_LUMINANCE32I_EXT, legacy(BaseFormat::luminance, 32, signed_integer)},
    {GL_LUMINANCE_ALPHA32I_EXT, legacy(BaseFormat::luminance_alpha, 32, signed_integer)},
    {GL_INTENSITY32I_EXT, legacy(BaseFormat::intensity, 32, signed_integer)},
    {GL_ALPHA_SNORM, legacy(BaseFormat::alpha, 8, signed_normalized)},
    {GL_LUMINANCE_SNORM, legacy(BaseFormat::luminance, 8, signed_normalized)},
    {GL_LUMINANCE_ALPHA_SNORM, legacy(BaseFormat::luminance_alpha, 8, signed_normalized)},
    {GL_INTENSITY_SNORM, legacy(BaseFormat::intensity, 8, signed_normalized)},
};

// What OpenGL ES has that desktop OpenGL lacks, or got later.
constexpr InternalFormat es_format_table[] = {
    {GL_RGB565, packed_format(BaseFormat::rgb, {5, 6, 5, 0})},
    {GL_BGRA, color(8, 8)},
    {es::etc1_rgb8, formats::rgb8, compressions::etc2},
};

// Only renderbuffers take these.
constexpr InternalFormat stencil_format_table[] = {
    {GL_STENCIL_INDEX, formats::stencil8},   {GL_STENCIL_INDEX1, formats::stencil8},
    {GL_STENCIL_INDEX4, formats::stencil8},  {GL_STENCIL_INDEX8, formats::stencil8},
    {GL_STENCIL_INDEX16, formats::stencil8},
};

// §3.8.1 lets a generic compressed format stand for its base format, which loses nothing.
struct GenericCompressedFormat {
  GLenum name;
  InternalFormat stored;
};

constexpr GenericCompressedFormat generic_compressed_formats[] = {
    {GL_COMPRESSED_ALPHA, {GL_ALPHA, a(8)}},
    {GL_COMPRESSED_LUMINANCE, {GL_LUMINANCE, l(8)}},
    {GL_COMPRESSED_LUMINANCE_ALPHA, {GL_LUMINANCE_ALPHA, la(8, 8)}},
    {GL_COMPRESSED_INTENSITY, {GL_INTENSITY, i(8)}},
    {GL_COMPRESSED_RED, {GL_RED, channels(1, 8)}},
    {GL_COMPRESSED_RG, {GL_RG, channels(2, 8)}},
    {GL_COMPRESSED_RGB, {GL_RGB, color(8)}},
    {GL_COMPRESSED_RGBA, {GL_RGBA, color(8, 8)}},
    {GL_COMPRESSED_SRGB, {GL_RGB, srgb(color(8))}},
    {GL_COMPRESSED_SRGB_ALPHA, {GL_RGBA, srgb(color(8, 8))}},
    {GL_COMPRESSED_SLUMINANCE, {GL_LUMINANCE, srgb(l(8))}},
    {GL_COMPRESSED_SLUMINANCE_ALPHA, {GL_LUMINANCE_ALPHA, srgb(la(8, 8))}},
};

// The core profile has no alpha, luminance or intensity textures.
const InternalFormat* unless_removed(const Profile& profile, const InternalFormat* row) {
  return row && profile.is_core && row->format.base < BaseFormat::rgb ? nullptr : row;
}

}  // namespace

std::span<const InternalFormat> internal_formats() { return internal_format_table; }

const InternalFormat* find_internal_format(GLenum name) {
  const InternalFormat* format = find_row(internal_format_table, name);
  if (!format) format = find_row(later_format_table, name);
  return format ? format : find_row(version_3_format_table, name);
}

const InternalFormat* find_internal_format(const Profile& profile, GLenum name) {
  const InternalFormat* format = find_row(internal_format_table, name);
  if (!format && !profile.is_strict()) format = find_row(later_format_table, name);
  if (!format && profile.has_version_3()) format = find_row(version_3_format_table, name);
  if (!format && profile.is_es()) format = find_row(es_format_table, name);
  return unless_removed(profile, format);
}

const InternalFormat* find_generic_compressed_format(const Profile& profile, GLenum name) {
  const GenericCompressedFormat* row = find_row(generic_compressed_formats, name);
  return row && profile.has_enum(name) ? unless_removed(profile, &row->stored) : nullptr;
}

const InternalFormat* find_renderbuffer_format(const Profile& profile, GLenum name) {
  const InternalFormat* found = find_internal_format(profile, name);
  if (!found) return find_row(stencil_format_table, name);
  if (found->is_compressed()) return nullptr;
  return !found->format.is_color() || is_color_renderable(profile, name, found->format) ? found : nullptr;
}

bool is_unsized(GLenum name) {
  constexpr GLenum others[] = {
      GL_INTENSITY,        GL_SRGB,        GL_SRGB_ALPHA,      GL_SLUMINANCE,
      GL_SLUMINANCE_ALPHA, GL_RED_SNORM,   GL_RG_SNORM,        GL_RGB_SNORM,
      GL_RGBA_SNORM,       GL_ALPHA_SNORM, GL_LUMINANCE_SNORM, GL_LUMINANCE_ALPHA_SNORM,
      GL_INTENSITY_SNORM};
  return name <= 4 || client_base_format(name) || std::ranges::count(others, name) > 0;
}

// OpenGL 3.3 §4.4.4, OpenGL ES 3.0 table 3.13, and EXT_color_buffer_float and _half_float.
bool is_color_renderable(const Profile& profile, GLenum name, const PixelFormat& format) {
  if (!format.is_color() || format.numeric == shared_exponent) return false;
  if (!profile.is_es()) return true;
  if (format.base < BaseFormat::rgb || format.numeric == signed_normalized) return false;
  const bool lacks_only_alpha = format.base == BaseFormat::rgb && format.fields[blue].bits != 0;
  if (format.numeric == floating)
    return format.fields[red].bits < 32 || !(lacks_only_alpha || is_unsized(name));
  return !lacks_only_alpha ||
         (format.numeric == unsigned_normalized && format.color_space == ColorSpace::linear);
}

GLenum component_type(const PixelFormat& format) {
  switch (format.numeric) {
    case unsigned_normalized: return GL_UNSIGNED_NORMALIZED;
    case signed_normalized: return GL_SIGNED_NORMALIZED;
    case unsigned_integer: return GL_UNSIGNED_INT;
    case signed_integer: return GL_INT;
    default: return GL_FLOAT;
  }
}

}  // namespace telegl::state
