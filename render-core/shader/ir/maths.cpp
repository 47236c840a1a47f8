#include "render-core/shader/ir/maths.h"

#include <limits>
#include <numbers>

namespace telegl::shader {
namespace {

constexpr float infinity = std::numeric_limits<float>::infinity(), pi = std::numbers::pi_v<float>;

// Adding this to a number under 2^22 rounds it, and leaves the integer in the low bits.
constexpr float rounder = 0x1.8p23f;

Float clamp_keeping_nan(Float x, double low, double high) {
  return at_most(number(x.build, high), at_least(number(x.build, low), x));
}

// Negated where the top bit of `sign` is set.
Float with_sign_flipped(Float x, Int sign) { return (x.as<Int>() ^ (sign & sign_bit)).as<Float>(); }

// `quarter_turns` more make a cosine of a sine.
Float sine_after(Float x, int quarter_turns) {
  const Float shifted = x * (2 / std::numbers::pi) + rounder, turns = shifted - rounder;
  // Half of pi in three parts. The first two are short enough for exact products up to 8,192 quarter turns.
  constexpr double high = 0x1.92p0, middle = 0x1.fb4p-12, low = std::numbers::pi / 2 - high - middle;
  const Float r = clamp_keeping_nan(x - turns * high - turns * middle - turns * low, -1, 1), r2 = r * r;
  // Taylor's series, for an eighth of a turn on each side.
  const Float sine = r + r * r2 * polynomial(r2, {1. / 362880, -1. / 5040, 1. / 120, -1. / 6});
  const Float cosine = polynomial(r2, {1. / 40320, -1. / 720, 1. / 24, -1. / 2, 1});
  const Int quadrant = shifted.as<Int>() + quarter_turns;
  return with_sign_flipped(select((quadrant << 31 >> 31).as<Truth>(), cosine, sine), quadrant << 30);
}

Float other_leg(Float x) { return sqrt((1 - x) * (x + 1)); }

}  // namespace

Float inverse_sqrt(Float x) { return 1 / sqrt(x); }

Int to_int(Float x) {
  return select(x > 0x1.fffffep30, INT32_MAX,
                truncate(clamp(only_where(are_equal(x, x), x), -0x1p31, 0x1.fffffep30)));
}

Int to_unsigned(Float x) {
  const Float limited = clamp(x, 0, 0x1.fffffep31);
  const Truth is_large = limited > 0x1.fffffep30;
  const Int low_bits = truncate(limited - only_where(is_large, number(x.build, 0x1p31)));
  return low_bits | (is_large.as<Int>() & sign_bit) | (x > 0x1.fffffep31).as<Int>();
}

// Both halves convert exactly, so only their sum is rounded.
Float unsigned_to_float(Int x) {
  const Float high = to_float(shift_in_zeros(x, 16)) * 65536;
  return high + to_float(x & 0xFFFF);
}

Float trunc(Float x) { return with_sign_flipped(floor(abs(x)), x.as<Int>()); }

// From 2^23 on, a float has no fraction.
Float round_even(Float x) {
  const Float size = abs(x), rounded = size + 0x1p23 - 0x1p23;
  return with_sign_flipped(select(size < 0x1p23, rounded, size), x.as<Int>());
}

Truth less_unsigned(Int a, Int b) {
  const Int biased = a ^ sign_bit;
  return biased < (b ^ sign_bit);
}

// Twice the signed quotient of half the dividend is at most one short. A divisor with its top bit set goes
// at most once.
Int divide_unsigned(Int a, Int b) {
  const std::optional<uint32_t> known = b.build->constant_of(b.value);
  if (known && std::has_single_bit(*known)) return shift_in_zeros(a, std::countr_zero(*known));
  const Truth is_small = !(b < 0);
  const Int estimate = only_where(is_small, compute<Int>(Op::divide_int, shift_in_zeros(a, 1), b) << 1);
  const Int quotient = estimate + 1 + less_unsigned(a - estimate * b, b).as<Int>();
  return only_where(!are_equal(b, 0), quotient);
}

// Results that would be subnormal are 0, since those are slow to go on with.
Float exp2(Float x) {
  const Float limited = clamp(x, -126, 128), shifted = limited + rounder;
  const Float y = (limited - (shifted - rounder)) * std::numbers::ln2;
  const Float series = polynomial(y, {1. / 5040, 1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1, 1});
  // The series is within a factor of the root of 2 from 1, so adding to its exponent overflows only to
  // infinity.
  const auto scaled = (series.as<Int>() + (shifted.as<Int>() << 23)).as<Float>();
  return select(x < -126, 0, select(are_equal(x, x), scaled, x));
}

// The series of artanh, for a significand between the roots of a half and of 2. A subnormal counts as 0.
Float log2(Float x) {
  constexpr int root_of_half = 0x3F3504F3;
  const Int exponent = (x.as<Int>() - root_of_half) >> 23;
  const auto significand = (x.as<Int>() - (exponent << 23)).as<Float>();
  const Float z = (significand - 1) / (significand + 1);
  constexpr double k = 2 / std::numbers::ln2;
  const Float usual = to_float(exponent) + z * polynomial(z * z, {k / 9, k / 7, k / 5, k / 3, k});
  const Float tiny = select(x < 0, std::numeric_limits<float>::quiet_NaN(), number(x.build, -infinity));
  return select(x < std::numeric_limits<float>::min(), tiny, select(x < infinity, usual, x));
}

Float exp(Float x) { return exp2(x * std::numbers::log2e); }
Float log(Float x) { return log2(x) * std::numbers::ln2; }
Float pow(Float x, Float y) { return select(are_equal(y, 0), 1, exp2(y * log2(x))); }

Float sin(Float x) { return sine_after(x, 0); }
Float cos(Float x) { return sine_after(x, 1); }
Float tan(Float x) { return sin(x) / cos(x); }

// Taylor's series for a sixteenth of a turn on each side of 0 or of an eighth, and symmetry for the rest.
Float atan2(Float y, Float x) {
  const Float across = abs(x), up = abs(y);
  const Truth is_steep = across < up;
  const Float on_diagonal = select(are_equal(up, 0), up, number(x.build, 1));
  const Float slope =
      select(are_equal(across, up), on_diagonal, select(is_steep, across, up) / select(is_steep, up, across));
  const Truth is_shallow = slope < std::numbers::sqrt2 - 1;
  const Float z = select(is_shallow, slope, (slope - 1) / (slope + 1)), z2 = z * z;
  const Float series =
      z + z * z2 * polynomial(z2, {-1. / 15, 1. / 13, -1. / 11, 1. / 9, -1. / 7, 1. / 5, -1. / 3});
  const Float in_octant = select(is_shallow, series, series + pi / 4);
  const Float in_quadrant = select(is_steep, pi / 2 - in_octant, in_octant);
  return with_sign_flipped(select(x < 0, pi - in_quadrant, in_quadrant), y.as<Int>());
}

Float atan(Float x) { return atan2(x, number(x.build, 1)); }
Float asin(Float x) { return atan2(x, other_leg(x)); }
Float acos(Float x) { return atan2(other_leg(x), x); }

}  // namespace telegl::shader
