// The operations that a checked shader is made of. The other built-in functions are written in terms of them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace telegl::glsl {

enum class Operation : uint8_t {
  // Component by component. A scalar operand goes with every component of the other.
  negate,
  logical_not,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  bit_not,
  bit_and,
  bit_or,
  bit_xor,
  shift_left,
  shift_right,
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  equal,
  not_equal,
  abs,
  floor,
  ceil,
  trunc,
  round_even,
  bits_of_float,
  float_of_bits,
  min,
  max,
  sqrt,
  inverse_sqrt,
  pow,
  exp,
  log,
  exp2,
  log2,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  atan2,
  derivative_x,
  derivative_y,

  // Across components.
  select,     // The second operand where the third is true, and the first elsewhere.
  identical,  // Of two values of any one type.
  any,
  all,
  dot,
  matrix_product,  // Either operand may be a vector.

  // These are never constant.
  noise,    // It is 0, as GLSL 4.40 defines it.
  texture,  // Any function of a sampler. The names of its parameters say what its operands are.
  emit_vertex,
  end_primitive,
};

struct OperationRow {
  Operation operation;
  std::string_view name;  // By which the built-in library declares it.
  // What it does to one component, in double precision, if it works component by component.
  double (*compute)(double, double) = nullptr;
  int cost = 1;  // About how many instructions it takes for each component.
};

const OperationRow& row_of(Operation operation);
std::optional<Operation> operation_named(std::string_view name);

}  // namespace telegl::glsl
