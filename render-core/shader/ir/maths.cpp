#include "render-core/shader/ir/maths.h"

#include <limits>
#include <numbers>

namespace telegl::shader {
namespace {

constexpr uint32_t sign_bit = 1u << 31;
constexpr float infinity = std::numeric_limits<float>::infinity(), pi = std::numbers::pi_v<float>;

Float number(Float like, double value) { return {like.build, like.build->number(static_cast<float>(value))}; }
Float word(Float like, uint32_t bits) { return {like.build, like.build->bits(bits)}; }
Float compute(Op op, Float a, Float b) { return {a.build, a.build->add(op, a.value, b.value)}; }
Float compute(Op op, Float a, uint32_t immediate = 0) {
  return {a.build, a.build->add({op, {a.value}, immediate})};
}
Float select(Float where, Float yes, Float no) {
  return {where.build, where.build->add(Op::select, where.value, yes.value, no.value)};
}

Float operator+(Float a, double b) { return a + number(a, b); }
Float operator-(Float a, double b) { return a - number(a, b); }
Float operator-(double a, Float b) { return number(b, a) - b; }
Float operator*(Float a, double b) { return a * number(a, b); }
Float operator<(Float a, Float b) { return compute(Op::less, a, b); }
Float operator<(Float a, double b) { return a < number(a, b); }
Float operator&(Float a, uint32_t bits) { return compute(Op::bit_and, a, word(a, bits)); }
Float operator^(Float a, Float b) { return compute(Op::bit_xor, a, b); }
Float are_equal(Float a, Float b) { return compute(Op::equal, a, b); }

// NaN stays NaN.
Float clamp(Float x, double low, double high) {
  return compute(Op::min, number(x, high), compute(Op::max, number(x, low), x));
}

// By Horner's rule, with the highest power first.
Float polynomial(Float x, std::initializer_list<double> coefficients) {
  Float sum = number(x, *coefficients.begin());
  for (const double coefficient : std::span(coefficients).subspan(1)) sum = sum * x + coefficient;
  return sum;
}

// Adding this to a number under 2^22 rounds it, and leaves the integer in the low bits.
constexpr float rounder = 0x1.8p23f;

// `quarter_turns` more make a cosine of a sine.
Float sine_after(Float x, uint32_t quarter_turns) {
  const Float shifted = x * (2 / std::numbers::pi) + rounder, turns = shifted - rounder;
  // Half of pi in three parts. The first two are short enough for exact products up to 8,192 quarter turns.
  constexpr double high = 0x1.92p0, middle = 0x1.fb4p-12, low = std::numbers::pi / 2 - high - middle;
  const Float r = clamp(x - turns * high - turns * middle - turns * low, -1, 1), r2 = r * r;

  // Taylor's series, for an eighth of a turn on each side.
  const Float sine = r + r * r2 * polynomial(r2, {1. / 362880, -1. / 5040, 1. / 120, -1. / 6});
  const Float cosine = polynomial(r2, {1. / 40320, -1. / 720, 1. / 24, -1. / 2, 1});
  const Float quadrant = compute(Op::add_int, shifted, word(x, quarter_turns));
  const Float is_odd = compute(Op::shift_right, compute(Op::shift_left, quadrant, 31), 31);
  return select(is_odd, cosine, sine) ^ (compute(Op::shift_left, quadrant, 30) & sign_bit);
}

Float other_leg(Float x) { return compute(Op::sqrt, (1 - x) * (x + 1)); }

}  // namespace

Float operator+(Float a, Float b) { return compute(Op::add, a, b); }
Float operator-(Float a, Float b) { return compute(Op::subtract, a, b); }
Float operator*(Float a, Float b) { return compute(Op::multiply, a, b); }
Float operator/(Float a, Float b) { return compute(Op::divide, a, b); }
Float operator-(Float a) { return a ^ word(a, sign_bit); }

Float abs(Float x) { return x & ~sign_bit; }
Float ceil(Float x) { return -compute(Op::floor, -x); }
Float inverse_sqrt(Float x) { return number(x, 1) / compute(Op::sqrt, x); }

Value to_int(Float x) {
  const Float fitting = clamp(select(are_equal(x, x), x, number(x, 0)), -0x1p31, 0x1.fffffep30);
  return select(number(x, 0x1.fffffep30) < x, word(x, INT32_MAX), compute(Op::truncate, fitting)).value;
}

// Results that would be subnormal are 0, since those are slow to go on with.
Float exp2(Float x) {
  const Float limited = clamp(x, -126, 128), shifted = limited + rounder;
  const Float y = (limited - (shifted - rounder)) * std::numbers::ln2;
  const Float series = polynomial(y, {1. / 5040, 1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1, 1});
  // The series is within a factor of the root of 2 from 1, so adding to its exponent overflows only to
  // infinity.
  const Float scaled = compute(Op::add_int, series, compute(Op::shift_left, shifted, 23));
  return select(x < -126, number(x, 0), select(are_equal(x, x), scaled, x));
}

// The series of artanh, for a significand between the roots of a half and of 2. A subnormal counts as 0.
Float log2(Float x) {
  constexpr uint32_t root_of_half = 0x3F3504F3;
  const Float exponent = compute(Op::shift_right, compute(Op::subtract_int, x, word(x, root_of_half)), 23);
  const Float significand = compute(Op::subtract_int, x, compute(Op::shift_left, exponent, 23));
  const Float z = (significand - 1) / (significand + 1);
  constexpr double k = 2 / std::numbers::ln2;
  const Float usual =
      compute(Op::to_float, exponent) + z * polynomial(z * z, {k / 9, k / 7, k / 5, k / 3, k});
  const Float tiny = select(x < 0, number(x, std::numeric_limits<float>::quiet_NaN()), number(x, -infinity));
  return select(x < std::numeric_limits<float>::min(), tiny, select(x < infinity, usual, x));
}

Float exp(Float x) { return exp2(x * std::numbers::log2e); }
Float log(Float x) { return log2(x) * std::numbers::ln2; }
Float pow(Float x, Float y) { return select(are_equal(y, number(y, 0)), number(y, 1), exp2(y * log2(x))); }

Float sin(Float x) { return sine_after(x, 0); }
Float cos(Float x) { return sine_after(x, 1); }
Float tan(Float x) { return sin(x) / cos(x); }

// Taylor's series for a sixteenth of a turn on each side of 0 or of an eighth, and symmetry for the rest.
Float atan2(Float y, Float x) {
  const Float across = abs(x), up = abs(y), is_steep = across < up;
  const Float on_diagonal = select(are_equal(up, number(x, 0)), up, number(x, 1));
  const Float slope =
      select(are_equal(across, up), on_diagonal, select(is_steep, across, up) / select(is_steep, up, across));
  const Float is_shallow = slope < std::numbers::sqrt2 - 1;
  const Float z = select(is_shallow, slope, (slope - 1) / (slope + 1)), z2 = z * z;
  const Float series =
      z + z * z2 * polynomial(z2, {-1. / 15, 1. / 13, -1. / 11, 1. / 9, -1. / 7, 1. / 5, -1. / 3});
  const Float in_octant = select(is_shallow, series, series + pi / 4);
  const Float in_quadrant = select(is_steep, pi / 2 - in_octant, in_octant);
  return select(x < 0, pi - in_quadrant, in_quadrant) ^ (y & sign_bit);
}

Float atan(Float x) { return atan2(x, number(x, 1)); }
Float asin(Float x) { return atan2(x, other_leg(x)); }
Float acos(Float x) { return atan2(other_leg(x), x); }

}  // namespace telegl::shader
