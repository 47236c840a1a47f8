// Overload resolution and calls (GLSL 3.30 §6.1).
#include <algorithm>
#include <functional>

#include "render-core/glsl/check/expressions.h"

namespace telegl::glsl {
namespace {

bool takes_exactly(const Variable* parameter, const Expression* argument) {
  return *parameter->type == *argument->type;
}

// A conversion goes the way that the value does. None goes both ways.
bool takes(const Dialect& dialect, const Variable* parameter, const Expression* argument) {
  return takes_exactly(parameter, argument) ||
         (parameter->storage == Storage::in_parameter &&
          converts_implicitly(dialect, *argument->type, *parameter->type)) ||
         (parameter->storage == Storage::out_parameter &&
          converts_implicitly(dialect, *parameter->type, *argument->type));
}

}  // namespace

const Function* exact_overload(std::span<Function* const> overloads, const Expressions& arguments) {
  for (const Function* function : overloads)
    if (std::ranges::equal(function->parameters, arguments, takes_exactly)) return function;
  return nullptr;
}

const Function* choose_overload(const Dialect& dialect, std::span<Function* const> overloads,
                                const Expressions& arguments, Location at) {
  if (const Function* exact = exact_overload(overloads, arguments)) return exact;
  const Function* chosen = nullptr;
  for (const Function* function : overloads) {
    if (!std::ranges::equal(function->parameters, arguments, std::bind_front(takes, std::cref(dialect))))
      continue;
    if (chosen) fail(at, "this call could be to {} or to {}", chosen->signature(), function->signature());
    chosen = function;
  }
  return chosen;
}

void fail_to_call(const Token& name, std::span<Function* const> overloads, const Expressions& arguments) {
  constexpr size_t most_named = 8;
  std::string types;
  for (const Expression* argument : std::span(arguments).first(std::min(arguments.size(), limits::members)))
    types += (types.empty() ? "" : ", ") + argument->type->name;
  std::string others;
  for (const Function* function : overloads.first(std::min(overloads.size(), most_named)))
    others += (others.empty() ? ", but there is " : ", ") + function->signature();
  fail(name.at, "there is no function {}({}){}", name.text, types, others);
}

const Expression& call(Builder& build, const Function& function, Expressions arguments, Location at) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (function.parameters[i]->storage == Storage::in_parameter)
      arguments[i] = &converted(build, *arguments[i], *function.parameters[i]->type);
    else
      note_write(*arguments[i]);
    if (function.is_built_in && function.parameters[i]->name == "offset" && !arguments[i]->is_constant())
      fail(arguments[i]->at, "the offset of {} must be a constant expression", function.name);
  }
  Expression result{Expression::Kind::call, function.result, at, std::move(arguments)};
  result.function = &function;
  if (function.is_built_in && !function.body) {
    const bool takes_sampler = !function.parameters.empty() && function.parameters[0]->type->is_sampler();
    result.kind = Expression::Kind::operation;
    result.operation = takes_sampler ? Operation::texture : operation_named(function.name).value();
  }
  return build.add(std::move(result), function.is_built_in && build.dialect.has(Since{120, 100}));
}

}  // namespace telegl::glsl
