#include "render-core/glsl/check/builder.h"

#include <algorithm>

#include "render-core/glsl/check/folding.h"

namespace telegl::glsl {
void Builder::require(const Since& since, std::string_view feature, Location at) const {
  if (!dialect.has(since)) fail(at, "{} has no {}", dialect.name(), feature);
}

const Expression& Builder::add(Expression expression, bool may_fold) {
  for (const Expression* operand : expression.operands)
    expression.depth = std::max<uint16_t>(expression.depth, operand->depth + 1);
  if (expression.depth > limits::expression_depth)
    fail(expression.at, "this expression is more than {} operations deep", limits::expression_depth);

  if (may_fold && !expression.operands.empty() &&
      std::ranges::all_of(expression.operands, &Expression::is_constant)) {
    const bool compares =
        expression.kind == Expression::Kind::operation && expression.operation == Operation::identical;
    folded_components_ += (compares ? expression.operands[0] : &expression)->type->components;
    if (folded_components_ > limits::constant_components)
      fail(expression.at, "the shader's constants have more than {} components", limits::constant_components);
    if (std::optional<std::vector<double>> value = fold(expression))
      expression = {.kind = Expression::Kind::constant,
                    .type = expression.type,
                    .at = expression.at,
                    .value = shader.constants.emplace_back(std::move(*value))};
  }
  if (expression.kind == Expression::Kind::call) function->calls.push_back(expression.function);
  ++function->size, function->cost += expression.cost();
  return shader.expressions.emplace_back(std::move(expression));
}

Variable& Builder::add(Variable variable) {
  variable_components_ += variable.type->components;
  if (variable_components_ > limits::variable_components)
    fail(variable.at, "the shader's variables have more than {} components", limits::variable_components);
  Variable& kept = shader.variables.emplace_back(std::move(variable));
  const bool is_global_constant = kept.storage == Storage::constant && function == &shader.initializer;
  if (kept.is_global() || is_global_constant) shader.globals.push_back(&kept);
  if (kept.storage == Storage::local) function->cost += kept.type->components;
  return kept;
}

const Expression& Builder::literal(Scalar scalar, double value, Location at) {
  return add({.kind = Expression::Kind::constant,
              .type = &Type::of(scalar),
              .at = at,
              .value = shader.constants.emplace_back(1, value)});
}

const Expression& Builder::use(Variable& variable, Location at, const Expression* instance) {
  variable.is_used = true;
  if (variable.is_global()) function->globals_used.push_back(&variable);
  return add({.kind = variable.storage == Storage::constant ? Expression::Kind::constant
                                                            : Expression::Kind::variable,
              .type = variable.type,
              .at = at,
              .operands = instance ? Expressions{instance} : Expressions(),
              .value = variable.value,
              .variable = &variable},
             false);
}

}  // namespace telegl::glsl
