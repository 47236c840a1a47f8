#include "render-core/state/dispatch/es_formats.h"

#include <algorithm>

#include "render-core/state/dispatch/es.h"

namespace telegl::state {
namespace {

// ES 2.0 table 3.4, ES 3.0 table 3.3, and what the extensions add. The internal format is the format.
struct UnsizedPixels {
  FormatAndType pixels;
  GLenum effective_format;
  FeatureSet features = FeatureSet::all();
};

constexpr UnsizedPixels unsized_pixels[] = {
    {{GL_RGBA, GL_UNSIGNED_BYTE}, GL_RGBA8},
    {{GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4}, GL_RGBA4},
    {{GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1}, GL_RGB5_A1},
    {{GL_RGB, GL_UNSIGNED_BYTE}, GL_RGB8},
    {{GL_RGB, GL_UNSIGNED_SHORT_5_6_5}, GL_RGB565},
    {{GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE}, GL_LUMINANCE8_ALPHA8},
    {{GL_LUMINANCE, GL_UNSIGNED_BYTE}, GL_LUMINANCE8},
    {{GL_ALPHA, GL_UNSIGNED_BYTE}, GL_ALPHA8},
    {{GL_BGRA, GL_UNSIGNED_BYTE}, GL_RGBA8, {Feature::EXT_texture_format_BGRA8888}},
    {{GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT}, GL_DEPTH_COMPONENT16, {Feature::OES_depth_texture}},
    {{GL_DEPTH_COMPONENT, GL_UNSIGNED_INT}, GL_DEPTH_COMPONENT24, {Feature::OES_depth_texture}},
    {{GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}, GL_DEPTH24_STENCIL8, {Feature::OES_packed_depth_stencil}},
    {{GL_RG, GL_UNSIGNED_BYTE}, GL_RG8, {Feature::EXT_texture_rg}},
    {{GL_RED, GL_UNSIGNED_BYTE}, GL_R8, {Feature::EXT_texture_rg}},
    {{GL_RGBA, GL_FLOAT}, GL_RGBA32F, {Feature::OES_texture_float}},
    {{GL_RGB, GL_FLOAT}, GL_RGB32F, {Feature::OES_texture_float}},
    {{GL_RG, GL_FLOAT}, GL_RG32F, {Feature::OES_texture_float}},
    {{GL_RED, GL_FLOAT}, GL_R32F, {Feature::OES_texture_float}},
    {{GL_LUMINANCE_ALPHA, GL_FLOAT}, GL_LUMINANCE_ALPHA32F_ARB, {Feature::OES_texture_float}},
    {{GL_LUMINANCE, GL_FLOAT}, GL_LUMINANCE32F_ARB, {Feature::OES_texture_float}},
    {{GL_ALPHA, GL_FLOAT}, GL_ALPHA32F_ARB, {Feature::OES_texture_float}},
    {{GL_RGBA, es::half_float}, GL_RGBA16F, {Feature::OES_texture_half_float}},
    {{GL_RGB, es::half_float}, GL_RGB16F, {Feature::OES_texture_half_float}},
    {{GL_RG, es::half_float}, GL_RG16F, {Feature::OES_texture_half_float}},
    {{GL_RED, es::half_float}, GL_R16F, {Feature::OES_texture_half_float}},
    {{GL_LUMINANCE_ALPHA, es::half_float}, GL_LUMINANCE_ALPHA16F_ARB, {Feature::OES_texture_half_float}},
    {{GL_LUMINANCE, es::half_float}, GL_LUMINANCE16F_ARB, {Feature::OES_texture_half_float}},
    {{GL_ALPHA, es::half_float}, GL_ALPHA16F_ARB, {Feature::OES_texture_half_float}},
};

// ES 3.0 table 3.2.
struct SizedPixels {
  GLenum internal_format;
  FormatAndType pixels;
};

constexpr SizedPixels sized_pixels[] = {
    {GL_RGBA8, {GL_RGBA, GL_UNSIGNED_BYTE}},
    {GL_SRGB8_ALPHA8, {GL_RGBA, GL_UNSIGNED_BYTE}},
    {GL_RGB5_A1, {GL_RGBA, GL_UNSIGNED_BYTE}},
    {GL_RGB5_A1, {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1}},
    {GL_RGB5_A1, {GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV}},
    {GL_RGBA4, {GL_RGBA, GL_UNSIGNED_BYTE}},
    {GL_RGBA4, {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4}},
    {GL_RGB10_A2, {GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV}},
    {GL_RGB10_A2UI, {GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV}},
    {GL_RGB8, {GL_RGB, GL_UNSIGNED_BYTE}},
    {GL_SRGB8, {GL_RGB, GL_UNSIGNED_BYTE}},
    {GL_RGB565, {GL_RGB, GL_UNSIGNED_BYTE}},
    {GL_RGB565, {GL_RGB, GL_UNSIGNED_SHORT_5_6_5}},
    {GL_R11F_G11F_B10F, {GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV}},
    {GL_R11F_G11F_B10F, {GL_RGB, GL_HALF_FLOAT}},
    {GL_R11F_G11F_B10F, {GL_RGB, GL_FLOAT}},
    {GL_RGB9_E5, {GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV}},
    {GL_RGB9_E5, {GL_RGB, GL_HALF_FLOAT}},
    {GL_RGB9_E5, {GL_RGB, GL_FLOAT}},
    {GL_RG8, {GL_RG, GL_UNSIGNED_BYTE}},
    {GL_R8, {GL_RED, GL_UNSIGNED_BYTE}},
    {GL_RGBA8_SNORM, {GL_RGBA, GL_BYTE}},
    {GL_RGBA16F, {GL_RGBA, GL_HALF_FLOAT}},
    {GL_RGBA16F, {GL_RGBA, GL_FLOAT}},
    {GL_RGBA32F, {GL_RGBA, GL_FLOAT}},
    {GL_RGBA8UI, {GL_RGBA_INTEGER, GL_UNSIGNED_BYTE}},
    {GL_RGBA8I, {GL_RGBA_INTEGER, GL_BYTE}},
    {GL_RGBA16UI, {GL_RGBA_INTEGER, GL_UNSIGNED_SHORT}},
    {GL_RGBA16I, {GL_RGBA_INTEGER, GL_SHORT}},
    {GL_RGBA32UI, {GL_RGBA_INTEGER, GL_UNSIGNED_INT}},
    {GL_RGBA32I, {GL_RGBA_INTEGER, GL_INT}},
    {GL_RGB8_SNORM, {GL_RGB, GL_BYTE}},
    {GL_RGB16F, {GL_RGB, GL_HALF_FLOAT}},
    {GL_RGB16F, {GL_RGB, GL_FLOAT}},
    {GL_RGB32F, {GL_RGB, GL_FLOAT}},
    {GL_RGB8UI, {GL_RGB_INTEGER, GL_UNSIGNED_BYTE}},
    {GL_RGB8I, {GL_RGB_INTEGER, GL_BYTE}},
    {GL_RGB16UI, {GL_RGB_INTEGER, GL_UNSIGNED_SHORT}},
    {GL_RGB16I, {GL_RGB_INTEGER, GL_SHORT}},
    {GL_RGB32UI, {GL_RGB_INTEGER, GL_UNSIGNED_INT}},
    {GL_RGB32I, {GL_RGB_INTEGER, GL_INT}},
    {GL_RG8_SNORM, {GL_RG, GL_BYTE}},
    {GL_RG16F, {GL_RG, GL_HALF_FLOAT}},
    {GL_RG16F, {GL_RG, GL_FLOAT}},
    {GL_RG32F, {GL_RG, GL_FLOAT}},
    {GL_RG8UI, {GL_RG_INTEGER, GL_UNSIGNED_BYTE}},
    {GL_RG8I, {GL_RG_INTEGER, GL_BYTE}},
    {GL_RG16UI, {GL_RG_INTEGER, GL_UNSIGNED_SHORT}},
    {GL_RG16I, {GL_RG_INTEGER, GL_SHORT}},
    {GL_RG32UI, {GL_RG_INTEGER, GL_UNSIGNED_INT}},
    {GL_RG32I, {GL_RG_INTEGER, GL_INT}},
    {GL_R8_SNORM, {GL_RED, GL_BYTE}},
    {GL_R16F, {GL_RED, GL_HALF_FLOAT}},
    {GL_R16F, {GL_RED, GL_FLOAT}},
    {GL_R32F, {GL_RED, GL_FLOAT}},
    {GL_R8UI, {GL_RED_INTEGER, GL_UNSIGNED_BYTE}},
    {GL_R8I, {GL_RED_INTEGER, GL_BYTE}},
    {GL_R16UI, {GL_RED_INTEGER, GL_UNSIGNED_SHORT}},
    {GL_R16I, {GL_RED_INTEGER, GL_SHORT}},
    {GL_R32UI, {GL_RED_INTEGER, GL_UNSIGNED_INT}},
    {GL_R32I, {GL_RED_INTEGER, GL_INT}},
    {GL_DEPTH_COMPONENT16, {GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT}},
    {GL_DEPTH_COMPONENT16, {GL_DEPTH_COMPONENT, GL_UNSIGNED_INT}},
    {GL_DEPTH_COMPONENT24, {GL_DEPTH_COMPONENT, GL_UNSIGNED_INT}},
    {GL_DEPTH_COMPONENT32F, {GL_DEPTH_COMPONENT, GL_FLOAT}},
    {GL_DEPTH24_STENCIL8, {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}},
    {GL_DEPTH32F_STENCIL8, {GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV}},
};

bool matches(const Combination& wanted, GLenum internal_format, FormatAndType pixels) {
  return wanted.internal_format.value_or(internal_format) == internal_format &&
         wanted.format.value_or(pixels.format) == pixels.format &&
         wanted.type.value_or(pixels.type) == pixels.type;
}

const UnsizedPixels* find_unsized(const Profile& profile, const Combination& wanted) {
  const UnsizedPixels* found = std::ranges::find_if(unsized_pixels, [&](const UnsizedPixels& row) {
    return matches(wanted, row.pixels.format, row.pixels) && row.features.intersects(profile.features);
  });
  return found == std::end(unsized_pixels) ? nullptr : found;
}

}  // namespace

bool es_has(const Profile& profile, const Combination& wanted) {
  const auto is_wanted = [&](const SizedPixels& row) {
    return matches(wanted, row.internal_format, row.pixels);
  };
  return find_unsized(profile, wanted) ||
         (profile.has_version_3() && std::ranges::any_of(sized_pixels, is_wanted));
}

GLenum es_effective_format(const Profile& profile, GLenum internal_format, GLenum type) {
  if (!profile.is_es() || !profile.has_version_3()) return GL_NONE;
  const UnsizedPixels* row = find_unsized(profile, {.internal_format = internal_format, .type = type});
  return row ? row->effective_format : GL_NONE;
}

std::vector<GLenum> es_compressed_formats(const Profile& profile) {
  std::vector<GLenum> formats;
  const auto add = [&](GLenum first, GLenum last) {
    for (GLenum name = first; name <= last; ++name)
      if (profile.has_enum(name)) formats.push_back(name);
  };
  add(GL_PALETTE4_RGB8_OES, GL_PALETTE8_RGB5_A1_OES);
  add(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT);
  add(GL_COMPRESSED_R11_EAC, GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC);
  add(es::etc1_rgb8, es::etc1_rgb8);
  return formats;
}

}  // namespace telegl::state
