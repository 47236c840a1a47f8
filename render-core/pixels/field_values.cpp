#include "render-core/pixels/field_values.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "render-core/maths/numbers.h"

namespace telegl {
namespace {

// The floats of 16, 11 and 10 bits (OpenGL 3.0 §2.1.2 to §2.1.4). Each has 5 bits of exponent, and only the
// first has a sign.
class SmallFloat {
 public:
  explicit SmallFloat(Field field)
      : sign_(field.bits == 16 ? 0x8000 : 0),
        mantissa_bits_(field.bits == 16 ? 10 : field.bits - 5),
        infinity_(31u << mantissa_bits_) {}

  double decode(uint32_t bits) const {
    const double magnitude = decode_magnitude(bits & ~sign_);
    return bits & sign_ ? -magnitude : magnitude;
  }

  uint32_t encode(double value) const {
    if (std::isnan(value)) return infinity_ | 1u << (mantissa_bits_ - 1);
    if (!std::signbit(value)) return encode_magnitude(value);
    return sign_ != 0 ? sign_ | encode_magnitude(-value) : 0;
  }

 private:
  static constexpr int least_exponent = -14;

  double decode_magnitude(uint32_t bits) const {
    if (bits >= infinity_) return bits == infinity_ ? INFINITY : NAN;
    const uint32_t steps = std::max(bits >> mantissa_bits_, 1u) - 1;  // Above the least exponent.
    return std::ldexp(bits - (steps << mantissa_bits_),
                      least_exponent + static_cast<int>(steps) - mantissa_bits_);
  }

  // Ties go to even. A signed float overflows to infinity, and an unsigned one stops at its largest number.
  uint32_t encode_magnitude(double value) const {
    if (std::isinf(value)) return infinity_;
    value = std::min(value, 0x1p16);
    const int exponent = std::ilogb(std::max(value, std::ldexp(1.0, least_exponent)));
    // The significand's leading bit carries into the exponent field.
    const auto significand =
        static_cast<uint32_t>(std::nearbyint(std::ldexp(value, mantissa_bits_ - exponent)));
    const uint32_t bits = (static_cast<uint32_t>(exponent - least_exponent) << mantissa_bits_) + significand;
    return std::min(bits, sign_ != 0 ? infinity_ : infinity_ - 1);
  }

  uint32_t sign_;
  int mantissa_bits_;
  uint32_t infinity_;
};

int32_t sign_extended(uint32_t bits, Field field) {
  return static_cast<int32_t>(bits << (32 - field.bits)) >> (32 - field.bits);
}

// Processors differ in the NaNs that they make, so all become the same one.
uint32_t float_bits_of(double value) {
  return std::isnan(value) ? 0x7FC00000 : std::bit_cast<uint32_t>(static_cast<float>(value));
}

// OpenGL 3.3 §3.8.3.
PixelBits encode_shared_exponent(FieldValues values, const PixelFormat& format) {
  constexpr double largest = 511 * 128;
  for (double& value : values) value = value > 0 ? std::min(value, largest) : 0;
  const auto significand = [](double value, int exponent) {
    return static_cast<uint64_t>(std::floor(std::ldexp(value, exponent_bias - exponent) + 0.5));
  };
  int exponent = 0;
  while (significand(std::max({values[red], values[green], values[blue]}), exponent) >
         format.fields[red].maximum())
    ++exponent;
  PixelBits pixel = exponent_field.place(exponent);
  for (const Channel channel : {red, green, blue})
    pixel |= format.fields[channel].place(significand(values[channel], exponent));
  return pixel;
}

}  // namespace

double decode_field(uint32_t bits, Field field, NumericClass numeric) {
  const double signed_maximum = field.maximum() >> 1;
  switch (numeric) {
    case NumericClass::unsigned_normalized: return static_cast<double>(bits) / field.maximum();
    case NumericClass::signed_normalized: return std::max(sign_extended(bits, field) / signed_maximum, -1.0);
    case NumericClass::shared_exponent:
    case NumericClass::unsigned_integer: return bits;
    case NumericClass::signed_integer: return sign_extended(bits, field);
    default: return field.bits == 32 ? std::bit_cast<float>(bits) : SmallFloat(field).decode(bits);
  }
}

uint32_t encode_field(double value, Field field, NumericClass numeric) {
  using state::nearest;
  const uint32_t maximum = field.maximum();
  const double signed_maximum = maximum >> 1;
  switch (numeric) {
    case NumericClass::unsigned_normalized: return nearest<uint32_t>(state::clamp_to_unit(value) * maximum);
    case NumericClass::signed_normalized:
      return nearest<int32_t>(std::clamp(value, -1.0, 1.0) * signed_maximum) & maximum;
    case NumericClass::unsigned_integer: return std::min(nearest<uint32_t>(value), maximum);
    case NumericClass::signed_integer:
      return nearest<int32_t>(std::clamp(value, -signed_maximum - 1, signed_maximum)) & maximum;
    default: return field.bits == 32 ? float_bits_of(value) : SmallFloat(field).encode(value);
  }
}

FieldValues decode_pixel(PixelBits pixel, const PixelFormat& format) {
  FieldValues values{0, 0, 0, 1};
  for (size_t channel = 0; channel < 4; ++channel)
    if (const Field field = format.fields[channel]; field.bits != 0)
      values[channel] = decode_field(field.extract(pixel), field, format.numeric);
  if (format.numeric == NumericClass::shared_exponent)
    for (const Channel channel : {red, green, blue})
      values[channel] =
          std::ldexp(values[channel], static_cast<int>(exponent_field.extract(pixel)) - exponent_bias);
  return values;
}

PixelBits encode_pixel(const FieldValues& values, const PixelFormat& format) {
  if (format.numeric == NumericClass::shared_exponent) return encode_shared_exponent(values, format);
  PixelBits pixel = 0;
  for (size_t channel = 0; channel < 4; ++channel)
    if (const Field field = format.fields[channel]; field.bits != 0)
      pixel |= field.place(encode_field(values[channel], field, format.numeric));
  return pixel;
}

}  // namespace telegl
