#include "render-core/pixels/color_stages.h"

#include <algorithm>
#include <bit>

#include "render-core/state/images/imaging.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/pixels/color_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/vector/shared_exponent-inl.h"
#include "render-core/vector/small_floats-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// A float holds every integer of so many bits.
constexpr int float_bits = 24;
// Up to here, rounding a float product misses the nearest integer only within 1/512 of a tie.
constexpr int float_product_bits = 16;

// One channel of a strip.
struct Plane {
  Plane(Strip& strip, int channel) : values(strip.planes[channel]), count(strip.count) {}

  HWY_INLINE Words load(size_t x) const { return hn::Load(words, values + x); }
  HWY_INLINE Floats load_floats(size_t x) const { return hn::BitCast(floats, load(x)); }
  HWY_INLINE void store(size_t x, Words value) const { hn::Store(value, words, values + x); }
  HWY_INLINE void store(size_t x, Floats value) const { store(x, hn::BitCast(words, value)); }

  void fill(uint32_t value) const {
    for (size_t x = 0; x < count; x += lanes) store(x, hn::Set(words, value));
  }

  uint32_t* values;
  size_t count;
};

HWY_INLINE auto extend_sign(Words value, int bits) {
  return hn::ShiftRightSame(hn::BitCast(integers, hn::ShiftLeftSame(value, 32 - bits)), 32 - bits);
}

// Leaves an unsigned field of one bit fewer.
void zero_negatives(Plane plane, int bits) {
  for (size_t x = 0; x < plane.count; x += lanes)
    plane.store(x, hn::BitCast(words, hn::Max(extend_sign(plane.load(x), bits), hn::Zero(integers))));
}

// With M = 2^n - 1 and a new maximum of qM + r, the result is xq + round(xr / M). For t = xr + 2^(n-1),
// that last term is (t + (t >> n)) >> n, because xr is at most M squared.
void rescale_plane(Plane plane, Field from, Field to) {
  if (from.bits == to.bits) return;
  const int bits = from.bits;
  const uint32_t quotient = to.maximum() / from.maximum();
  const uint32_t remainder = to.maximum() % from.maximum();
  const uint32_t half = 1U << (bits - 1);
  if (bits + std::bit_width(remainder) <= 32) {
    for (size_t x = 0; x < plane.count; x += lanes) {
      const Words value = plane.load(x);
      const Words sum = value * hn::Set(words, remainder) + hn::Set(words, half);
      const Words rounded = hn::ShiftRightSame(sum + hn::ShiftRightSame(sum, bits), bits);
      plane.store(x, value * hn::Set(words, quotient) + rounded);
    }
  } else {
    for (size_t x = 0; x < plane.count; ++x) {
      const uint64_t sum = uint64_t{plane.values[x]} * remainder + half;
      plane.values[x] = plane.values[x] * quotient + static_cast<uint32_t>((sum + (sum >> bits)) >> bits);
    }
  }
}

void rescale(const Conversion& conversion, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    if (!conversion.uses(channel)) continue;
    const Plane plane(strip, channel);
    Field from = conversion.source.fields[channel];
    const Field to = conversion.destination.fields[channel];
    if (from.bits == 0) {
      plane.fill(absent_value(channel) * to.maximum());
      continue;
    }
    if (is_signed(conversion.source.numeric)) zero_negatives(plane, from.bits--);
    rescale_plane(plane, from, to);
  }
}

// In binary, x / (2^n - 1) is x's n bits repeated for ever. Two copies, with a last bit to stand for the
// others, round to the same float as all of them; a quotient of doubles would round twice.
float wide_quotient(uint32_t value, int bits) {
  if (value == 0) return 0;
  const uint64_t repeated = uint64_t{value} << bits | value | 1;
  return static_cast<float>(repeated) * (bits == 32 ? 0x1p-64F : 0x1p-62F);
}

void normalize_unsigned(Plane plane, Field field) {
  if (field.bits <= float_bits) {
    const Floats maximum = hn::Set(floats, static_cast<float>(field.maximum()));
    for (size_t x = 0; x < plane.count; x += lanes) plane.store(x, to_floats(plane.load(x)) / maximum);
  } else {
    for (size_t x = 0; x < plane.count; ++x)
      plane.values[x] = std::bit_cast<uint32_t>(wide_quotient(plane.values[x], field.bits));
  }
}

// Table 2.9 has (2c + 1) / (2^b - 1), which cannot say zero. This is the rule of later versions.
void normalize_signed(Plane plane, Field field) {
  const uint32_t maximum = field.maximum() / 2;
  if (field.bits <= float_bits) {
    const Floats divisor = hn::Set(floats, static_cast<float>(maximum));
    for (size_t x = 0; x < plane.count; x += lanes) {
      const Floats value = hn::ConvertTo(floats, extend_sign(plane.load(x), field.bits));
      plane.store(x, hn::Max(value / divisor, hn::Set(floats, -1)));
    }
  } else {
    for (size_t x = 0; x < plane.count; ++x) {
      const uint32_t value = plane.values[x];
      const bool negative = value > maximum;
      const float magnitude = wide_quotient(negative ? std::min(-value, maximum) : value, field.bits - 1);
      plane.values[x] = std::bit_cast<uint32_t>(negative ? -magnitude : magnitude);
    }
  }
}

void widen_plane(Plane plane, Field field) {
  for (size_t x = 0; x < plane.count; x += lanes)
    plane.store(x, widen_small_floats(plane.load(x), field.bits));
}

void apply_shared_exponent(Strip& strip) {
  const Plane exponents(strip, alpha);
  for (const Plane plane : {Plane(strip, red), Plane(strip, green), Plane(strip, blue)})
    for (size_t x = 0; x < plane.count; x += lanes)
      plane.store(x, to_floats(plane.load(x)) * shared_scale(exponents.load(x)));
  exponents.fill(std::bit_cast<uint32_t>(1.F));
}

void normalize(const Conversion& conversion, Strip& strip) {
  if (conversion.source.numeric == NumericClass::shared_exponent) return apply_shared_exponent(strip);
  for (int channel = 0; channel < 4; ++channel) {
    if (!conversion.uses(channel)) continue;
    const Plane plane(strip, channel);
    const Field field = conversion.source.fields[channel];
    if (field.bits == 0)
      plane.fill(std::bit_cast<uint32_t>(static_cast<float>(absent_value(channel))));
    else if (is_unsigned(conversion.source.numeric))
      normalize_unsigned(plane, field);
    else if (is_signed(conversion.source.numeric))
      normalize_signed(plane, field);
    else if (field.bits < 32)
      widen_plane(plane, field);
  }
}

void apply(const ScaleAndBias& step, const Conversion& conversion, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    if (!conversion.uses(channel)) continue;
    const Plane plane(strip, channel);
    const Floats scale = hn::Set(floats, step.scale[channel]);
    const Floats bias = hn::Set(floats, step.bias[channel]);
    for (size_t x = 0; x < plane.count; x += lanes) plane.store(x, plane.load_floats(x) * scale + bias);
  }
}

void apply(const std::array<std::vector<float>, 4>& maps, const Conversion& conversion, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    const std::vector<float>& map = maps[channel];
    if (!conversion.uses(channel) || map.empty()) continue;
    const Plane plane(strip, channel);
    const Floats last = hn::Set(floats, static_cast<float>(map.size() - 1));
    for (size_t x = 0; x < plane.count; x += lanes) {
      const Words entry = round_to_words(clamp_to_unit(plane.load_floats(x)) * last);
      plane.store(x, hn::GatherIndex(floats, map.data(), hn::BitCast(integers, entry)));
    }
  }
}

void scale_and_bias(const Conversion& conversion, Strip& strip) {
  apply(conversion.scale_and_bias, conversion, strip);
}
void map_colors(const Conversion& conversion, Strip& strip) {
  apply(*conversion.color_maps, conversion, strip);
}

template <TablePlace Place>
void color_table(const Conversion& conversion, Strip& strip) {
  apply(conversion.imaging->tables[Place]->maps, conversion, strip);
}

template <const ScaleAndBias* Imaging::*Step>
void post_scale(const Conversion& conversion, Strip& strip) {
  apply(*(conversion.imaging->*Step), conversion, strip);
}

void color_matrix(const Conversion& conversion, Strip& strip) {
  const Matrix matrix = *conversion.imaging->matrix;
  if (!conversion.uses_every_channel)  // It is diagonal, and some planes may hold nothing.
    return apply({.scale = {matrix.at(0, 0), matrix.at(1, 1), matrix.at(2, 2), matrix.at(3, 3)}}, conversion,
                 strip);

  const Plane planes[] = {{strip, red}, {strip, green}, {strip, blue}, {strip, alpha}};
  for (size_t x = 0; x < planes[0].count; x += lanes) {
    const Floats color[] = {planes[red].load_floats(x), planes[green].load_floats(x),
                            planes[blue].load_floats(x), planes[alpha].load_floats(x)};
#pragma GCC unroll 4
    for (int row = 0; row < 4; ++row) {
      const auto term = [&](int column)
                            INLINED { return color[column] * hn::Set(floats, matrix.at(row, column)); };
      planes[row].store(x, (term(red) + term(green)) + (term(blue) + term(alpha)));
    }
  }
}

void sum_luminance(const Conversion& /*conversion*/, Strip& strip) {
  const Plane reds(strip, red);
  const Plane greens(strip, green);
  const Plane blues(strip, blue);
  for (size_t x = 0; x < reds.count; x += lanes)
    reds.store(x, reds.load_floats(x) + greens.load_floats(x) + blues.load_floats(x));
}

void clamp_plane(Plane plane) {
  for (size_t x = 0; x < plane.count; x += lanes) plane.store(x, clamp_to_unit(plane.load_floats(x)));
}

void quantize_plane(Plane plane, Field field) {
  if (field.bits <= float_product_bits) {
    const Floats maximum = hn::Set(floats, static_cast<float>(field.maximum()));
    for (size_t x = 0; x < plane.count; x += lanes)
      plane.store(x, round_to_words(clamp_to_unit(plane.load_floats(x)) * maximum));
  } else {
    clamp_plane(plane);
    for (size_t x = 0; x < plane.count; ++x) {
      const double product = double{std::bit_cast<float>(plane.values[x])} * field.maximum();
      plane.values[x] =
          static_cast<uint32_t>(std::bit_cast<uint64_t>(product + 0x1p52));  // As round_to_words.
    }
  }
}

void narrow_plane(Plane plane, Field field) {
  for (size_t x = 0; x < plane.count; x += lanes)
    plane.store(x, narrow_to_small_floats(plane.load_floats(x), field.bits));
}

void find_shared_exponent(Strip& strip) {
  const Plane planes[] = {{strip, red}, {strip, green}, {strip, blue}, {strip, alpha}};
  for (size_t x = 0; x < planes[0].count; x += lanes) {
    const auto component = [&](int channel)
                               INLINED { return clamp_for_shared_exponent(planes[channel].load_floats(x)); };
    const Words exponent =
        shared_exponent_for(at_least(at_least(component(red), component(green)), component(blue)));
    for (const int channel : {red, green, blue})
      planes[channel].store(x, shared_significand(component(channel), exponent));
    planes[alpha].store(x, exponent);
  }
}

void quantize(const Conversion& conversion, Strip& strip) {
  const NumericClass numeric = conversion.destination.numeric;
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = conversion.destination.fields[channel];
    if (field.bits == 0) continue;
    if (!is_float(numeric))
      quantize_plane({strip, channel}, field);
    else if (conversion.clamps_floats)
      clamp_plane({strip, channel});
    if (numeric == NumericClass::floating && field.bits < 32) narrow_plane({strip, channel}, field);
  }
  if (numeric == NumericClass::shared_exponent) find_shared_exponent(strip);
}

const ColorStages& all_stages() {
  static constexpr ColorStages stages{
      rescale,
      normalize,
      scale_and_bias,
      map_colors,
      {color_table<before_convolution>, color_table<after_convolution>, color_table<after_color_matrix>},
      post_scale<&Imaging::post_convolution>,
      color_matrix,
      post_scale<&Imaging::post_matrix>,
      sum_luminance,
      quantize};
  return stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(all_stages);

const ColorStages& color_stages() { return HWY_DYNAMIC_DISPATCH(all_stages)(); }

}  // namespace telegl
#endif
