#include "render-core/shader/sample/sampler_key.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace telegl::shader {

SamplerKey SamplerKey::of(const Sampler& sampler) {
  const bool has_mipmaps = sampler.level_count > 1;
  SamplerKey key{.kind = sampler.kind,
                 .format = sampler.format,
                 .base = sampler.base,
                 .has_bytes = sampler.has_bytes,
                 .is_srgb = sampler.is_srgb,
                 .swizzle = sampler.swizzle,
                 .has_border = sampler.border != 0,
                 .has_seams_in_border = sampler.has_seams_in_border,
                 .magnifies_linearly = sampler.magnifies_linearly,
                 .minifies_linearly = sampler.minifies_linearly,
                 .mipmap_filter = has_mipmaps ? sampler.mipmap_filter : MipmapFilter::none,
                 .is_anisotropic = has_mipmaps && sampler.anisotropy >= 2};
  std::copy_n(sampler.wrap.begin(), key.axes(), key.wrap.begin());
  if (sampler.compares) key.comparison = sampler.comparison;
  return key;
}

void describe(const Sampler& sampler, const SamplerWords& places, std::span<uint32_t> words) {
  std::ranges::fill(words, 0);
  const auto put = [&](uint32_t place, float value) { words[place] = std::bit_cast<uint32_t>(value); };
  std::ranges::copy(sampler.levels[0].size, &words[SamplerWords::size]);
  words[SamplerWords::last_level] = sampler.level_count - 1;
  words[SamplerWords::border_bytes] = sampler.border_bytes;
  put(SamplerWords::lod_bias, sampler.lod_bias);
  put(SamplerWords::min_lod, sampler.min_lod), put(SamplerWords::max_lod, sampler.max_lod);
  put(SamplerWords::magnification_limit, sampler.magnification_limit);
  put(SamplerWords::anisotropy, std::floor(sampler.anisotropy));
  for (uint32_t channel = 0; channel < 4; ++channel)
    put(SamplerWords::border_color + channel, sampler.border_fields[channel]);

  const auto bytes = static_cast<ptrdiff_t>(sampler.format.bytes());
  const int axes = dimensions_of(sampler.kind);
  for (uint32_t face = 0; face < places.images / places.levels; ++face) {
    for (int index = 0; index < std::min<int>(sampler.level_count, places.levels); ++index) {
      const SamplerLevel& level = sampler.levels[face * sampler.level_count + index];
      const ptrdiff_t diagonal = 1 + (axes > 1 ? level.row_stride : 0) + (axes > 2 ? level.layer_stride : 0);
      const auto address = reinterpret_cast<uint64_t>(level.texels - sampler.border * diagonal * bytes);
      words[places.row_strides + index] = level.row_stride * bytes;
      words[places.layer_strides + index] = level.layer_stride * bytes;
      words[places.low_addresses + face * places.levels + index] = static_cast<uint32_t>(address);
      words[places.high_addresses + face * places.levels + index] = address >> 32;
    }
  }
}

}  // namespace telegl::shader
