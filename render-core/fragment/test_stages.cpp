// The alpha, stencil and depth tests, and occlusion queries (OpenGL 1.5 §4.1.4 to §4.1.7).
#include "render-core/fragment/stages.h"
#include "render-core/maths/numbers.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/test_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/depth-inl.h"
#include "render-core/vector/comparison-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::Comparison;
using state::StencilOperation;

// For most buffers both sides are first rounded, as a buffer of bytes would round them.
void test_alpha(const FragmentProgram& program, FragmentQueue& queue, int) {
  const state::AlphaTest& test = program.tests.alpha;
  const AlphaForm form = program.tests.alpha_form;
  const auto formed = [&](Floats alpha) INLINED {
    if (form == AlphaForm::byte) return to_floats(nearest_integers(clamp_to_unit(alpha) * 255));
    return form == AlphaForm::clamped ? clamp_to_unit(alpha) : alpha;
  };
  const Floats reference = formed(splat(test.reference));
  for (size_t i = 0; i < queue.count; ++i)
    queue.blocks[i].coverage &=
        bits_of(compare(test.comparison, formed(load(queue.color, i).w), reference)) * every_sample;
}

void count_samples(const FragmentProgram&, FragmentQueue& queue, int) {
  for (size_t i = 0; i < queue.count; ++i) queue.samples_passed += std::popcount(queue.blocks[i].coverage);
}

// The depth test alone, before shading. `Known` is the comparison, unless it is `never`.
template <class Depth, int Samples, Comparison Known, bool MayWrite = true>
void test_depth(const FragmentProgram& program, FragmentQueue& queue, int) {
  const RenderTarget buffer = program.tests.depth;
  const Depth field(program.tests);
  const Comparison comparison = Known == Comparison::never ? program.tests.depth_buffer.comparison : Known;
  const bool writes = MayWrite && program.tests.depth_buffer.write_mask;
  Block* kept = queue.blocks;
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    for_each_block([&](size_t, const Block& block, const Offsets& offsets) INLINED {
      const int x = block.x, y = block.y;
      uint64_t coverage = 0;
#pragma GCC unroll 4
      for (int sample = 0; sample < Samples; ++sample) {
        const typename Depth::Place place(buffer, block, sample);
        const Words pixels = place.load();
        const Integers depth = field.at(primitive, Samples > 1 ? offsets.to_sample(sample) : offsets);
        const Mask passes = both(covered_sample(block, sample), compare(comparison, depth, field.in(pixels)));
        if (writes) place.store(field.put(depth, pixels, passes));
        coverage |= uint64_t{bits_of(passes)} << (16 * sample);
      }
      *kept = {&primitive, x, y, coverage};
      kept += coverage != 0;
    });
  });
  queue.count = kept - queue.blocks;
}

HWY_INLINE Integers apply(StencilOperation operation, Integers value, int reference) {
  switch (operation) {
    case StencilOperation::keep: return value;
    case StencilOperation::zero: return splat(0);
    case StencilOperation::replace: return splat(reference);
    case StencilOperation::increment: return hn::Min(value + 1, splat(255));
    case StencilOperation::decrement: return hn::Max(value - 1, splat(0));
    case StencilOperation::invert: return hn::Not(value);
    case StencilOperation::increment_and_wrap: return value + 1;
    default: return value - 1;
  }
}

// Tests and updates the stencil indices in the low 8 bits of what `place` loads. `test_depth` is given the
// lanes that pass the stencil test, and returns those of them that pass the depth test too.
HWY_INLINE Mask test_stencil(const state::StencilFace& face, const auto& place, Mask covered,
                             const auto& test_depth) {
  const int reference = std::clamp(face.reference, 0, 255), compared = face.value_mask & 0xFF;
  const Integers old = as_integers(place.load()) & 0xFF;
  const Mask passes = both(covered, compare(face.comparison, splat(reference & compared), old & compared));
  const Mask passes_both = test_depth(passes);
  const Integers changed =
      select(passes_both, apply(face.depth_pass, old, reference),
             select(passes, apply(face.depth_fail, old, reference), apply(face.fail, old, reference)));
  // Loaded again, as the depth may share these words.
  place.store(place.load() ^ only_where(covered, as_words(changed ^ old) & (face.write_mask & 0xFF)));
  return passes_both;
}

// `Depth` is DepthField or AnyDepthField.
template <class Depth, bool Early>
void test_depth_and_stencil(const FragmentProgram& program, FragmentQueue& queue, int) {
  using Place = typename Depth::Place;
  const Depth field(program.tests);
  size_t kept = 0;
  const bool has_shader_depths = program.shading.shader && program.shading.shader->writes_depth;
  for (size_t i = 0; i < queue.count; ++i) {
    Block block = queue.blocks[i];
    const Primitive& primitive = *block.primitive;
    const Offsets offsets = offsets_of(block);
    uint64_t coverage = 0;
    for (int sample = 0; sample < program.raster.samples; ++sample) {
      const auto test_depth = [&](Mask covered) INLINED {
        if (!program.tests.depth.exists()) return covered;
        const Place place(program.tests.depth, block, sample);
        const Words pixels = place.load();
        const Integers depth =
            has_shader_depths ? field.of_fraction(hn::Load(floats, queue.depths.values + lanes * i))
            : program.shading.image_role == ImageRole::depth
                ? field.of_fraction(image_pixels(queue.image, block).x)
                : field.at(primitive, program.raster.multisamples ? offsets.to_sample(sample) : offsets);
        const Mask passes =
            both(covered, compare(program.tests.depth_buffer.comparison, depth, field.in(pixels)));
        if (program.tests.depth_buffer.write_mask) place.store(field.put(depth, pixels, passes));
        return passes;
      };
      const Mask covered = covered_sample(block, sample);
      const Mask passes = program.tests.stencil.exists()
                              ? test_stencil(program.tests.stencil_faces[primitive.kind.back_facing],
                                             Place(program.tests.stencil, block, sample), covered, test_depth)
                              : test_depth(covered);
      coverage |= uint64_t{bits_of(passes)} << (16 * sample);
    }
    block.coverage = coverage;
    queue.blocks[kept] = block;
    kept += !Early || coverage != 0;
  }
  queue.count = kept;
}

template <int Samples>
FragmentStage find_depth_stage(const FragmentKey& key) {
  if (!key.has_packed_depth_stencil) return test_depth<AnyDepthField, Samples, Comparison::never>;
  if (key.depth_test == DepthTest::less) return test_depth<DepthField, Samples, Comparison::less>;
  if (key.depth_test == DepthTest::less_or_equal)
    return test_depth<DepthField, Samples, Comparison::less_or_equal>;
  return test_depth<DepthField, Samples, Comparison::never>;
}

FragmentStage find_depth_stencil_stage(const FragmentKey& key, bool early) {
  if (early && !key.tests_stencil && key.image_role != ImageRole::depth) {
    if (key.samples == 1) return find_depth_stage<1>(key);
    if (key.multisamples) return find_depth_stage<limits::samples>(key);
  }
  if (!key.has_packed_depth_stencil)
    return early ? test_depth_and_stencil<AnyDepthField, true> : test_depth_and_stencil<AnyDepthField, false>;
  return early ? test_depth_and_stencil<DepthField, true> : test_depth_and_stencil<DepthField, false>;
}

template <class Depth>
FragmentStage rejecting_stage(int samples) {
  return samples == 1 ? test_depth<Depth, 1, Comparison::never, false>
                      : test_depth<Depth, limits::samples, Comparison::never, false>;
}

FragmentStage find_rejecting_stage(const FragmentKey& key) {
  return key.has_packed_depth_stencil ? rejecting_stage<DepthField>(key.samples)
                                      : rejecting_stage<AnyDepthField>(key.samples);
}

const TestStages* find_test_stages() {
  static constexpr TestStages stages{test_alpha, count_samples};
  return &stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_test_stages);
HWY_EXPORT(find_depth_stencil_stage);
HWY_EXPORT(find_rejecting_stage);

const TestStages& test_stages() { return *HWY_DYNAMIC_DISPATCH(find_test_stages)(); }
FragmentStage choose_rejecting_stage(const FragmentKey& key) {
  return HWY_DYNAMIC_DISPATCH(find_rejecting_stage)(key);
}
FragmentStage choose_depth_stencil_stage(const FragmentKey& key, bool early) {
  return HWY_DYNAMIC_DISPATCH(find_depth_stencil_stage)(key, early);
}

}  // namespace telegl
#endif
