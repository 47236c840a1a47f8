// Values of the IR with types, on which arithmetic can be written as it is on numbers.
#pragma once

#include <bit>
#include <concepts>

#include "render-core/shader/ir/builder.h"

namespace telegl::shader {

template <class Number>
struct Typed {
  // The same bits under another type.
  template <class Other>
  Other as() const {
    return {build, value};
  }

  Builder* build = nullptr;
  Value value = 0;
};
using Float = Typed<float>;
using Int = Typed<int32_t>;
using Truth = Typed<bool>;

// An operand that may also be a plain number.
template <class Number>
class Operand {
 public:
  Operand(Typed<Number> typed) : value_(typed.value) {}
  Operand(std::conditional_t<std::floating_point<Number>, double, int64_t> number)
      : bits_(std::bit_cast<uint32_t>(static_cast<Number>(number))) {}

  Typed<Number> in(Builder* build) const { return {build, value_ ? *value_ : build->bits(bits_)}; }

 private:
  std::optional<Value> value_;
  uint32_t bits_ = 0;
};

template <class Number>
using OperandFor = std::type_identity_t<Operand<Number>>;

// The operands are built in their order, so that no compiler's order of evaluation shows in a routine.
template <class Result, class Number>
Result compute(Op op, Typed<Number> a, OperandFor<Number> b) {
  return {a.build, a.build->add(op, a.value, b.in(a.build).value)};
}
inline Float number(Builder* build, double value) { return Operand<float>(value).in(build); }
inline Int integer(Builder* build, int64_t value) { return Operand<int32_t>(value).in(build); }

inline Truth operator&&(Truth a, Truth b) { return {a.build, a.build->add(Op::bit_and, a.value, b.value)}; }
inline Truth operator||(Truth a, Truth b) { return {a.build, a.build->add(Op::bit_or, a.value, b.value)}; }
inline Truth operator!(Truth a) { return {a.build, a.build->negation(a.value)}; }
template <class Number>
Typed<Number> select(Truth where, OperandFor<Number> yes, Typed<Number> no) {
  return {no.build, no.build->add(Op::select, where.value, yes.in(no.build).value, no.value)};
}
template <class Number>
Typed<Number> only_where(Truth where, Typed<Number> value) {
  return {value.build, value.build->add(Op::bit_and, where.value, value.value)};
}

inline Int operator+(Int a, Operand<int32_t> b) { return compute<Int>(Op::add_int, a, b); }
inline Int operator-(Int a, Operand<int32_t> b) { return compute<Int>(Op::subtract_int, a, b); }
inline Int operator*(Int a, Operand<int32_t> b) { return compute<Int>(Op::multiply_int, a, b); }
inline Int operator&(Int a, Operand<int32_t> b) { return compute<Int>(Op::bit_and, a, b); }
inline Int operator|(Int a, Operand<int32_t> b) { return compute<Int>(Op::bit_or, a, b); }
inline Int operator^(Int a, Operand<int32_t> b) { return compute<Int>(Op::bit_xor, a, b); }
inline Int operator<<(Int a, Operand<int32_t> b) { return compute<Int>(Op::shift_left, a, b); }
inline Int operator>>(Int a, Operand<int32_t> b) { return compute<Int>(Op::shift_right, a, b); }
inline Int shift_in_zeros(Int a, Operand<int32_t> b) { return compute<Int>(Op::shift_right_unsigned, a, b); }
inline Int min(Int a, Operand<int32_t> b) { return compute<Int>(Op::min_int, a, b); }
inline Int max(Int a, Operand<int32_t> b) { return compute<Int>(Op::max_int, a, b); }
inline Truth operator<(Int a, Operand<int32_t> b) { return compute<Truth>(Op::less_int, a, b); }
inline Int min_unsigned(Int a, Operand<int32_t> b) { return compute<Int>(Op::min_unsigned, a, b); }
inline Truth are_equal(Int a, Operand<int32_t> b) { return compute<Truth>(Op::equal_int, a, b); }

inline Float operator+(Float a, Operand<float> b) { return compute<Float>(Op::add, a, b); }
inline Float operator-(Float a, Operand<float> b) { return compute<Float>(Op::subtract, a, b); }
inline Float operator*(Float a, Operand<float> b) { return compute<Float>(Op::multiply, a, b); }
inline Float operator/(Float a, Operand<float> b) { return compute<Float>(Op::divide, a, b); }
inline Float operator-(double a, Float b) { return number(b.build, a) - b; }
inline Float operator/(double a, Float b) { return number(b.build, a) / b; }
inline Truth operator<(Float a, Operand<float> b) { return compute<Truth>(Op::less, a, b); }
inline Truth operator<=(Float a, Operand<float> b) { return compute<Truth>(Op::less_or_equal, a, b); }
inline Truth operator>(Float a, Operand<float> b) { return b.in(a.build) < a; }
inline Truth are_equal(Float a, Operand<float> b) { return compute<Truth>(Op::equal, a, b); }
// These give the limit where `x` is NaN.
inline Float at_most(Float x, Operand<float> limit) { return compute<Float>(Op::min, x, limit); }
inline Float at_least(Float x, Operand<float> limit) { return compute<Float>(Op::max, x, limit); }
inline Float clamp(Float x, Operand<float> low, Operand<float> high) {
  return at_most(at_least(x, low), high);
}

inline constexpr uint32_t sign_bit = 1u << 31;
inline Float operator-(Float x) { return (x.as<Int>() ^ sign_bit).as<Float>(); }
inline Float abs(Float x) { return (x.as<Int>() & ~sign_bit).as<Float>(); }
inline Float sqrt(Float x) { return {x.build, x.build->add(Op::sqrt, x.value)}; }
inline Float floor(Float x) { return {x.build, x.build->add(Op::floor, x.value)}; }
inline Float ceil(Float x) { return -floor(-x); }
inline Float to_float(Int x) { return {x.build, x.build->add(Op::to_float, x.value)}; }
inline Float widen_half(Int x) { return {x.build, x.build->add(Op::widen_half, x.value)}; }
// Of a float that fits.
inline Int truncate(Float x) { return {x.build, x.build->add(Op::truncate, x.value)}; }

// By Horner's rule, with the highest power first.
inline Float polynomial(Float x, std::initializer_list<double> coefficients) {
  Float sum = number(x.build, *coefficients.begin());
  for (const double coefficient : std::span(coefficients).subspan(1)) sum = sum * x + coefficient;
  return sum;
}

}  // namespace telegl::shader
