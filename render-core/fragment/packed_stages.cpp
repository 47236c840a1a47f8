// The stages for packed colours, and the fused stage that is all that an untextured primitive needs.
#include "render-core/fragment/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/packed_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/depth-inl.h"
#include "render-core/fragment/shaders-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::BlendFactor;

class Writer {
 public:
  HWY_INLINE Writer(const FragmentProgram& program, const RenderBuffer& buffer)
      : written_(splat(static_cast<uint32_t>(written_bits(buffer.view.format, program.color_buffer)))),
        weighs_source_(program.color_buffer.blend.rgb.source == BlendFactor::source_alpha),
        weighs_destination_(program.color_buffer.blend.rgb.destination ==
                            BlendFactor::one_minus_source_alpha) {}

  HWY_INLINE Words blend(const PackedColors& source, Words old) const {
    const Words alpha = source.alpha_factor();
    const PackedColors there = PackedColors::of_bytes(old);
    return (weighs_source_ ? source.times(alpha) : source)
        .plus(weighs_destination_ ? there.times(hn::Not(alpha)) : there)
        .bytes();
  }

  // `pixels` makes the new from the old.
  HWY_INLINE void write(const BlockWords& place, Mask where, const auto& pixels) const {
    const Words old = place.load();
    place.store(old ^ (only_where(where, written_) & (old ^ pixels(old))));
  }

 private:
  Words written_;
  bool weighs_source_;
  bool weighs_destination_;
};

void interpolate_packed(const FragmentProgram&, FragmentQueue& queue, int) {
  for_each_shaded_block(queue, [&](size_t i, const Block& block, const Offsets& offsets, const auto& shader)
                                   INLINED { store(shader.colors(block, offsets), queue.packed, i); });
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
  const RenderBuffer buffer = program.colors[index];
  const Writer writer(program, buffer);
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
  const RenderBuffer colors = program.colors[0], depths = program.depth;
  const Writer writer(program, colors);
  const DepthField field(depths);
  const Integers tolerance =
      splat(program.depth_buffer.comparison == state::Comparison::less_or_equal ? 1 : 0);
  const bool writes_depth = program.depth_buffer.write_mask;
  for_each_shaded_block(queue, [&]<class Shader>(size_t, const Block block, const Offsets& offsets,
                                                 const Shader& shader) INLINED {
    Mask passes = covered_sample(block, 0);
    if constexpr (TestsDepth) {
      const BlockWords place(depths, block);
      const Words pixels = place.load();
      const Integers depth = field.at(*block.primitive, offsets);
      passes = both(passes, depth < field.in(pixels) + tolerance);
      // Along the edges of small triangles, a branch would cost more than it saved.
      if (!std::is_same_v<Shader, RampShader> && !any(passes)) return;
      if (writes_depth) place.store(field.put(depth, pixels, passes));
    }
    writer.write(BlockWords(colors, block), passes, [&](Words old) INLINED {
      return Blends ? writer.blend(shader.colors(block, offsets), old) : shader.bytes(block, offsets);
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
