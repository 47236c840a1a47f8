#include "render-core/glsl/check/folding.h"

#include <algorithm>
#include <cmath>

namespace telegl::glsl {
namespace {

using Kind = Expression::Kind;
using Values = std::vector<double>;
using Operands = std::span<const Components>;

bool is_integral(Scalar scalar) { return scalar == Scalar::integer || scalar == Scalar::unsigned_integer; }

double wrapped(uint64_t bits, Scalar to) {
  return to == Scalar::integer ? static_cast<int32_t>(bits)
                               : static_cast<double>(static_cast<uint32_t>(bits));
}

// An int and a uint keep each other's bits. A float that does not fit saturates, and NaN is 0.
double convert_scalar(double value, Scalar from, Scalar to) {
  if (to == Scalar::none) return value;
  if (to == Scalar::boolean) return value != 0;
  if (to == Scalar::floating) return static_cast<float>(value);
  if (std::isnan(value)) return 0;
  if (!is_integral(from))
    value = to == Scalar::integer ? std::clamp<double>(value, INT32_MIN, INT32_MAX)
                                  : std::clamp<double>(value, 0, UINT32_MAX);
  return wrapped(static_cast<int64_t>(value), to);
}

// Integers wrap round, and a division by zero gives 0.
double compute_integer(Operation operation, Scalar scalar, double a, double b) {
  const auto whole = [](double number) { return static_cast<int64_t>(number); };
  if (operation == Operation::multiply) return wrapped(static_cast<uint64_t>(whole(a)) * whole(b), scalar);
  if (operation == Operation::divide) return b == 0 ? 0 : wrapped(whole(a) / whole(b), scalar);
  return wrapped(whole(row_of(operation).compute(a, b)), scalar);
}

Values fold_by_component(const Expression& expression, Operands operands) {
  const Scalar scalar = expression.type->scalar;
  Values result(expression.type->components);
  for (size_t i = 0; i < result.size(); ++i) {
    const auto component = [i](Components operand) { return operand[operand.size() == 1 ? 0 : i]; };
    const double a = component(operands.front()), b = component(operands.back());
    result[i] = is_integral(scalar)
                    ? compute_integer(expression.operation, scalar, a, b)
                    : convert_scalar(row_of(expression.operation).compute(a, b), scalar, scalar);
  }
  return result;
}

// A vector on the left is a row, and one on the right a column. Each step is rounded, as it is when a shader
// runs.
Values fold_product(Components left, Components right, size_t inner) {
  const size_t rows = left.size() / inner, columns = right.size() / inner;
  Values result;
  for (size_t column = 0; column < columns; ++column) {
    for (size_t row = 0; row < rows; ++row) {
      const auto term = [&](size_t k) {
        return static_cast<float>(left[k * rows + row] * right[column * inner + k]);
      };
      float sum = term(0);
      for (size_t k = 1; k < inner; ++k) sum += term(k);
      result.push_back(sum);
    }
  }
  return result;
}

std::optional<Values> fold_operation(const Expression& expression, Operands operands) {
  const auto truth = [](bool holds) { return Values{holds ? 1.0 : 0.0}; };
  if (row_of(expression.operation).compute) return fold_by_component(expression, operands);
  switch (expression.operation) {
    case Operation::select: {
      Values result(operands[0].size());
      for (size_t i = 0; i < result.size(); ++i) result[i] = operands[operands[2][i] != 0][i];
      return result;
    }
    case Operation::identical: return truth(std::ranges::equal(operands[0], operands[1]));
    case Operation::any: return truth(std::ranges::count(operands[0], 1.0) > 0);
    case Operation::all: return truth(std::ranges::count(operands[0], 0.0) == 0);
    case Operation::dot:
    case Operation::matrix_product:
      return fold_product(operands[0], operands[1], expression.operands[1]->type->rows);
    default: return std::nullopt;
  }
}

Values fold_construction(const Expression& expression, Operands operands) {
  const Type &type = *expression.type, &first = *expression.operands[0]->type;
  Values result;
  if (type.is_matrix() && operands.size() == 1 && !first.is_vector()) {
    for (size_t column = 0; column < type.columns; ++column) {
      for (size_t row = 0; row < type.rows; ++row) {
        const bool is_given = first.is_matrix() && column < first.columns && row < first.rows;
        const double diagonal = first.is_matrix() ? 1 : operands[0][0];
        result.push_back(is_given ? operands[0][column * first.rows + row] : row == column ? diagonal : 0);
      }
    }
    for (double& value : result) value = static_cast<float>(value);
    return result;
  }
  for (size_t i = 0; i < operands.size(); ++i)
    for (const double value : operands[i])
      result.push_back(convert_scalar(value, expression.operands[i]->type->scalar, type.scalar));
  result.resize(type.components, double{result[0]});
  return result;
}

std::optional<Values> fold_with(const Expression& expression, Operands operands);

// A built-in function's body is one "return".
std::optional<Values> fold_in_call(const Expression& expression, const Function& function,
                                   Operands arguments) {
  if (expression.is_constant()) return Values(expression.value.begin(), expression.value.end());
  if (expression.kind == Kind::variable) {
    const size_t place =
        std::ranges::find(function.parameters, expression.variable) - function.parameters.begin();
    if (place == arguments.size()) return std::nullopt;
    return Values(arguments[place].begin(), arguments[place].end());
  }
  std::vector<Values> values;
  for (const Expression* operand : expression.operands) {
    std::optional<Values> value = fold_in_call(*operand, function, arguments);
    if (!value) return std::nullopt;
    values.push_back(std::move(*value));
  }
  return fold_with(expression, std::vector<Components>(values.begin(), values.end()));
}

std::optional<Values> fold_with(const Expression& expression, Operands operands) {
  const size_t size = expression.type->components;
  const auto part = [&](size_t operand, size_t offset) {
    const Components values = operands[operand].subspan(offset, size);
    return Values(values.begin(), values.end());
  };
  switch (expression.kind) {
    case Kind::operation: return fold_operation(expression, operands);
    case Kind::construction: return fold_construction(expression, operands);
    case Kind::member: return part(0, expression.operands[0]->type->members[expression.member].offset);
    case Kind::index: return part(0, static_cast<size_t>(operands[1][0]) * size);
    case Kind::conditional: return part(operands[0][0] != 0 ? 1 : 2, 0);
    case Kind::sequence: return part(1, 0);
    case Kind::swizzle: {
      Values result;
      for (const uint8_t component : std::span(expression.swizzle).first(size))
        result.push_back(operands[0][component]);
      return result;
    }
    case Kind::call:
      if (!expression.function->is_built_in) return std::nullopt;
      return fold_in_call(*expression.function->body->children[0]->expressions[0], *expression.function,
                          operands);
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<Values> fold(const Expression& expression) {
  std::vector<Components> operands;
  operands.reserve(expression.operands.size());
  for (const Expression* operand : expression.operands) operands.push_back(operand->value);
  return fold_with(expression, operands);
}

}  // namespace telegl::glsl
