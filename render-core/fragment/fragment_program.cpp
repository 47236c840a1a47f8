#include "render-core/fragment/fragment_program.h"

#include <algorithm>

#include "render-core/primitives/depth_formats.h"
#include "render-core/vector/targets.h"

namespace telegl {
namespace {

Blending blending_of(const ColorOutput& output) {
  using enum state::BlendFactor;
  if (!output.blends) return Blending::none;
  const state::Blend& blend = output.blend;
  const auto [equation, source, destination] = blend.rgb;
  const bool is_usual = blend.rgb == blend.alpha && equation == state::BlendEquation::add &&
                        (source == one || source == source_alpha) &&
                        (destination == one || destination == one_minus_source_alpha);
  return is_usual ? Blending::usual : Blending::other;
}

bool is_absent_or_packed(const RenderTarget& buffer) {
  return !buffer.exists() || has_packed_depth_or_stencil(buffer.view.format);
}

DepthTest depth_test_of(const FragmentTests& tests) {
  if (!tests.depth.exists()) return DepthTest::none;
  if (tests.depth_buffer.comparison == state::Comparison::less) return DepthTest::less;
  return tests.depth_buffer.comparison == state::Comparison::less_or_equal ? DepthTest::less_or_equal
                                                                           : DepthTest::other;
}

OutputKey key_of(const ColorOutput& output, const Shading& shading) {
  const PixelFormat& format = output.target.view.format;
  OutputKey key{.has_bytes = output.target.has_bytes(),
                .has_integers = format.has_integer_colors(),
                .has_logic = output.logic.has_value(),
                .blending = blending_of(output),
                .color = shading.shader ? output.color : uint8_t{0}};
  if (key.has_bytes && !key.has_logic) return key;
  key.pixel_bytes = format.bytes();
  key.common_format = std::ranges::find(common_color_formats, format) - common_color_formats.begin();
  return key;
}

}  // namespace

PixelBits written_bits(const PixelFormat& format, const state::ColorBufferState& state, size_t draw_buffer) {
  if (format.base == BaseFormat::color_index) return format.fields[0].place(state.index_write_mask);
  PixelBits bits = 0;
  for (size_t channel = 0; channel < 4; ++channel)
    if (state.write_masks[draw_buffer][channel]) bits |= format.fields[channel].mask();
  // The spare byte of RGB8 may hold anything, and whole words are quicker to write.
  return format == formats::rgb8 && bits == 0xFFFFFF ? 0xFFFFFFFF : bits;
}

void FragmentProgram::invalidate_solid_tiles(Point tile) const {
  const auto invalidate_first_field = [&](const RenderTarget& buffer) {
    const Field field = buffer.view.format.fields[0];
    if (buffer.solid_tiles) buffer.solid_tiles->invalidate(tile, field.maximum() << field.offset);
  };
  for (const ColorOutput& output : outputs)
    if (output.target.solid_tiles) output.target.solid_tiles->invalidate(tile, ~0u);
  if (tests.depth_buffer.write_mask) invalidate_first_field(tests.depth);
  invalidate_first_field(tests.stencil);
}

FragmentKey key_of(const RasterState& raster, const Shading& shading, const FragmentTests& tests,
                   std::span<const ColorOutput> outputs) {
  const state::MultisampleState& multisample = raster.multisample;
  FragmentKey key{
      .vector_target = static_cast<uint8_t>(current_vector_target_index()),
      .samples = static_cast<uint8_t>(raster.samples),
      .multisamples = raster.multisamples,
      .has_coverage_rules = raster.has_coverage_rules,
      .antialiases = raster.antialiases,
      .masks_samples = raster.multisamples && (multisample.alpha_to_coverage || multisample.sample_coverage ||
                                               multisample.has_sample_mask),
      .sets_alpha_to_one = raster.multisamples && multisample.alpha_to_one,
      .image_role = shading.image_role,
      .colors = shading.shader ? uint8_t{0} : shading.varyings.colors,
      .textures = static_cast<uint8_t>(shading.units.size()),
      .needs_combiners = shading.needs_combiners,
      .has_fog = shading.varyings.has_fog && !shading.shader,
      .has_unit_colors = shading.clamps && shading.has_unit_sources,
      .has_shader = shading.shader != nullptr,
      .shader_gives_color = shading.shader && (shading.colors & 1) != 0,
      .has_second_color = (shading.colors >> fragment_output::second_color) != 0,
      .discards = shading.shader && shading.shader->discards,
      .writes_depth = shading.shader && shading.shader->writes_depth,
      .tests_alpha = tests.alpha.enabled,
      .tests_stencil = tests.stencil.exists(),
      .depth_test = depth_test_of(tests),
      .has_packed_depth_stencil = is_absent_or_packed(tests.depth) && is_absent_or_packed(tests.stencil),
      .counts_samples = tests.samples_passed != nullptr};
  for (const ColorOutput& output : outputs) key.all_outputs.at(key.output_count++) = key_of(output, shading);
  return key;
}

}  // namespace telegl
