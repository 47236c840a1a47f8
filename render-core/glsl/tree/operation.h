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
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  equal,
  not_equal,
  abs,
  floor,
  ceil,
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
  identical,  // Of two values of any one type.
  any,
  all,
  dot,
  matrix_product,  // Either operand may be a vector.

  // These are never constant.
  noise,   // It is 0, as GLSL 4.40 defines it.
  sample,  // A sampler, and coordinates that end with the reference if it is a shadow sampler.
  sample_with_bias,
  sample_at_lod,
  sample_with_gradients,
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
