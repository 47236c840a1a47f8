// Unary, binary and ternary operators, and assignments (GLSL 3.30 §5.7 to §5.11).
#include "render-core/glsl/check/expressions.h"

namespace telegl::glsl {
namespace {

const Type& boolean() { return Type::of(Scalar::boolean); }

std::optional<Operation> arithmetic_of(std::string_view sign) {
  using enum Operation;
  static constexpr std::pair<std::string_view, Operation> table[] = {
      {"+", add},     {"-", subtract}, {"*", multiply}, {"/", divide},      {"%", remainder},
      {"&", bit_and}, {"|", bit_or},   {"^", bit_xor},  {"<<", shift_left}, {">>", shift_right}};
  for (const auto& [spelling, operation] : table)
    if (sign == spelling) return operation;
  return std::nullopt;
}

std::optional<Operation> ordering_of(const Token& sign) {
  if (sign.is("<")) return Operation::less;
  if (sign.is("<=")) return Operation::less_or_equal;
  if (sign.is(">")) return Operation::greater;
  if (sign.is(">=")) return Operation::greater_or_equal;
  return std::nullopt;
}

void require_bits(const Builder& build, const Token& sign) {
  if (!build.dialect.has(version_3))
    fail(sign.at, "the operator '{}' is reserved in {}", sign.text, build.dialect.name());
}

[[noreturn]] void fail_for_operands(const Token& sign, const Expression& left, const Expression& right) {
  fail(sign.at, "'{}' cannot take {} and {}", sign.text, *left.type, *right.type);
}

// For what takes a value of any type as a whole.
void check_whole_value(const Builder& build, const Type& type, std::string_view sign, Location at) {
  if (type.is_void() || type.holds_sampler || type.is_unsized()) fail(at, "'{}' cannot take {}", sign, type);
  if (type.is_array()) build.require({120, 300}, "operators for whole arrays", at);
}

// An integer becomes floating if `other` is.
const Expression& promoted(Builder& build, const Expression& value, const Expression& other) {
  if (!value.type->is_integral() || other.type->scalar != Scalar::floating) return value;
  return converted(build, value, value.type->with_scalar(Scalar::floating));
}

// Null if the sizes do not agree.
const Type* product_type(const Type& left, const Type& right) {
  if ((left.is_vector() ? left.rows : left.columns) != right.rows) return nullptr;
  return left.is_vector() ? &Type::of(left.scalar, right.columns)
                          : &Type::of(left.scalar, left.rows, right.columns);
}

// The two operands of a shift may differ in their signedness, and the result has the type of the first.
Expression bit_arithmetic(const Builder& build, const Token& sign, Operation operation,
                          const Expression& left, const Expression& right) {
  require_bits(build, sign);
  const Type &a = *left.type, &b = *right.type;
  const bool is_shift = operation == Operation::shift_left || operation == Operation::shift_right;
  const bool sizes_agree = a.rows == b.rows || b.is_scalar() || (a.is_scalar() && !is_shift);
  if (!a.is_integral() || !b.is_integral() || !sizes_agree || (a.scalar != b.scalar && !is_shift))
    fail_for_operands(sign, left, right);
  return {Expression::Kind::operation, a.rows < b.rows ? &b : &a, sign.at, {&left, &right}, operation};
}

// Not yet added to the shader.
Expression arithmetic(Builder& build, const Token& sign, Operation operation, const Expression& left,
                      const Expression& right) {
  if (operation >= Operation::remainder) return bit_arithmetic(build, sign, operation, left, right);
  const Expression &x = promoted(build, left, right), &y = promoted(build, right, left);
  const Type &a = *x.type, &b = *y.type;
  if (!a.is_numeric() || a.scalar != b.scalar) fail_for_operands(sign, left, right);
  const Type* type = a.is_scalar() ? &b : b.is_scalar() || a == b ? &a : nullptr;
  if (operation == Operation::multiply && !a.is_scalar() && !b.is_scalar() &&
      (a.is_matrix() || b.is_matrix())) {
    operation = Operation::matrix_product;
    type = product_type(a, b);
  }
  if (!type) fail_for_operands(sign, left, right);
  return {Expression::Kind::operation, type, sign.at, {&x, &y}, operation};
}

const Expression& compare(Builder& build, const Token& sign, const Expression& left,
                          const Expression& right) {
  const Expression &x = promoted(build, left, right), &y = promoted(build, right, left);
  const std::optional<Operation> ordering = ordering_of(sign);
  if (*x.type != *y.type || (ordering && !(x.type->is_scalar() && x.type->is_numeric())))
    fail_for_operands(sign, left, right);
  check_whole_value(build, *x.type, sign.text, sign.at);
  const Expression& result = build.add(
      {Expression::Kind::operation, &boolean(), sign.at, {&x, &y}, ordering.value_or(Operation::identical)});
  return sign.is("!=") ? logical_not(build, result) : result;
}

const Expression& combine_truths(Builder& build, const Token& sign, const Expression& left,
                                 const Expression& right) {
  if (*left.type != boolean() || *right.type != boolean()) fail_for_operands(sign, left, right);
  if (sign.is("^^"))
    return build.add(
        {Expression::Kind::operation, &boolean(), sign.at, {&left, &right}, Operation::not_equal});
  const Expression& decided = build.literal(Scalar::boolean, sign.is("||"), sign.at);
  return sign.is("||") ? choose(build, left, decided, right) : choose(build, left, right, decided);
}

const Expression& step_by_one(Builder& build, Expression::Kind kind, const Token& sign,
                              const Expression& target) {
  if (!target.type->is_numeric()) fail(sign.at, "'{}' cannot take {}", sign.text, *target.type);
  note_write(target);
  return build.add({kind,
                    target.type,
                    sign.at,
                    {&target, &build.literal(target.type->scalar, 1, sign.at)},
                    sign.is("++") ? Operation::add : Operation::subtract});
}

}  // namespace

const Expression& logical_not(Builder& build, const Expression& operand) {
  return build.add({Expression::Kind::operation, &boolean(), operand.at, {&operand}, Operation::logical_not});
}

const Expression& apply_prefix(Builder& build, const Token& sign, const Expression& operand) {
  if (sign.is("~")) require_bits(build, sign);
  if (sign.is("++") || sign.is("--")) return step_by_one(build, Expression::Kind::update, sign, operand);
  if (sign.is("!")   ? *operand.type != boolean()
      : sign.is("~") ? !operand.type->is_integral()
                     : !operand.type->is_numeric())
    fail(sign.at, "'{}' cannot take {}", sign.text, *operand.type);
  if (sign.is("!")) return logical_not(build, operand);
  // A copy, which is no l-value.
  if (sign.is("+")) return build.add({Expression::Kind::construction, operand.type, sign.at, {&operand}});
  return build.add({Expression::Kind::operation,
                    operand.type,
                    sign.at,
                    {&operand},
                    sign.is("~") ? Operation::bit_not : Operation::negate});
}

const Expression& apply_postfix(Builder& build, const Token& sign, const Expression& operand) {
  return step_by_one(build, Expression::Kind::postfix_update, sign, operand);
}

const Expression& apply_binary(Builder& build, const Token& sign, const Expression& left,
                               const Expression& right) {
  if (sign.is(",")) {
    const bool may_be_constant = !build.dialect.has(Since{120, 300});
    return build.add({Expression::Kind::sequence, right.type, sign.at, {&left, &right}}, may_be_constant);
  }
  if (const auto operation = arithmetic_of(sign.text))
    return build.add(arithmetic(build, sign, *operation, left, right));
  if (sign.is("==") || sign.is("!=") || ordering_of(sign)) return compare(build, sign, left, right);
  return combine_truths(build, sign, left, right);
}

const Expression& apply_assignment(Builder& build, const Token& sign, const Expression& target,
                                   const Expression& value) {
  note_write(target);
  if (sign.is("=")) {
    check_whole_value(build, *target.type, sign.text, sign.at);
    return build.add({Expression::Kind::assignment,
                      target.type,
                      sign.at,
                      {&target, &expect_type(build, value, *target.type, "the assigned value")}});
  }
  const Operation operation = arithmetic_of(sign.text.substr(0, sign.text.size() - 1)).value();
  Expression update = arithmetic(build, sign, operation, target, value);
  if (*update.type != *target.type) fail_for_operands(sign, target, value);
  update.kind = Expression::Kind::update;
  return build.add(std::move(update));
}

const Expression& choose(Builder& build, const Expression& condition, const Expression& if_true,
                         const Expression& if_false) {
  expect_type(build, condition, boolean(), "the condition");
  const Expression &x = promoted(build, if_true, if_false), &y = promoted(build, if_false, if_true);
  if (*x.type != *y.type)
    fail(if_false.at, "'?:' cannot choose between {} and {}", *if_true.type, *if_false.type);
  if (!x.type->is_void()) check_whole_value(build, *x.type, "?:", if_true.at);
  return build.add({Expression::Kind::conditional, x.type, condition.at, {&condition, &x, &y}});
}

}  // namespace telegl::glsl
