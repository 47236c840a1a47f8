// Splits a sampler in two: the state that its code is generated for, and the words that this code reads.
#pragma once

#include <span>

#include "render-core/sampler/sampler.h"

namespace telegl::shader {

struct SamplerKey {
  static SamplerKey of(const Sampler& sampler);

  bool is_cube() const { return kind == state::TextureKind::cube; }
  int axes() const { return dimensions_of(kind); }
  bool operator==(const SamplerKey&) const = default;

  state::TextureKind kind{};
  PixelFormat format;
  BaseFormat base{};
  bool has_bytes = false;
  bool is_srgb = false;  // For filtering. A fetch always decodes.
  state::Swizzles swizzle{};
  std::array<state::Wrap, 3> wrap{};
  bool has_border = false;
  bool has_seams_in_border = false;
  bool magnifies_linearly = false;
  bool minifies_linearly = false;
  MipmapFilter mipmap_filter{};  // None if there is one level.
  bool is_anisotropic = false;
  std::optional<state::Comparison> comparison;
};

// Where a sampler's values lie, counted in words from its first.
struct SamplerWords {
  // Integers. The size is that of the base level, border aside. Its third counts an array's layers.
  static constexpr uint32_t size = 0, last_level = 3, border_bytes = 4;
  // Floats.
  static constexpr uint32_t lod_bias = 5, min_lod = 6, max_lod = 7, magnification_limit = 8, anisotropy = 9,
                            border_color = 10;

  explicit SamplerWords(const SamplerKey& key)
      : levels(key.mipmap_filter == MipmapFilter::none ? 1 : limits::texture_levels),
        images(key.is_cube() ? 6 * levels : levels) {}

  uint32_t levels;
  uint32_t images;  // All the levels of one face, and then of the next.
  // Tables. Strides are in bytes, and an address is that of the first texel, border included.
  uint32_t row_strides = 14, layer_strides = row_strides + levels, low_addresses = layer_strides + levels,
           high_addresses = low_addresses + images;
  uint32_t count = high_addresses + images;
};

void describe(const Sampler& sampler, const SamplerWords& places, std::span<uint32_t> words);

}  // namespace telegl::shader
