// Blending, logical operations and masked writes (OpenGL 3.3 §4.1.8 to §4.2.2).
#include "render-core/fragment/stages.h"
#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/output_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/block_pixels-inl.h"
#include "render-core/fragment/color_codec-inl.h"
#include "render-core/vector/bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::BlendEquation;
using state::BlendFactor;
using state::BlendFunction;

// What the factors of a block are made of.
struct BlendTerms {
  const Floats4& source;
  const Floats4& second;
  const Floats4& destination;
  const Color& constant;
};

// Table 4.2. A factor of zero gives zero even for infinity.
HWY_INLINE Floats4 weigh(const Floats4& color, BlendFactor factor, const BlendTerms& terms) {
  const auto& [source, second, destination, constant] = terms;
  const Floats4 one = splat4({1, 1, 1, 1});
  switch (factor) {
    case BlendFactor::zero: return splat4({});
    case BlendFactor::one: return color;
    case BlendFactor::source_color: return color * source;
    case BlendFactor::one_minus_source_color: return color * (one - source);
    case BlendFactor::source_alpha: return color * source.w;
    case BlendFactor::one_minus_source_alpha: return color * (1.f - source.w);
    case BlendFactor::destination_alpha: return color * destination.w;
    case BlendFactor::one_minus_destination_alpha: return color * (1.f - destination.w);
    case BlendFactor::destination_color: return color * destination;
    case BlendFactor::one_minus_destination_color: return color * (one - destination);
    case BlendFactor::source_alpha_saturate:
      return join(color.xyz() * at_most(source.w, 1.f - destination.w), color.w);
    case BlendFactor::second_color: return color * second;
    case BlendFactor::one_minus_second_color: return color * (one - second);
    case BlendFactor::second_alpha: return color * second.w;
    case BlendFactor::one_minus_second_alpha: return color * (1.f - second.w);
    case BlendFactor::constant_color: return color * splat4(constant);
    case BlendFactor::one_minus_constant_color: return color * (one - splat4(constant));
    case BlendFactor::constant_alpha: return color * splat(constant[alpha]);
    default: return color * splat(1 - constant[alpha]);
  }
}

// Table 4.1.
HWY_INLINE Floats4 blend(const BlendFunction& function, const BlendTerms& terms) {
  const Floats4 &s = terms.source, &d = terms.destination;
  if (function.equation == BlendEquation::minimum)
    return {at_most(s.x, d.x), at_most(s.y, d.y), at_most(s.z, d.z), at_most(s.w, d.w)};
  if (function.equation == BlendEquation::maximum)
    return {at_least(s.x, d.x), at_least(s.y, d.y), at_least(s.z, d.z), at_least(s.w, d.w)};
  const Floats4 source = weigh(s, function.source, terms),
                destination = weigh(d, function.destination, terms);
  if (function.equation == BlendEquation::add) return source + destination;
  return function.equation == BlendEquation::subtract ? source - destination : destination - source;
}

// One copy serves every format.
HWY_NOINLINE Floats4 blend(const state::Blend& state, const BlendTerms& terms) {
  Floats4 result = blend(state.rgb, terms);
  if (state.alpha != state.rgb) result.w = blend(state.alpha, terms).w;
  return result;
}

// The operation's low bits say what comes of source and destination bits that are 11, 10, 01 and 00.
HWY_INLINE Words apply(state::LogicOperation operation, Words s, Words d) {
  const auto when = [&](int bit, Words bits)
                        INLINED { return bits & -(static_cast<uint32_t>(operation) >> bit & 1); };
  return when(0, s & d) | when(1, hn::AndNot(d, s)) | when(2, hn::AndNot(s, d)) | when(3, hn::Not(s | d));
}

// Of components from 0 to 1.
HWY_INLINE Words pack_bytes(const Floats4& color) {
  return join_as_bytes(color.x * 255, color.y * 255, color.z * 255, color.w * 255);
}

// For RGBA8 and RGB8, with any blending.
void write_bytes(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const ColorOutput& output = program.outputs[index];
  const RenderTarget buffer = output.target;
  const bool blends = output.blends, has_second = blends && output.blend.uses_second_color();
  const Words written = splat(static_cast<uint32_t>(output.written_bits));
  const Words opaque = splat(buffer.view.format.fields[alpha].bits == 0 ? 0xFF000000u : 0u);
  for (size_t i = 0, count = queue.count; i < count; ++i) {
    const Block& block = queue.blocks[i];
    const Floats4 source = clamp_to_unit(load(queue.color, i));
    const Floats4 second = has_second ? clamp_to_unit(load(queue.second_color, i)) : source;
    const auto blended = [&](Words old) INLINED {
      const Floats4 there = unpack_bytes(old | opaque, 1.f / 255);
      return clamp_to_unit(blend(output.blend, {source, second, there, output.blend.color}));
    };
    Words result = hn::Zero(words), blended_with = result;
    for (int sample = 0; sample < program.raster.samples; ++sample) {
      const BlockWords place(buffer, block, sample);
      const Words old = place.load();
      // Away from edges, a pixel's samples are all alike.
      if (sample == 0 || (blends && !all(old == blended_with)))
        result = pack_bytes(blends ? blended(old) : source);
      blended_with = old;
      place.store(old ^ (only_where(covered_sample(block, sample), written) & (old ^ result)));
    }
  }
}

// A colour as it enters blending, which is within the range of a normalized buffer.
HWY_INLINE Floats4 source_for(const PixelFormat& format, bool clamps, const Floats4& color) {
  if (clamps || format.numeric == NumericClass::unsigned_normalized) return clamp_to_unit(color);
  if (format.numeric != NumericClass::signed_normalized) return color;
  return {clamp_to_signed_unit(color.x), clamp_to_signed_unit(color.y), clamp_to_signed_unit(color.z),
          clamp_to_signed_unit(color.w)};
}

// For any operation on a buffer whose pixels have so many bytes.
template <size_t Bytes>
HWY_INLINE void write_as(const PixelFormat& format, const ColorOutput& output, int samples,
                         FragmentQueue& queue) {
  const RenderTarget buffer = output.target;
  const bool blends = output.blends, has_second = blends && output.blend.uses_second_color();
  const auto written = std::bit_cast<std::array<uint32_t, 4>>(output.written_bits);
  for (size_t i = 0, count = queue.count; i < count; ++i) {
    const Block& block = queue.blocks[i];
    Floats4 source = source_for(format, output.clamps, load(queue.color, i));
    if (format.base == BaseFormat::color_index)
      source.x = as_floats(as_words(nearest_integers(clamp(source.x, -0x1p30f, 0x1p30f))) &
                           format.fields[0].maximum());
    const Floats4 second =
        has_second ? source_for(format, output.clamps, load(queue.second_color, i)) : source;
    for (int sample = 0; sample < samples; ++sample) {
      if (sample_coverage(block, sample) == 0) continue;
      const BlockPixels<Bytes> place(buffer, block, sample);
      const Pixels<Bytes> old = place.load();
      Floats4 color = source;
      if (blends)
        color = blend(output.blend, {source, second, decode_colors(old, format), output.blend.color});
      if (blends && format.fields[red].bits + format.fields[alpha].bits >= 32) color = with_one_nan(color);
      Pixels<Bytes> pixels = encode_colors<Bytes>(color, format);
      const Mask covered = covered_sample(block, sample);
      for (size_t w = 0; w < pixels.word_count; ++w) {
        const Words result =
            output.logic ? apply(*output.logic, pixels.word[w], old.word[w]) : pixels.word[w];
        pixels.word[w] = old.word[w] ^ (only_where(covered, splat(written[w])) & (old.word[w] ^ result));
      }
      place.store(pixels);
    }
  }
}

template <size_t Bytes>
void write_any(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const ColorOutput& output = program.outputs[index];
  const PixelFormat format = output.target.view.format;
  write_as<Bytes>(format, output, program.raster.samples, queue);
}

template <size_t Index>
void write_common(const FragmentProgram& program, FragmentQueue& queue, int index) {
  static constexpr PixelFormat format = common_color_formats[Index];
  fast_paths::note(FastPath::common_color_format);
  write_as<format.bytes()>(format, program.outputs[index], program.raster.samples, queue);
}

const OutputStages* find_output_stages() {
  static constexpr OutputStages stages{
      write_bytes,
      {write_common<0>, write_common<1>, write_common<2>, write_common<3>, write_common<4>},
      {write_any<1>, write_any<2>, write_any<4>, write_any<8>, write_any<16>}};
  return &stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_output_stages);

const OutputStages& output_stages() { return *HWY_DYNAMIC_DISPATCH(find_output_stages)(); }

}  // namespace telegl
#endif
