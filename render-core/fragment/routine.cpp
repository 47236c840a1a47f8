#include "render-core/fragment/routine.h"

#include <algorithm>
#include <bit>

#include "render-core/fragment/stages.h"

namespace telegl {
namespace {

// Depth and stencil are tested before shading wherever shading cannot discard a fragment.
bool tests_early(const FragmentKey& key) {
  return !key.tests_alpha && !key.masks_samples && !key.discards && !key.writes_depth;
}

bool keeps_nearer(const FragmentKey& key) {
  return key.depth_test == DepthTest::less || key.depth_test == DepthTest::less_or_equal;
}

// If a shader can, those that are hidden already need still not be shaded, since no later depth will reveal
// them.
bool rejects_early(const FragmentKey& key) {
  return key.has_shader && !key.writes_depth && !key.tests_stencil && keeps_nearer(key) &&
         key.image_role != ImageRole::depth && (key.samples == 1 || key.multisamples);
}

// Packed colours take half the instructions of floats, and are ample for buffers of bytes. But only some
// stages have a form for them.
struct Precision {
  explicit Precision(const FragmentKey& key) {
    const auto all_outputs = [&](auto holds) {
      return key.output_count > 0 && std::ranges::all_of(key.outputs(), holds);
    };
    const bool suffices = key.image_role != ImageRole::color && all_outputs(&OutputKey::has_bytes);
    const bool can_shade = suffices && key.has_unit_colors && !key.needs_combiners && !key.has_shader;
    const bool can_write = suffices && all_outputs([](OutputKey output) {
                             return !output.has_logic && output.blending != Blending::other;
                           });
    const bool needs_floats_between =
        key.colors > 1 || key.has_fog || key.antialiases || key.sets_alpha_to_one || !tests_early(key);
    const bool blends = all_outputs([](OutputKey output) { return output.blending != Blending::none; });

    stays_packed = can_shade && can_write && !needs_floats_between;
    // Otherwise a conversion is worth it only to a stage with much to do.
    shades_packed = stays_packed || (can_shade && key.textures > 0);
    writes_packed = stays_packed || (can_write && blends);
  }

  bool stays_packed;
  bool shades_packed;
  bool writes_packed;
};

// In the order of OpenGL 1.5 figures 3.1 and 4.1.
class RoutineBuilder {
 public:
  explicit RoutineBuilder(const FragmentKey& key) : key_(key), precision_(key) {
    routine.takes_ramps = precision_.stays_packed && key.textures == 0;
    if (key.has_coverage_rules) add(coverage_stages().apply_coverage_rules);
    routine.takes_ramps&& key.samples == 1 && key.output_count == 1 ? add_fused_stage()
                                                                    : add_separate_stages();
  }

  FragmentRoutine routine;

 private:
  void add(FragmentStage stage, size_t argument = 0) {
    routine.all_steps.at(routine.step_count++) = {stage, static_cast<int>(argument)};
  }

  void add_fused_stage() {
    const bool fuses_depth_test = keeps_nearer(key_) && key_.has_packed_depth_stencil &&
                                  !key_.tests_stencil && !key_.counts_samples &&
                                  key_.image_role == ImageRole::none;
    if (!fuses_depth_test) add_depth_and_stencil_tests();
    routine.paints_ramps = routine.step_count == 0;
    add(packed_stages().test_shade_and_write[fuses_depth_test][key_.outputs()[0].blending != Blending::none]);
  }

  void add_separate_stages() {
    if (tests_early(key_))
      add_depth_and_stencil_tests();
    else if (rejects_early(key_))
      add(choose_rejecting_stage(key_));
    if (key_.colors > 0) add_shading();
    if (key_.has_shader) add(program_stages().run_shader);
    if (key_.has_second_color) add(program_stages().take_color, fragment_output::second_color);
    if (key_.shader_gives_color) add_shader_color(0);
    if (key_.masks_samples) add(coverage_stages().mask_samples);
    if (key_.sets_alpha_to_one && (key_.colors > 0 || key_.shader_gives_color) && !is_for_integers(0))
      add(coverage_stages().set_alpha_to_one);
    if (key_.tests_alpha) add(test_stages().test_alpha);
    if (!tests_early(key_)) add_depth_and_stencil_tests();
    add_outputs();
  }

  void add_depth_and_stencil_tests() {
    if (key_.depth_test != DepthTest::none || key_.tests_stencil)
      add(choose_depth_stencil_stage(key_, tests_early(key_)));
    if (key_.counts_samples) add(test_stages().count_samples);
  }

  void add_shading() {
    precision_.shades_packed ? add_packed_texturing() : add_float_texturing();
    if (key_.colors > 1) add(shading_stages().add_secondary_color);
    if (key_.has_fog) add(shading_stages().apply_fog);
    if (key_.antialiases) add(coverage_stages().apply_coverage);
  }

  bool is_for_integers(size_t color) const {
    return std::ranges::any_of(
        key_.outputs(), [&](OutputKey output) { return output.has_integers && output.color == color; });
  }

  void add_shader_color(size_t color) {
    add(program_stages().take_color, color);
    if (key_.antialiases && !is_for_integers(color)) add(coverage_stages().apply_coverage);
  }

  void add_packed_texturing() {
    add(packed_stages().interpolate);
    for (size_t unit = 0; unit < key_.textures; ++unit) add(texture_stages().sample_and_apply, unit);
    if (!precision_.stays_packed) add(packed_stages().unpack);
  }

  void add_float_texturing() {
    add(key_.image_role == ImageRole::color ? shading_stages().load_image_colors
                                            : shading_stages().interpolate_colors);
    for (size_t unit = 0; unit < key_.textures; ++unit) add(texture_stages().sample_for_combiners, unit);
    if (key_.textures > 0) add(shading_stages().combine_textures);
  }

  void add_outputs() {
    for (size_t index = 0, color = 0; const OutputKey& output : key_.outputs()) {
      const bool is_new = std::exchange(color, output.color) != output.color;
      if (is_new) add_shader_color(color);
      if (is_new && key_.sets_alpha_to_one && !output.has_integers) add(coverage_stages().set_alpha_to_one);
      if ((is_new || index == 0) && precision_.writes_packed && !precision_.stays_packed)
        add(packed_stages().pack);
      add(stage_for(output), index++);
    }
  }

  FragmentStage stage_for(const OutputKey& output) const {
    if (precision_.writes_packed)
      return packed_stages().write[key_.samples > 1][output.blending != Blending::none];
    if (output.has_bytes && !output.has_logic) return output_stages().write_bytes;
    if (output.common_format < common_color_formats.size())
      return output_stages().write_common[output.common_format];
    return output_stages().write_any[std::countr_zero(output.pixel_bytes)];
  }

  const FragmentKey& key_;
  const Precision precision_;
};

}  // namespace

const FragmentRoutine& FragmentRoutines::find(const FragmentKey& key) {
  if (const auto known = routines_.find(key); known != routines_.end()) return known->second;
  return routines_.emplace(key, RoutineBuilder(key).routine).first->second;
}

void FragmentRoutines::trim() {
  // Far more than a real frame uses.
  constexpr size_t most_routines = 256;
  if (routines_.size() > most_routines) routines_.clear();
}

}  // namespace telegl
