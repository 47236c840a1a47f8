#include "render-core/fragment/fragment_program.h"

#include "render-core/fragment/stages.h"

namespace telegl {

uint64_t written_bits(const PixelFormat& format, const state::ColorBufferState& state) {
  if (format.base == BaseFormat::color_index) return state.index_write_mask & format.fields[0].maximum();
  uint64_t bits = 0;
  for (size_t channel = 0; channel < 4; ++channel)
    if (state.write_mask[channel])
      bits |= uint64_t{format.fields[channel].maximum()} << format.fields[channel].offset;
  // The spare byte of RGB8 may hold anything, and whole words are quicker to write.
  return format == formats::rgb8 && bits == 0xFFFFFF ? 0xFFFFFFFF : bits;
}

// In the order of OpenGL 1.5 figures 3.1 and 4.1, but that depth and stencil are tested before shading
// wherever shading cannot discard a fragment.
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

  if (has_figures) append(coverage_stages().trim_figures);
  if (tests_early) append_tests(true);
  if (varyings.colors > 0) {
    const ShadingStages& shading = shading_stages();
    append(shading.interpolate_colors);
    if (image_role == ImageRole::color) append(shading.load_image_colors);
    for (size_t unit = 0; unit < units.size(); ++unit)
      append(choose_texture_stage(units[unit].sampler), unit);
    if (combines) append(shading.combine_textures);
    if (varyings.colors > 1) append(shading.add_secondary_color);
    if (varyings.has_fog) append(shading.apply_fog);
    if (antialiases) append(coverage_stages().apply_coverage);
  }
  if (masks_samples || (multisamples && multisample.alpha_to_one))
    append(coverage_stages().multisample_operations);
  if (color_buffer.alpha_test.enabled) append(test_stages().test_alpha);
  if (!tests_early) append_tests(false);
  for (size_t index = 0; index < colors.size(); ++index)
    if (colors[index].exists()) append(choose_output_stage(*this, colors[index]), index);
}

}  // namespace telegl
