// Blending, logical operations and masked writes (OpenGL 1.5 §4.1.8 to §4.2.2).
#include "render-core/fragment/stages.h"
#include "render-core/pixels/field_values.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/output_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/blocks-inl.h"
#include "render-core/pixels/pixel_fields-inl.h"
#include "render-core/vector/bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::BlendEquation;
using state::BlendFactor;
using state::BlendFunction;

// Table 4.2.
HWY_INLINE Floats4 factor_of(BlendFactor factor, const Floats4& source, const Floats4& destination,
                             const Color& constant) {
  const auto all = [](Floats value) INLINED { return Floats4{value, value, value, value}; };
  const Floats4 one = all(splat(1.f));
  switch (factor) {
    case BlendFactor::zero: return all(splat(0.f));
    case BlendFactor::one: return one;
    case BlendFactor::source_color: return source;
    case BlendFactor::one_minus_source_color: return one - source;
    case BlendFactor::source_alpha: return all(source.w);
    case BlendFactor::one_minus_source_alpha: return all(1.f - source.w);
    case BlendFactor::destination_alpha: return all(destination.w);
    case BlendFactor::one_minus_destination_alpha: return all(1.f - destination.w);
    case BlendFactor::destination_color: return destination;
    case BlendFactor::one_minus_destination_color: return one - destination;
    case BlendFactor::source_alpha_saturate:
      return join(all(hn::Min(source.w, 1.f - destination.w)).xyz(), one.w);
    case BlendFactor::constant_color: return splat4(constant);
    case BlendFactor::one_minus_constant_color: return one - splat4(constant);
    case BlendFactor::constant_alpha: return all(splat(constant[alpha]));
    default: return all(splat(1 - constant[alpha]));
  }
}

// Table 4.1.
HWY_INLINE Floats4 blend(const BlendFunction& function, const Floats4& s, const Floats4& d,
                         const Color& constant) {
  if (function.equation == BlendEquation::minimum)
    return {hn::Min(s.x, d.x), hn::Min(s.y, d.y), hn::Min(s.z, d.z), hn::Min(s.w, d.w)};
  if (function.equation == BlendEquation::maximum)
    return {hn::Max(s.x, d.x), hn::Max(s.y, d.y), hn::Max(s.z, d.z), hn::Max(s.w, d.w)};
  const Floats4 source = s * factor_of(function.source, s, d, constant);
  const Floats4 destination = d * factor_of(function.destination, s, d, constant);
  if (function.equation == BlendEquation::add) return source + destination;
  return function.equation == BlendEquation::subtract ? source - destination : destination - source;
}

HWY_INLINE Floats4 blend_unclamped(const state::Blend& state, const Floats4& source,
                                   const Floats4& destination) {
  Floats4 result = blend(state.rgb, source, destination, state.color);
  if (state.alpha != state.rgb) result.w = blend(state.alpha, source, destination, state.color).w;
  return result;
}

HWY_INLINE Floats4 blend(const state::Blend& state, const Floats4& source, const Floats4& destination) {
  return clamp_to_unit(blend_unclamped(state, source, destination));
}

// The operation's low bits say what comes of source and destination bits that are 11, 10, 01 and 00.
HWY_INLINE Words apply(state::LogicOperation operation, Words s, Words d) {
  const auto when = [&](int bit, Words bits)
                        INLINED { return bits & -(static_cast<uint32_t>(operation) >> bit & 1); };
  return when(0, s & d) | when(1, hn::AndNot(d, s)) | when(2, hn::AndNot(s, d)) | when(3, hn::Not(s | d));
}

PixelBits apply(state::LogicOperation operation, PixelBits s, PixelBits d) {
  const auto when = [&](int bit, PixelBits bits) {
    return static_cast<uint32_t>(operation) >> bit & 1 ? bits : 0;
  };
  return when(0, s & d) | when(1, s & ~d) | when(2, ~s & d) | when(3, ~(s | d));
}

// Of components from 0 to 1.
HWY_INLINE Words pack_bytes(const Floats4& color) {
  return join_as_bytes(color.x * 255, color.y * 255, color.z * 255, color.w * 255);
}

// For RGBA8 and RGB8, with any blending.
void write_bytes(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const ColorOutput& output = program.outputs[index];
  const RenderTarget buffer = output.target;
  const state::Blend& blending = output.blend;
  const Words written = splat(static_cast<uint32_t>(output.written_bits));
  const Words opaque = splat(buffer.view.format.fields[alpha].bits == 0 ? 0xFF000000u : 0u);
  for (size_t i = 0, count = queue.count; i < count; ++i) {
    const Block& block = queue.blocks[i];
    const Floats4 source = clamp_to_unit(load(queue.color, i));
    Words result = hn::Zero(words), blended_with = result;
    for (int sample = 0; sample < program.raster.samples; ++sample) {
      const BlockWords place(buffer, block, sample);
      const Words old = place.load();
      // Away from edges, a pixel's samples are all alike.
      if (sample == 0 || (output.blends && !all(old == blended_with)))
        result = pack_bytes(output.blends ? blend(blending, source, unpack_bytes(old | opaque, 1.f / 255))
                                          : source);
      blended_with = old;
      place.store(old ^ (only_where(covered_sample(block, sample), written) & (old ^ result)));
    }
  }
}

PixelWords pack(const Floats4& color, const PixelFormat& format) {
  PixelWords pixels{hn::Zero(words), hn::Zero(words)};
  const auto put = [&](Floats value, Field field) INLINED {
    const Words bits = as_words(nearest_integers(value * static_cast<float>(field.maximum())));
    (field.offset < 32 ? pixels.low : pixels.high) |= hn::ShiftLeftSame(bits, field.offset % 32);
  };
  put(color.x, format.fields[red]), put(color.y, format.fields[green]);
  put(color.z, format.fields[blue]), put(color.w, format.fields[alpha]);
  return pixels;
}

// For indices, and unsigned normalized colours of up to 64 bits. Pixels are loaded and stored one by one.
void write_fixed_point(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const ColorOutput& output = program.outputs[index];
  const PixelFormat& format = output.target.view.format;
  const auto written = static_cast<uint64_t>(output.written_bits);
  for (size_t i = 0; i < queue.count; ++i) {
    const Block& block = queue.blocks[i];
    const Floats4 source = load(queue.color, i);
    for (int sample = 0; sample < program.raster.samples; ++sample) {
      const ImageView view = output.target.sample(sample);
      const auto address = [&](size_t lane) {
        return view.pixel({block.x + column_of(lane), block.y + row_of(lane)});
      };
      uint64_t old[lanes]{};
      for (size_t lane = 0; lane < lanes; ++lane) std::memcpy(&old[lane], address(lane), format.bytes());
      const PixelWords destination{
          make_lanes([&](size_t lane) { return static_cast<uint32_t>(old[lane]); }),
          make_lanes([&](size_t lane) { return static_cast<uint32_t>(old[lane] >> 32); })};

      Floats4 color = clamp_to_unit(source);
      if (output.blends) {
        Floats4 there = destination.fractions(format);
        if (format.base == BaseFormat::intensity) there.w = there.x;
        color = blend(output.blend, color, there);
      }
      PixelWords result = pack(color, format);
      if (program.shading.color_index)
        result.low = as_words(nearest_integers(clamp(source.x, -0x1p30f, 0x1p30f)));
      if (output.logic) {
        result = {apply(*output.logic, result.low, destination.low),
                  apply(*output.logic, result.high, destination.high)};
      }

      alignas(64) uint32_t low[lanes], high[lanes];
      hn::Store(result.low, words, low), hn::Store(result.high, words, high);
      for (uint32_t rest = sample_coverage(block, sample); rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        const uint64_t pixel = (old[lane] & ~written) | ((uint64_t{high[lane]} << 32 | low[lane]) & written);
        std::memcpy(address(lane), &pixel, format.bytes());
      }
    }
  }
}

// A block's colours, where scalar code can reach each lane.
struct LaneColors {
  HWY_INLINE Floats4 load() const {
    return {hn::Load(floats, values[red]), hn::Load(floats, values[green]), hn::Load(floats, values[blue]),
            hn::Load(floats, values[alpha])};
  }
  HWY_INLINE void store(const Floats4& color) {
    hn::Store(color.x, floats, values[red]), hn::Store(color.y, floats, values[green]);
    hn::Store(color.z, floats, values[blue]), hn::Store(color.w, floats, values[alpha]);
  }

  void decode(size_t lane, PixelBits pixel, const PixelFormat& format) {
    FieldValues color = decode_pixel(pixel, format);
    if (format.base == BaseFormat::intensity) color[alpha] = color[red];
    for (size_t channel = 0; channel < 4; ++channel)
      values[channel][lane] = static_cast<float>(color[channel]);
  }

  // For an integer buffer, a lane holds the bits of a 32-bit integer in place of a float.
  PixelBits encode(size_t lane, const PixelFormat& format) const {
    const NumericClass held = is_integer(format.numeric) ? format.numeric : NumericClass::floating;
    FieldValues color;
    for (size_t channel = 0; channel < 4; ++channel)
      color[channel] = decode_field(load_unaligned<uint32_t>(&values[channel][lane]), {0, 32}, held);
    return encode_pixel(color, format);
  }

  alignas(64) float values[4][lanes];
};

// Before blending, a colour is clamped to the range of a normalized buffer (OpenGL 4.5 §17.3.6).
Floats4 clamp_for(const PixelFormat& format, const Floats4& color) {
  if (format.numeric == NumericClass::floating) return color;
  const float least = is_signed(format.numeric) ? -1 : 0;
  return {clamp(color.x, least, 1), clamp(color.y, least, 1), clamp(color.z, least, 1),
          clamp(color.w, least, 1)};
}

// Integers are not blended, and floats take no logical operation (OpenGL 3.0 §4.1.8, §4.1.11).
void write_sample(const ColorOutput& output, const Block& block, int sample, const Floats4& source) {
  const ImageView view = output.target.sample(sample);
  const PixelFormat& format = view.format;
  const auto address = [&](size_t lane) {
    return view.pixel({block.x + column_of(lane), block.y + row_of(lane)});
  };
  LaneColors colors;
  if (output.blends && !is_integer(format.numeric)) {
    for (size_t lane = 0; lane < lanes; ++lane)
      colors.decode(lane, load_pixel(address(lane), format), format);
    colors.store(blend_unclamped(output.blend, clamp_for(format, source), colors.load()));
  } else {
    colors.store(source);
  }
  for (uint32_t rest = sample_coverage(block, sample); rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    const PixelBits old = load_pixel(address(lane), format);
    PixelBits pixel = colors.encode(lane, format);
    if (output.logic && format.numeric != NumericClass::floating) pixel = apply(*output.logic, pixel, old);
    store_pixel(old ^ ((old ^ pixel) & output.written_bits), format, address(lane));
  }
}

// For any format and any operation.
void write_pixels(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const ColorOutput& output = program.outputs[index];
  if (program.shading.color_index || has_fixed_point_word(output.target.view.format))
    return write_fixed_point(program, queue, index);
  for (size_t i = 0; i < queue.count; ++i)
    for (int sample = 0; sample < program.raster.samples; ++sample)
      write_sample(output, queue.blocks[i], sample, load(queue.color, i));
}

const OutputStages* find_output_stages() {
  static constexpr OutputStages stages{write_bytes, write_pixels};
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
