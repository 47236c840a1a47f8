#include "render-core/shader/sample/texels.h"

namespace telegl::shader {
namespace {

// A product is quicker than a quotient, and serves wherever it too takes the maximum to exactly 1.
Float fraction_of(Int value, uint32_t maximum) {
  const auto divisor = static_cast<float>(maximum);
  return maximum <= 0xFFFF && divisor * (1 / divisor) == 1 ? to_float(value) * (1 / divisor)
                                                           : to_float(value) / divisor;
}

Float decode_field(const TexelWords& texel, Field field, NumericClass numeric) {
  const Int word = texel[field.offset / 32];
  const int low = field.offset % 32, above = 32 - low - field.bits;
  // The conversion takes the low 16 bits. Floats of 11 and 10 are halves without a sign or their last places.
  if (numeric == NumericClass::floating && field.bits == 16) return widen_half(shift_in_zeros(word, low));
  const Int bits = is_signed(numeric) ? word << above >> (32 - field.bits)
                   : above == 0       ? shift_in_zeros(word, low)
                                      : shift_in_zeros(word, low) & field.maximum();
  switch (numeric) {
    case NumericClass::unsigned_normalized:
      return field.bits > 24 ? fraction_of(shift_in_zeros(bits, field.bits - 24), 0xFFFFFF)
                             : fraction_of(bits, field.maximum());
    case NumericClass::signed_normalized: return at_least(fraction_of(bits, field.maximum() >> 1), -1);
    case NumericClass::shared_exponent:
      return to_float(bits) *
             ((shift_in_zeros(word, exponent_field.offset) + (127 - exponent_bias)) << 23).as<Float>();
    case NumericClass::floating:
      return field.bits == 32 ? bits.as<Float>() : widen_half(bits << (15 - field.bits));
    default: return bits.as<Float>();
  }
}

// EXT_texture_sRGB. For each byte, the polynomial is within 0.00004 of the curve, and exact at 1.
Float linearize(Float encoded) {
  return select(encoded > 0.04045,
                polynomial(encoded, {-0.0799109638, 0.30104354, -0.516685665, 0.759274304, 0.501220286,
                                     0.0341760106, 0.000882548222}),
                encoded * (1 / 12.92));
}

}  // namespace

Fields decode(const TexelWords& texel, const PixelFormat& format, bool is_srgb) {
  Fields fields;
  for (size_t channel = 0; channel < 4; ++channel) {
    const Field field = format.fields[channel];
    fields[channel] =
        field.bits == 0 ? number(texel[0].build, 0) : decode_field(texel, field, format.numeric);
    if (is_srgb && field.bits != 0 && channel != alpha) fields[channel] = linearize(fields[channel]);
  }
  return fields;
}

Truth compare(state::Comparison comparison, Float reference, Float depth, const PixelFormat& format) {
  using enum state::Comparison;
  if (format.numeric != NumericClass::floating) {
    reference = clamp(reference, 0, 1);
    // With 24 bits or more, the steps are as fine as those of the reference itself.
    if (const Field field = format.fields[0]; field.bits < 24)
      reference = fraction_of(truncate(reference * field.maximum() + 0.5), field.maximum());
  }
  switch (comparison) {
    case less: return reference < depth;
    case less_or_equal: return reference <= depth;
    case greater: return depth < reference;
    case greater_or_equal: return depth <= reference;
    case equal: return are_equal(reference, depth);
    case not_equal: return !are_equal(reference, depth);
    default: return {depth.build, depth.build->truth(comparison == always)};
  }
}

}  // namespace telegl::shader
