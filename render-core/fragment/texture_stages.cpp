// The texturing stages: they interpolate coordinates, and ask the sampler for texels (OpenGL 1.5 §3.8).
#include <cmath>

#include "render-core/fragment/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/texture_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/varyings-inl.h"
#include "render-core/sampler/footprint-inl.h"
#include "render-core/vector/packed_colors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// A primitive's texture coordinates. Their derivatives are exact, rather than differences within a quad, so
// no lane needs a helper.
template <size_t Components>
class Coordinates {
 public:
  // A cube's direction is not divided by q.
  HWY_INLINE Coordinates(const Gradient& gradient, bool is_direction)
      : gradient_(gradient),
        in_perspective_(gradient.divisor.x != 0 || gradient.divisor.y != 0),
        projects_(!is_direction &&
                  (gradient.base[3] != 1 || gradient.per_column[3] != 0 || gradient.per_row[3] != 0)) {}

  HWY_INLINE Footprint at(const Offsets& offsets) const {
    const Floats reciprocal = in_perspective_ ? gradient_.reciprocal_at(offsets) : splat(1.f);
    const auto component = [&](size_t i) INLINED {
      const Floats change = gradient_.change(i, offsets) * reciprocal;
      return Floats3{change + gradient_.base[i],
                     (gradient_.per_column[i] - change * gradient_.divisor.x) * reciprocal,
                     (gradient_.per_row[i] - change * gradient_.divisor.y) * reciprocal};
    };
    const Floats3 s = component(0), t = component(1), r = Components > 2 ? component(2) : splat3({});
    Footprint footprint{{s.x, t.x, r.x}, {s.y, t.y, r.y}, {s.z, t.z, r.z}};
    if (projects_) {
      const Floats3 q = component(3);
      project(footprint, q.x, q.y, q.z);
    }
    return footprint;
  }

 private:
  Gradient gradient_;
  bool in_perspective_;
  bool projects_;
};

template <size_t Components, bool WithDerivatives>
void interpolate_coordinates(const TexturedUnit& unit, FragmentQueue& queue) {
  SampleRequests& requests = queue.requests;
  requests.count = queue.count;
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    const Coordinates<Components> coordinates(Gradient::of(queue, primitive, unit.varying),
                                              unit.sampler.kind == state::TextureKind::cube);
    for_each_block([&](size_t i, const Block& block, const Offsets& offsets) INLINED {
      const Footprint footprint = coordinates.at(offsets);
      requests.wanted[i] = covered_lanes(block);
      store<Components>(footprint.at, requests.at, i);
      if constexpr (WithDerivatives) {
        store<Components>(footprint.per_column, requests.per_column, i);
        store<Components>(footprint.per_row, requests.per_row, i);
      }
    });
  });
}

const SampleRequests& requests_for(const TexturedUnit& unit, FragmentQueue& queue) {
  static constexpr decltype(&interpolate_coordinates<2, false>) interpolators[2][2] = {
      {interpolate_coordinates<3, false>, interpolate_coordinates<3, true>},
      {interpolate_coordinates<2, false>, interpolate_coordinates<2, true>}};
  interpolators[unit.sampler.is_planar()][unit.sampler.needs_derivatives()](unit, queue);
  return queue.requests;
}

void sample_for_combiners(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const TexturedUnit& unit = program.shading.units[index];
  sample(unit.sampler, requests_for(unit, queue), queue.texels[index]);
}

HWY_INLINE PackedColors combine(SimpleCombine how, const PackedColors& color, const PackedColors& texel) {
  return how == SimpleCombine::modulate ? color.times(texel) : how == SimpleCombine::replace ? texel : color;
}

void sample_and_apply(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const TexturedUnit& unit = program.shading.units[index];
  sample(unit.sampler, requests_for(unit, queue), queue.packed_texels);
  const auto apply = [&](SimpleCombine for_rgb, SimpleCombine for_alpha) INLINED {
    for (size_t i = 0, count = queue.count; i < count; ++i) {
      const PackedColors color = load(queue.packed, i), texel = load(queue.packed_texels, i);
      PackedColors result = combine(for_rgb, color, texel);
      if (for_alpha != for_rgb)
        result.green_alpha =
            (result.green_alpha & 0xFFFFu) | (combine(for_alpha, color, texel).green_alpha & 0xFFFF0000u);
      store(result, queue.packed, i);
    }
  };
  using enum SimpleCombine;
  if (unit.simple_rgb == modulate && unit.simple_alpha == modulate) return apply(modulate, modulate);
  if (unit.simple_rgb == modulate && unit.simple_alpha == keep) return apply(modulate, keep);
  apply(unit.simple_rgb, unit.simple_alpha);
}

const TextureStages* find_texture_stages() {
  static constexpr TextureStages stages{sample_for_combiners, sample_and_apply};
  return &stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_texture_stages);

const TextureStages& texture_stages() { return *HWY_DYNAMIC_DISPATCH(find_texture_stages)(); }

}  // namespace telegl
#endif
