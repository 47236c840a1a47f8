#include "render-core/glsl/tree/operation.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace telegl::glsl {
namespace {

// Of an int or a uint. Whoever computes with it keeps the low 32 bits.
int64_t whole(double integer) { return static_cast<int64_t>(integer); }

#define COMPUTES(result) []([[maybe_unused]] double a, [[maybe_unused]] double b) -> double { return result; }

constexpr OperationRow operation_table[] = {
    {Operation::negate, "", COMPUTES(-a)},
    {Operation::logical_not, "not", COMPUTES(a == 0)},
    {Operation::add, "", COMPUTES(a + b)},
    {Operation::subtract, "", COMPUTES(a - b)},
    {Operation::multiply, "matrixCompMult", COMPUTES((a) * (b))},
    {Operation::divide, "", COMPUTES(a / b)},
    {Operation::remainder, "", COMPUTES(b == 0 ? whole(a) : whole(a) % whole(b)), 3},
    {Operation::bit_not, "", COMPUTES(~whole(a))},
    {Operation::bit_and, "", COMPUTES(whole(a) & whole(b))},
    {Operation::bit_or, "", COMPUTES(whole(a) | whole(b))},
    {Operation::bit_xor, "", COMPUTES(whole(a) ^ whole(b))},
    {Operation::shift_left, "", COMPUTES(whole(a) << (whole(b) & 31))},
    {Operation::shift_right, "", COMPUTES(whole(a) >> (whole(b) & 31))},
    {Operation::less, "lessThan", COMPUTES(a < b)},
    {Operation::less_or_equal, "lessThanEqual", COMPUTES(a <= b)},
    {Operation::greater, "greaterThan", COMPUTES(a > b)},
    {Operation::greater_or_equal, "greaterThanEqual", COMPUTES(a >= b)},
    {Operation::equal, "equal", COMPUTES(a == b)},
    {Operation::not_equal, "notEqual", COMPUTES(a != b)},
    {Operation::abs, "abs", COMPUTES(std::abs(a))},
    {Operation::floor, "floor", COMPUTES(std::floor(a))},
    {Operation::ceil, "ceil", COMPUTES(std::ceil(a))},
    {Operation::trunc, "trunc", COMPUTES(std::trunc(a)), 4},
    {Operation::round_even, "roundEven",
     COMPUTES(std::isinf(a) ? a : std::copysign(a - std::remainder(a, 1), a)), 7},
    {Operation::bits_of_float, "__bits_of", COMPUTES(std::bit_cast<uint32_t>(static_cast<float>(a)))},
    {Operation::float_of_bits, "__float_of", COMPUTES(std::bit_cast<float>(static_cast<uint32_t>(whole(a))))},
    {Operation::min, "min", COMPUTES(b < a ? b : a)},
    {Operation::max, "max", COMPUTES(a < b ? b : a)},
    {Operation::sqrt, "sqrt", COMPUTES(std::sqrt(a))},
    {Operation::inverse_sqrt, "inversesqrt", COMPUTES(1 / std::sqrt(a))},
    {Operation::pow, "pow", COMPUTES(std::pow(a, b)), 48},
    {Operation::exp, "exp", COMPUTES(std::exp(a)), 24},
    {Operation::log, "log", COMPUTES(std::log(a)), 24},
    {Operation::exp2, "exp2", COMPUTES(std::exp2(a)), 24},
    {Operation::log2, "log2", COMPUTES(std::log2(a)), 24},
    {Operation::sin, "sin", COMPUTES(std::sin(a)), 32},
    {Operation::cos, "cos", COMPUTES(std::cos(a)), 32},
    {Operation::tan, "tan", COMPUTES(std::tan(a)), 48},
    {Operation::asin, "asin", COMPUTES(std::asin(a)), 48},
    {Operation::acos, "acos", COMPUTES(std::acos(a)), 48},
    {Operation::atan, "atan", COMPUTES(std::atan(a)), 40},
    {Operation::atan2, "__atan2", COMPUTES(std::atan2(a, b)), 40},
    {Operation::derivative_x, "dFdx", COMPUTES(0)},
    {Operation::derivative_y, "dFdy", COMPUTES(0)},
    {Operation::select, "mix"},
    {Operation::identical, "", nullptr, 2},
    {Operation::any, "any"},
    {Operation::all, "all"},
    {Operation::dot, "dot", nullptr, 2},
    {Operation::matrix_product, "", nullptr, 8},
    {Operation::noise, "noise1"},
    {Operation::texture, "", nullptr, 80},
    {Operation::emit_vertex, "EmitVertex", nullptr, 32},
    {Operation::end_primitive, "EndPrimitive"},
};

#undef COMPUTES

static_assert(std::ranges::all_of(operation_table, [](const OperationRow& row) {
  return &row - operation_table == static_cast<int>(row.operation);
}));

}  // namespace

const OperationRow& row_of(Operation operation) { return operation_table[static_cast<size_t>(operation)]; }

std::optional<Operation> operation_named(std::string_view name) {
  const OperationRow* row = std::ranges::find(operation_table, name, &OperationRow::name);
  return row == std::end(operation_table) ? std::nullopt : std::optional(row->operation);
}

}  // namespace telegl::glsl
