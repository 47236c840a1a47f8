#include "render-core/fragment/fragment_program.h"

#include "render-core/fragment/stages.h"

namespace telegl {
namespace {

bool blends_packed(const state::Blend& blend) {
  using enum state::BlendFactor;
  const auto [equation, source, destination] = blend.rgb;
  return blend.rgb == blend.alpha && equation == state::BlendEquation::add &&
         (source == one || source == source_alpha) &&
         (destination == one || destination == one_minus_source_alpha);
}

}  // namespace

uint64_t written_bits(const PixelFormat& format, const state::ColorBufferState& state) {
  if (format.base == BaseFormat::color_index) return state.index_write_mask & format.fields[0].maximum();
  uint64_t bits = 0;
  for (size_t channel = 0; channel < 4; ++channel)
    if (state.write_mask[channel])
      bits |= uint64_t{format.fields[channel].maximum()} << format.fields[channel].offset;
  // The spare byte of RGB8 may hold anything, and whole words are quicker to write.
  return format == formats::rgb8 && bits == 0xFFFFFF ? 0xFFFFFFFF : bits;
}

void FragmentProgram::invalidate(Point tile) const {
  const auto invalidate_first_field = [&](const RenderTarget& buffer) {
    const Field field = buffer.view.format.fields[0];
    if (buffer.solid_tiles) buffer.solid_tiles->invalidate(tile, field.maximum() << field.offset);
  };
  for (const RenderTarget& buffer : colors)
    if (buffer.solid_tiles) buffer.solid_tiles->invalidate(tile, ~0u);
  if (depth_buffer.write_mask) invalidate_first_field(depth);
  invalidate_first_field(stencil);
}

// In the order of OpenGL 1.5 coverage_parameters 3.1 and 4.1, but that depth and stencil are tested before
// shading wherever shading cannot discard a fragment.
void FragmentProgram::link() {
  const auto append = [this](FragmentStage stage, size_t argument = 0) {
    steps.at(step_count++) = {stage, static_cast<int>(argument)};
  };
  const auto append_tests = [&](bool early) {
    if (has_depth_or_stencil_test()) append(choose_depth_stencil_stage(*this, early));
    if (samples_passed) append(test_stages().count_samples);
  };
  const bool masks_samples = multisamples && (multisample.alpha_to_coverage || multisample.sample_coverage);
  const bool tests_early = !color_buffer.alpha_test.enabled && !masks_samples;

  const bool alters_samples = masks_samples || (multisamples && multisample.alpha_to_one);
  const bool blends = color_buffer.blend.enabled;

  // Colours are packed from the start, and up to the end, for as long as no stage needs floats.
  const auto suits = [](const RenderTarget& buffer) { return !buffer.exists() || buffer.has_bytes(); };
  const bool has_bytes =
      colors[0].exists() && std::ranges::all_of(colors, suits) && image_role != ImageRole::color;
  const bool starts_packed = has_bytes && !combines;
  const bool ends_packed =
      has_bytes && !color_buffer.color_logic && (!blends || blends_packed(color_buffer.blend));
  const bool stays_packed = starts_packed && ends_packed && varyings.colors == 1 && !varyings.has_fog &&
                            !antialiases && !alters_samples && tests_early;
  const bool is_packed = starts_packed && (stays_packed || !units.empty());
  combines = !units.empty() && !is_packed;
  varyings.takes_ramps = stays_packed && units.empty();
  const PackedStages& packed = packed_stages();

  if (has_coverage_rules) append(coverage_stages().apply_coverage_rules);
  if (varyings.takes_ramps && samples == 1 && !colors[1].exists()) {
    const state::Comparison comparison = depth_buffer.comparison;
    const bool fuses_depth =
        depth.exists() && !stencil.exists() && !samples_passed && image_role == ImageRole::none &&
        (comparison == state::Comparison::less || comparison == state::Comparison::less_or_equal);
    if (!fuses_depth) append_tests(true);
    paints_ramps = step_count == 0;
    return append(packed.test_shade_and_write[fuses_depth][blends]);
  }

  if (tests_early) append_tests(true);
  if (varyings.colors > 0) {
    const ShadingStages& shading = shading_stages();
    append(image_role == ImageRole::color ? shading.load_image_colors
           : is_packed                    ? packed.interpolate
                                          : shading.interpolate_colors);
    for (size_t unit = 0; unit < units.size(); ++unit) {
      append(choose_texture_stage(units[unit].sampler), unit);
      if (units[unit].sampler.swizzle != state::unswizzled) append(shading.swizzle_texels, unit);
    }
    if (is_packed && !stays_packed) append(packed.unpack);
    if (combines) append(shading.combine_textures);
    if (varyings.colors > 1) append(shading.add_secondary_color);
    if (varyings.has_fog) append(shading.apply_fog);
    if (antialiases) append(coverage_stages().apply_coverage);
  }
  if (alters_samples) append(coverage_stages().multisample_operations);
  if (color_buffer.alpha_test.enabled) append(test_stages().test_alpha);
  if (!tests_early) append_tests(false);

  const bool writes_packed = stays_packed || (ends_packed && blends);
  if (writes_packed && !stays_packed) append(packed.pack);
  for (size_t index = 0; index < colors.size() && colors[index].exists(); ++index)
    append(writes_packed ? packed.write[samples > 1][blends] : choose_output_stage(*this, colors[index]),
           index);
}

}  // namespace telegl
