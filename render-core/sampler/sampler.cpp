#include "render-core/sampler/sampler.h"

#include <bit>

#include "render-core/maths/numbers.h"
#include "render-core/state/images/formats.h"

namespace telegl {
namespace {

using state::Filter;
using state::Wrap;

BaseFormat base_of(const PixelFormat& format, state::DepthTextureMode mode) {
  if (format.is_color()) return format.base;
  if (mode == state::DepthTextureMode::red) return BaseFormat::rgb;
  if (mode == state::DepthTextureMode::alpha) return BaseFormat::alpha;
  return mode == state::DepthTextureMode::luminance ? BaseFormat::luminance : BaseFormat::intensity;
}

MipmapFilter mipmap_filter_of(Filter filter) {
  if (!uses_mipmaps(filter)) return MipmapFilter::none;
  const bool nearest = filter == Filter::nearest_mipmap_nearest || filter == Filter::linear_mipmap_nearest;
  return nearest ? MipmapFilter::nearest : MipmapFilter::linear;
}

// OpenGL 3.3 §3.8.11: the border colour is brought within the range of the texture's fields.
Color border_within(const PixelFormat& format, Color color) {
  for (size_t channel = 0; channel < 4; ++channel) {
    float& value = color[channel];
    const uint32_t maximum = format.fields[channel].maximum();
    const auto most = static_cast<int32_t>(maximum / 2);
    if (maximum == 0) value = 0;
    switch (format.numeric) {
      case NumericClass::unsigned_normalized: value = state::clamp_to_unit(value); break;
      case NumericClass::signed_normalized: value = std::clamp(value, -1.f, 1.f); break;
      case NumericClass::unsigned_integer:
        value = std::bit_cast<float>(std::min(std::bit_cast<uint32_t>(value), maximum));
        break;
      case NumericClass::signed_integer:
        value = std::bit_cast<float>(std::clamp(std::bit_cast<int32_t>(value), ~most, most));
        break;
      default: value = format.fields[channel].bits < 16 ? std::max(value, 0.f) : value;
    }
  }
  return color;
}

}  // namespace

void SamplerLevel::prepare(const PixelFormat& format, bool filters_planes) {
  for (size_t axis = 0; axis < 2; ++axis) {
    fine_scale[axis] = 256 * scale[axis];
    fine_limit[axis] = filters_planes ? 256 * size[axis] - 257 : -1;
  }
  column_and_row_steps = static_cast<uint32_t>(row_stride) << 16 | 1;
  second_row = texels + row_stride * format.bytes();
}

Sampler Sampler::of(const state::Texture& texture, state::LevelRange range, const SamplerLevel* levels,
                    const SamplerSetting& setting) {
  const state::SamplerParameters& parameters = setting.parameters;
  const state::TextureImage& image = texture.faces[0][range.base];
  const Filter min_filter = parameters.min_filter;

  Sampler sampler{};
  sampler.levels = levels;
  sampler.level_count = range.last - range.base + 1;
  sampler.kind = texture.kind;
  sampler.format = image.format;
  sampler.base = base_of(image.format, setting.depth_mode);
  sampler.is_srgb = image.format.color_space == ColorSpace::srgb && parameters.decodes_srgb;
  sampler.swizzle = texture.parameters.swizzle;
  sampler.has_bytes = image.format.is_color() && !sampler.is_srgb &&
                      image.format.numeric == NumericClass::unsigned_normalized &&
                      std::ranges::all_of(image.format.fields, [](Field field) {
                        return field.bits == 0 || (field.bits == 8 && field.offset % 8 == 0);
                      });

  sampler.magnifies_linearly = parameters.mag_filter == Filter::linear;
  sampler.minifies_linearly = min_filter == Filter::linear || min_filter == Filter::linear_mipmap_nearest ||
                              min_filter == Filter::linear_mipmap_linear;
  sampler.mipmap_filter = mipmap_filter_of(min_filter);
  sampler.anisotropy =
      uses_mipmaps(min_filter) && !image.format.has_integer_colors() ? parameters.max_anisotropy : 1;
  sampler.needs_lod = sampler.level_count > 1 || sampler.magnifies_linearly != sampler.minifies_linearly;
  sampler.lod_bias =
      std::clamp(setting.lod_bias + parameters.lod_bias, -limits::texture_lod_bias, limits::texture_lod_bias);
  const auto within_levels = [](float lod) {
    return lod > -1 ? std::min<float>(lod, limits::texture_levels) : -1;
  };
  sampler.min_lod = within_levels(parameters.min_lod);
  sampler.max_lod = within_levels(parameters.max_lod);
  sampler.magnification_limit = !setting.minifies_from_zero && sampler.magnifies_linearly &&
                                        !sampler.minifies_linearly && uses_mipmaps(min_filter)
                                    ? 0.5f
                                    : 0;

  sampler.wrap = parameters.wrap;
  const bool filters = sampler.magnifies_linearly || sampler.minifies_linearly;
  sampler.has_seams_in_border = setting.is_seamless && filters;
  sampler.border = sampler.has_seams_in_border ? 1 : image.border.x;
  if (setting.is_seamless) sampler.wrap.fill(filters ? Wrap::clamp : Wrap::clamp_to_edge);
  for (const Wrap wrap : std::span(sampler.wrap).first(dimensions_of(texture.kind)))
    sampler.reaches_border_color |= wrap == Wrap::clamp_to_border || (wrap == Wrap::clamp && filters);
  sampler.border_fields = border_within(image.format, parameters.border_color);
  for (size_t channel = 0; sampler.has_bytes && sampler.reaches_border_color && channel < 4; ++channel) {
    if (const Field field = image.format.fields[channel]; field.bits != 0)
      sampler.border_bytes |= state::nearest<uint32_t>(255.0 * sampler.border_fields[channel])
                              << field.offset;
  }

  sampler.compares = parameters.compares && !image.format.is_color();
  sampler.comparison = parameters.comparison;
  return sampler;
}

}  // namespace telegl
