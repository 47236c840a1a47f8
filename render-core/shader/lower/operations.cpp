// GLSL's operations, in terms of the IR's.
#include <stdexcept>

#include "render-core/shader/ir/maths.h"
#include "render-core/shader/lower/lowering.h"

namespace telegl::shader {

using glsl::Operation;

Values Lowering::operate(const Expression& expression, std::span<const Values> operands) {
  const Operation operation = expression.operation;
  if (operation == Operation::emit_vertex) return emit_vertex(), Values();
  if (operation == Operation::end_primitive) return flow_.set(starts_strip_, build_.truth(true)), Values();
  const Values &a = operands.front(), &b = operands.back();
  const glsl::Type& type = *expression.operands[0]->type;
  if (glsl::row_of(operation).compute) {
    Values result(expression.type->components);
    for (size_t i = 0; i < result.size(); ++i)
      result[i] =
          operate_on_component(operation, type.scalar, a[a.size() == 1 ? 0 : i], b[b.size() == 1 ? 0 : i]);
    return result;
  }
  Value truth = build_.truth(operation != Operation::any);
  switch (operation) {
    case Operation::select: {
      Values result(a.size());
      for (size_t i = 0; i < a.size(); ++i) result[i] = build_.add(Op::select, b[i], operands[1][i], a[i]);
      return result;
    }
    case Operation::identical: {
      size_t i = 0;
      for_each_scalar(type, [&](glsl::Scalar scalar) {
        truth = build_.add(Op::bit_and, truth, operate_on_component(Operation::equal, scalar, a[i], b[i]));
        ++i;
      });
      return {truth};
    }
    case Operation::any:
    case Operation::all:
      for (const Value component : a)
        truth = build_.add(operation == Operation::any ? Op::bit_or : Op::bit_and, truth, component);
      return {truth};
    case Operation::dot:
    case Operation::matrix_product: return multiply_matrices(a, b, expression.operands[1]->type->rows);
    case Operation::noise: return {build_.number(0)};
    default: return use_texture(expression, operands);
  }
}

Value Lowering::operate_on_component(Operation operation, glsl::Scalar scalar, Value a, Value b) {
  switch (operation) {
    case Operation::logical_not: return build_.negation(a);
    case Operation::not_equal: return build_.negation(operate_on_component(Operation::equal, scalar, a, b));
    case Operation::greater: return operate_on_component(Operation::less, scalar, b, a);
    case Operation::greater_or_equal: return operate_on_component(Operation::less_or_equal, scalar, b, a);
    case Operation::bits_of_float:
    case Operation::float_of_bits: return a;
    default:
      return scalar == glsl::Scalar::floating
                 ? operate_on_floats(operation, a, b)
                 : operate_on_integers(operation, scalar != glsl::Scalar::unsigned_integer, a, b);
  }
}

Value Lowering::operate_on_integers(Operation operation, bool is_signed, Value a, Value b) {
  const Int x{&build_, a}, y{&build_, b};
  const auto quotient = [&] {
    return is_signed ? compute<Int>(Op::divide_int, x, y) : divide_unsigned(x, y);
  };
  const auto is_less = [&](Int left, Int right) {
    return is_signed ? left < right : less_unsigned(left, right);
  };
  switch (operation) {
    case Operation::negate: return (integer(&build_, 0) - x).value;
    case Operation::add: return (x + y).value;
    case Operation::subtract: return (x - y).value;
    case Operation::multiply: return (x * y).value;
    case Operation::divide: return quotient().value;
    case Operation::remainder: return (x - quotient() * y).value;
    case Operation::bit_not: return build_.negation(a);
    case Operation::bit_and: return (x & y).value;
    case Operation::bit_or: return (x | y).value;
    case Operation::bit_xor: return (x ^ y).value;
    case Operation::shift_left: return (x << y).value;
    case Operation::shift_right: return (is_signed ? x >> y : shift_in_zeros(x, y)).value;
    case Operation::less: return is_less(x, y).value;
    case Operation::less_or_equal: return (!is_less(y, x)).value;
    case Operation::equal: return are_equal(x, y).value;
    case Operation::abs: return max(x, integer(&build_, 0) - x).value;
    case Operation::min: return (is_signed ? min(x, y) : min_unsigned(x, y)).value;
    case Operation::max: return (is_signed ? max(x, y) : min_unsigned(x, y) ^ x ^ y).value;
    default: throw std::logic_error("the front end gave integers to an operation on floats");
  }
}

Value Lowering::operate_on_floats(Operation operation, Value a, Value b) {
  const Float x{&build_, a}, y{&build_, b};
  switch (operation) {
    case Operation::negate: return (-x).value;
    case Operation::add: return (x + y).value;
    case Operation::subtract: return (x - y).value;
    case Operation::multiply: return (x * y).value;
    case Operation::divide: return (x / y).value;
    case Operation::less: return build_.add(Op::less, a, b);
    case Operation::less_or_equal: return build_.add(Op::less_or_equal, a, b);
    case Operation::equal: return build_.add(Op::equal, a, b);
    case Operation::abs: return abs(x).value;
    case Operation::floor: return build_.add(Op::floor, a);
    case Operation::ceil: return ceil(x).value;
    case Operation::trunc: return trunc(x).value;
    case Operation::round_even: return round_even(x).value;
    case Operation::min:
    case Operation::max:
      // Of a number and NaN these give the number, as GPUs do. A constant b, which is usual, needs no select.
      return build_.add(Op::select, build_.add(Op::equal, b, b),
                        build_.add(operation == Operation::min ? Op::min : Op::max, a, b), a);
    case Operation::sqrt: return build_.add(Op::sqrt, a);
    case Operation::inverse_sqrt: return inverse_sqrt(x).value;
    case Operation::pow: return pow(x, y).value;
    case Operation::exp: return exp(x).value;
    case Operation::log: return log(x).value;
    case Operation::exp2: return exp2(x).value;
    case Operation::log2: return log2(x).value;
    case Operation::sin: return sin(x).value;
    case Operation::cos: return cos(x).value;
    case Operation::tan: return tan(x).value;
    case Operation::asin: return asin(x).value;
    case Operation::acos: return acos(x).value;
    case Operation::atan: return atan(x).value;
    case Operation::atan2: return atan2(x, y).value;
    case Operation::derivative_x: return flow_.difference(Op::difference_x, a);
    case Operation::derivative_y: return flow_.difference(Op::difference_y, a);
    default: throw std::logic_error("this operation does not work component by component");
  }
}

// A vector on the left is a row, and one on the right a column.
Values Lowering::multiply_matrices(const Values& left, const Values& right, size_t inner) {
  const size_t rows = left.size() / inner, columns = right.size() / inner;
  Values result;
  for (size_t column = 0; column < columns; ++column) {
    for (size_t row = 0; row < rows; ++row) {
      const auto term = [&](size_t k) {
        return build_.add(Op::multiply, left[k * rows + row], right[column * inner + k]);
      };
      Value sum = term(0);
      for (size_t k = 1; k < inner; ++k) sum = build_.add(Op::add, sum, term(k));
      result.push_back(sum);
    }
  }
  return result;
}

}  // namespace telegl::shader
