// The stages that work out how much of a pixel is covered: stipples, antialiasing and multisample masks.
#include <cmath>

#include "render-core/fragment/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/coverage_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/blocks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// The share of a 4x4 grid of samples that lie in the triangle. Neighbours share none, so their sum is whole.
Floats triangle_coverage(const Primitive& primitive, const Offsets& offsets) {
  constexpr float subpixel = 1.f / subpixels;
  Floats count = splat(0.f);
  for (int sample = 0; sample < 16; ++sample) {
    const int column = sample % 4, row = sample / 4;
    const Offsets at{offsets.x + ((4.f * column + row - 7.5f) / 16 + primitive.origin_x),
                     offsets.y + ((4.f * row + column - 7.5f) / 16 + primitive.origin_y)};
    Mask inside = hn::Not(no_lanes());
    for (size_t edge = 0; edge < 3; ++edge) {
      const Point from = primitive.corners[edge], to = primitive.corners[(edge + 1) % 3];
      // Both triangles at an edge measure from the same end, so they round alike.
      const bool owns_ties = from.y > to.y || (from.y == to.y && from.x < to.x);
      const Point start = owns_ties ? from : to;
      const Floats value = Offsets{at.x - start.x * subpixel, at.y - start.y * subpixel}.along(
          {static_cast<float>(from.y - to.y), static_cast<float>(to.x - from.x)});
      inside = both(inside, owns_ties ? value >= splat(0.f) : value > splat(0.f));
    }
    count = count + only_where(inside, splat(1.f / 16));
  }
  return count;
}

// How much of the unit interval around `centre` lies between `low` and `high`.
HWY_INLINE Floats overlap(Floats centre, float low, float high) {
  return clamp_to_unit(at_most(centre + 0.5f, splat(high)) - at_least(centre - 0.5f, splat(low)));
}

HWY_INLINE Floats distance(const Offsets& offsets) {
  return hn::Sqrt(offsets.x * offsets.x + offsets.y * offsets.y);
}

Floats smooth_coverage(const FragmentProgram& program, const FragmentQueue& queue, const Block& block) {
  const Primitive& primitive = *block.primitive;
  const Offsets offsets = offsets_of(block);
  if (primitive.kind.outline == Outline::wide_triangle) return triangle_coverage(primitive, offsets);
  if (primitive.kind.coverage_rule == CoverageRule::disc) {
    const auto& [radius, opacity, unused, unused_too] = queue.coverage_parameters[primitive.kind.parameters];
    return program.raster.multisamples ? splat(opacity)
                                       : overlap(distance(offsets), -radius, radius) * opacity;
  }
  if (primitive.kind.coverage_rule != CoverageRule::line || !program.raster.line.smooth) return splat(1.f);
  const auto& [x, y, half_width, length] = queue.coverage_parameters[primitive.kind.parameters];
  return overlap(offsets.along({x, y}), 0, length) * overlap(offsets.along({-y, x}), -half_width, half_width);
}

uint32_t polygon_stipple(const state::PolygonStipple& pattern, const Block& block) {
  uint32_t bits = 0;
  for (int row = 0; row < block_height; ++row)
    bits |= (pattern[(block.y + row) % 32] >> (block.x % 32) & ((1u << block_width) - 1))
            << (row * block_width);
  return bits;
}

uint32_t line_stipple(const state::LineState& line, const Vector4* parameters, const Block& block) {
  const Floats count =
      hn::Floor(offsets_of(block).along({parameters[0][0], parameters[0][1]}) + parameters[1][0]);
  const Floats place = hn::Floor(clamp(count, 0, 0x1p22f) / splat(static_cast<float>(line.stipple_factor)));
  const Integers bit = nearest_integers(as_floats(hn::ShiftLeft<23>((nearest_integers(place) & 15) + 127)));
  return bits_of(hn::TestBit(splat(int{line.stipple_pattern}), bit));
}

uint64_t disc_samples(float radius, const Block& block) {
  uint64_t coverage = 0;
  for (int sample = 0; sample < limits::samples; ++sample)
    coverage |= uint64_t{bits_of(distance(offsets_of(block).to_sample(sample)) < splat(radius))}
                << (16 * sample);
  return coverage;
}

void apply_coverage_rules(const FragmentProgram& program, FragmentQueue& queue, int) {
  size_t kept = 0;
  for (Block block : std::span(queue.blocks, queue.count)) {
    const CoverageRule coverage_rule = block.primitive->kind.coverage_rule;
    const Vector4* parameters = queue.coverage_parameters + block.primitive->kind.parameters;
    if (coverage_rule == CoverageRule::polygon && program.raster.polygon_stipple)
      block.coverage &= polygon_stipple(*program.raster.polygon_stipple, block) * every_sample;
    if (coverage_rule == CoverageRule::line && program.raster.line.stippled)
      block.coverage &= line_stipple(program.raster.line, parameters, block) * every_sample;
    if (coverage_rule == CoverageRule::disc && program.raster.multisamples)
      block.coverage &= disc_samples(parameters[0][0], block);
    else if (program.raster.antialiases && !program.raster.multisamples)
      block.coverage &= bits_of(smooth_coverage(program, queue, block) > splat(0.f)) * every_sample;
    queue.blocks[kept] = block;
    kept += block.coverage != 0;
  }
  queue.count = kept;
}

void apply_coverage(const FragmentProgram& program, FragmentQueue& queue, int) {
  for (size_t i = 0; i < queue.count; ++i) {
    const Block& block = queue.blocks[i];
    const Floats coverage = smooth_coverage(program, queue, block);
    Floats4 color = load(queue.color, i);
    if (!program.shading.color_index) {
      color.w = clamp_to_unit(color.w) * coverage;
    } else if (block.primitive->kind.outline == Outline::wide_triangle ||
               block.primitive->kind.coverage_rule == CoverageRule::disc ||
               (block.primitive->kind.coverage_rule == CoverageRule::line && program.raster.line.smooth)) {
      color.x =
          hn::Floor(color.x * (1.f / 16)) * 16 + coverage * 15;  // It replaces an index's low four bits.
    }
    store(color, queue.color, i);
  }
}

// Sample n is kept where a value from 0 to 1 is nearer to covering n + 1 samples than n.
void mask_samples(const FragmentProgram& program, FragmentQueue& queue, int) {
  const state::MultisampleState& state = program.raster.multisample;
  for (size_t i = 0; i < queue.count; ++i) {
    uint64_t kept = 0;
    for (int sample = 0; sample < limits::samples; ++sample) {
      if (state.has_sample_mask && !(state.sample_mask >> sample & 1)) continue;
      const float threshold = (sample + 0.5f) / limits::samples;
      if (state.sample_coverage && (state.coverage_value > threshold) == state.coverage_inverted) continue;
      kept |=
          uint64_t{state.alpha_to_coverage ? bits_of(load(queue.color, i).w > splat(threshold)) : every_lane}
          << (16 * sample);
    }
    queue.blocks[i].coverage &= kept;
  }
}

void set_alpha_to_one(const FragmentProgram& program, FragmentQueue& queue, int) {
  const bool has_second = (program.shading.colors >> fragment_output::second_color) != 0;
  for (size_t i = 0; i < queue.count; ++i) {
    store(join(load(queue.color, i).xyz(), splat(1.f)), queue.color, i);
    if (has_second) store(join(load(queue.second_color, i).xyz(), splat(1.f)), queue.second_color, i);
  }
}

const CoverageStages* find_coverage_stages() {
  static constexpr CoverageStages stages{apply_coverage_rules, apply_coverage, mask_samples,
                                         set_alpha_to_one};
  return &stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_coverage_stages);

const CoverageStages& coverage_stages() { return *HWY_DYNAMIC_DISPATCH(find_coverage_stages)(); }

}  // namespace telegl
#endif
