// Expressions. Each becomes a value for each of its components.
#include "render-core/shader/ir/maths.h"
#include "render-core/shader/lower/lowering.h"

namespace telegl::shader {

using glsl::Scalar;

Values Lowering::evaluate(const Expression& expression) {
  const Step step(*this, 1 + expression.type->components);
  switch (expression.kind) {
    case Expression::Kind::constant: {
      Values values;
      for_each_scalar(*expression.type, [&](Scalar scalar) {
        values.push_back(build_.bits(encode(scalar, expression.value[values.size()])));
      });
      return values;
    }
    case Expression::Kind::operation: {
      std::vector<Values> operands;
      operands.reserve(expression.operands.size());
      for (const Expression* operand : expression.operands) operands.push_back(evaluate(*operand));
      return operate(expression, operands);
    }
    case Expression::Kind::call: return call(expression);
    case Expression::Kind::construction: return construct(expression);
    case Expression::Kind::conditional: return choose(expression);
    case Expression::Kind::sequence:
      return evaluate(*expression.operands[0]), evaluate(*expression.operands[1]);
    case Expression::Kind::assignment:
    case Expression::Kind::update:
    case Expression::Kind::postfix_update: return assign(expression);
    default: {
      const Flow::Scope scope(flow_);
      const Place place = place_of(expression);
      const Step loading(*this, place.size + (place.space == Place::Space::slots ? place.reach : 0));
      return places_.load(place);
    }
  }
}

// What is no part of a variable is put in new slots.
Place Lowering::place_of(const Expression& expression) {
  const Step step(*this, 1);
  const size_t size = expression.type->components;
  switch (expression.kind) {
    case Expression::Kind::variable: {
      const glsl::Variable& variable = *stage_.canonical(expression.variable);
      Place place = variables_.at(&variable);
      if (expression.operands.empty()) return place;
      const Value instance = evaluate(*expression.operands[0])[0];
      if (place.space != Place::Space::block)
        return places_.element(place, instance, stage_.find(variable.name)->instances);
      place.address += 2 * build_.constant_of(instance).value();
      return place;
    }
    case Expression::Kind::constant: return places_.in_table(*expression.type, expression.value);
    case Expression::Kind::member: {
      const Expression& base = *expression.operands[0];
      return place_of(base).member(base.type->members[expression.member]);
    }
    case Expression::Kind::index: {
      const Place whole = place_of(*expression.operands[0]);
      return places_.element(whole, evaluate(*expression.operands[1])[0], whole.size / size);
    }
    case Expression::Kind::swizzle: {
      Place place = place_of(*expression.operands[0]);
      std::array<uint8_t, 4> swizzle = expression.swizzle;
      for (uint8_t& component : swizzle) component = place.swizzle ? (*place.swizzle)[component] : component;
      place.swizzle = swizzle, place.size = size;
      return place;
    }
    default: return places_.in_slots(evaluate(expression));
  }
}

Values Lowering::choose(const Expression& conditional) {
  const Flow::Scope scope(flow_);
  const Value condition = evaluate(*conditional.operands[0])[0];
  const Place result = places_.in_slots(Values(conditional.type->components, build_.bits(0)));
  flow_.branch(
      condition, [&] { places_.store(result, evaluate(*conditional.operands[1])); },
      [&] { places_.store(result, evaluate(*conditional.operands[2])); });
  return places_.load(result);
}

Values Lowering::assign(const Expression& expression) {
  const Place target = place_of(*expression.operands[0]);
  const Step storing(*this, target.space == Place::Space::slots ? target.reach : 0);
  Values value = evaluate(*expression.operands[1]), old;
  if (expression.kind != Expression::Kind::assignment) {
    old = places_.load(target);
    value = operate(expression, std::array{old, value});
  }
  places_.store(target, value);
  return expression.kind == Expression::Kind::postfix_update ? old : value;
}

// GLSL 3.30 §6.1.1: arguments are evaluated once, from left to right, and copied in and out.
Values Lowering::call(const Expression& expression) {
  const Flow::Scope scope(flow_);
  const glsl::Function& function = *stage_.definitions.at(expression.function);
  const std::vector<glsl::Variable*>& parameters = function.parameters;
  std::vector<Values> arguments(parameters.size());
  std::vector<std::optional<Place>> targets(parameters.size());
  for (size_t i = 0; i < parameters.size(); ++i) {
    const Expression& argument = *expression.operands[i];
    if (parameters[i]->storage != glsl::Storage::in_parameter) targets[i] = place_of(argument);
    if (parameters[i]->storage != glsl::Storage::out_parameter)
      arguments[i] = targets[i] ? places_.load(*targets[i]) : evaluate(argument);
  }
  for (size_t i = 0; i < parameters.size(); ++i)
    declare(*parameters[i], parameters[i]->type->components, arguments[i]);
  Values result = run_function(function);
  for (size_t i = 0; i < parameters.size(); ++i)
    if (targets[i])
      places_.store(*targets[i],
                    converted(places_.load(variables_.at(parameters[i])), parameters[i]->type->scalar,
                              expression.operands[i]->type->scalar));
  return result;
}

Values Lowering::construct(const Expression& expression) {
  const glsl::Type &type = *expression.type, &first = *expression.operands[0]->type;
  Values given;
  for (const Expression* operand : expression.operands) {
    const Values values = converted(evaluate(*operand), operand->type->scalar, type.scalar);
    given.insert(given.end(), values.begin(), values.end());
  }
  if (!type.is_matrix() || expression.operands.size() > 1 || first.is_vector()) {
    given.resize(type.components, Value{given[0]});
    return given;
  }
  Values matrix;
  const Value diagonal = first.is_matrix() ? build_.number(1) : given[0];
  for (size_t column = 0; column < type.columns; ++column) {
    for (size_t row = 0; row < type.rows; ++row) {
      const bool is_given = first.is_matrix() && column < first.columns && row < first.rows;
      matrix.push_back(is_given        ? given[column * first.rows + row]
                       : row == column ? diagonal
                                       : build_.number(0));
    }
  }
  return matrix;
}

Values Lowering::converted(Values values, Scalar from, Scalar to) {
  if (from == to || to == Scalar::none) return values;
  for (Value& value : values) {
    if (from == Scalar::boolean)
      value = build_.add(Op::bit_and, value, build_.bits(encode(to, 1)));
    else if (to == Scalar::boolean)
      value = operate_on_component(glsl::Operation::not_equal, from, value, build_.bits(0));
    else if (to == Scalar::floating)
      value =
          (from == Scalar::integer ? to_float({&build_, value}) : unsigned_to_float({&build_, value})).value;
    else if (from == Scalar::floating)
      value = (to == Scalar::integer ? to_int({&build_, value}) : to_unsigned({&build_, value})).value;
  }
  return values;
}

}  // namespace telegl::shader
