// A snapshot of a complete texture, in the form that sampling reads.
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/state/objects/texture.h"

namespace telegl {

struct SamplerLevel {
  const std::byte* texels;  // The first one inside the border.
  int row_stride;           // In texels.
  int layer_stride;
  std::array<int, 3> size;     // Border aside.
  std::array<float, 3> scale;  // From coordinates to texels. It is 0 along an axis that is not used.

  // For the quick way to filter, which counts in 256ths of a texel from the centre of the first.
  void prepare(const PixelFormat& format, bool filters_planes);
  std::array<float, 2> fine_scale;
  std::array<int, 2> fine_limit;  // The last place that has a texel beyond it.
  uint32_t column_and_row_steps;  // In the halves of a word.
  const std::byte* second_row;
};

enum class MipmapFilter : uint8_t { none, nearest, linear };

// What a context adds to a texture.
struct SamplerSetting {
  const state::SamplerParameters& parameters;
  state::DepthTextureMode depth_mode = state::DepthTextureMode::luminance;
  float lod_bias = 0;  // The unit's.
  bool is_seamless = false;
  bool minifies_from_zero = false;  // Whatever the filters, as version 3 allows.
};

struct Sampler {
  // `levels` has as many as `range` for each face in turn. It does not read them.
  static Sampler of(const state::Texture& texture, state::LevelRange range, const SamplerLevel* levels,
                    const SamplerSetting& setting);
  // With the texture's own parameters.
  static Sampler of(const state::Texture& texture, state::LevelRange range, const SamplerLevel* levels,
                    float lod_bias) {
    return of(texture, range, levels, {texture.parameters, texture.parameters.depth_mode, lod_bias});
  }

  // Whether it is a flat image of bytes, which has the quickest ways to be filtered.
  bool is_planar() const {
    return has_bytes && kind < state::TextureKind::three_dimensional && !(needs_lod && anisotropy > 1);
  }
  bool needs_derivatives() const {
    return needs_lod || kind == state::TextureKind::cube || (has_bytes && !is_planar());
  }

  const SamplerLevel* levels;
  int level_count;
  state::TextureKind kind;
  PixelFormat format;
  BaseFormat base;  // For a depth texture, its mode.
  // Whether each field is a byte of its own, so that all can be filtered together in 16 bits.
  bool has_bytes;
  bool is_srgb;  // And is to be decoded.
  state::Swizzles swizzle;

  std::array<state::Wrap, 3> wrap;
  int border;
  bool has_seams_in_border;  // Its levels are those of a cube, with borders from the neighbouring faces.
  bool reaches_border_color;
  Color border_fields;    // The border colour, as the fields of a texel,
  uint32_t border_bytes;  // and as its bytes.

  bool magnifies_linearly;
  bool minifies_linearly;
  MipmapFilter mipmap_filter;
  bool needs_lod;
  float lod_bias;
  float min_lod;
  float max_lod;
  float magnification_limit;  // The c of OpenGL 1.5 §3.8.9.
  float anisotropy;

  bool compares;
  state::Comparison comparison;
};

}  // namespace telegl
