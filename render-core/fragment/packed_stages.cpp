// The stages for packed colours, and the fused stage that is all that an untextured primitive needs.
#include "render-core/fragment/stages.h"
#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/packed_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/depth-inl.h"
#include "render-core/fragment/packed_interpolation-inl.h"
#include "render-core/fragment/writer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

void interpolate_packed(const FragmentProgram&, FragmentQueue& queue, int) {
  fast_paths::note(FastPath::packed_colors);
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    with_interpolator(queue, primitive, [&](const auto& interpolator) INLINED {
      for_each_block([&](size_t i, const Block& block, const Offsets& offsets)
                         INLINED { store(interpolator.colors(block, offsets), queue.packed, i); });
    });
  });
}

void unpack(const FragmentProgram&, FragmentQueue& queue, int) {
  for (size_t i = 0, count = queue.count; i < count; ++i)
    store(load(queue.packed, i).fractions(), queue.color, i);
}

void pack(const FragmentProgram&, FragmentQueue& queue, int) {
  for (size_t i = 0, count = queue.count; i < count; ++i)
    store(PackedColors::of_fractions(load(queue.color, i)), queue.packed, i);
}

template <bool Blends, int Samples>
void write_packed(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const RenderTarget buffer = program.outputs[index].target;
  const Writer writer(program.outputs[index]);
  for (size_t i = 0, count = queue.count; i < count; ++i) {
    const Block& block = queue.blocks[i];
    const PackedColors color = load(queue.packed, i);
#pragma GCC unroll 4
    for (int sample = 0; sample < Samples; ++sample)
      writer.write(BlockWords(buffer, block, sample), covered_sample(block, sample),
                   [&](Words old) INLINED { return Blends ? writer.blend(color, old) : color.bytes(); });
  }
}

template <bool TestsDepth, bool Blends>
void test_shade_and_write(const FragmentProgram& program, FragmentQueue& queue, int) {
  fast_paths::note(FastPath::fused_fragment_stage);
  const RenderTarget colors = program.outputs[0].target, depths = program.tests.depth;
  const Writer writer(program.outputs[0]);
  const NearerTest test(program.tests);
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    const DepthPlane plane(primitive);
    with_interpolator(queue, primitive, [&](const auto& interpolator) INLINED {
      for_each_block([&](size_t, const Block& given, const Offsets& offsets) INLINED {
        const Block block = given;
        Mask passes = covered_sample(block, 0);
        if constexpr (TestsDepth) {
          passes = test.apply(BlockWords(depths, block), plane, offsets, passes);
          if (!any(passes)) return;
        }
        writer.write(BlockWords(colors, block), passes, [&](Words old) INLINED {
          return Blends ? writer.blend(interpolator.colors(block, offsets), old)
                        : interpolator.bytes(block, offsets);
        });
      });
    });
  });
}

const PackedStages* find_packed_stages() {
  static constexpr PackedStages stages{
      interpolate_packed,
      unpack,
      pack,
      {{write_packed<false, 1>, write_packed<true, 1>},
       {write_packed<false, limits::samples>, write_packed<true, limits::samples>}},
      {{test_shade_and_write<false, false>, test_shade_and_write<false, true>},
       {test_shade_and_write<true, false>, test_shade_and_write<true, true>}}};
  return &stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_packed_stages);

const PackedStages& packed_stages() { return *HWY_DYNAMIC_DISPATCH(find_packed_stages)(); }

}  // namespace telegl
#endif
