// Expressions, by the precedences of GLSL 3.30 §5.1.
#include <algorithm>

#include "render-core/glsl/check/interfaces.h"
#include "render-core/glsl/parse/parser.h"
#include "render-core/glsl/text/conditions.h"
#include "render-core/glsl/text/literals.h"

namespace telegl::glsl {
namespace {

bool is_assignment(const Token& token) {
  return token.kind == TokenKind::punctuation && token.text.ends_with('=') && precedence_of(token) == 0;
}

bool is_prefix(const Token& token) {
  return token.is("-") || token.is("+") || token.is("!") || token.is("~") || token.is("++") || token.is("--");
}

bool is_left_out_of_per_vertex(const Shader& shader, const Variable& variable) {
  if (variable.storage != Storage::output || !is_per_vertex_output(variable.name)) return false;
  const Block* block = redeclared_per_vertex(shader, Storage::output);
  return block && std::ranges::count(block->members, &variable) == 0;
}

}  // namespace

const Expression& Parser::parse_expression() {
  const Expression* result = &parse_assignment();
  while (peek().is(",")) {
    const Token& comma = take();
    result = &apply_binary(build_, comma, *result, parse_assignment());
  }
  return *result;
}

const Expression& Parser::parse_assignment() {
  const Nested nested(depth_, peek().at);
  const Expression& target = parse_conditional();
  if (!is_assignment(peek())) return target;
  const Token& sign = take();
  return apply_assignment(build_, sign, target, parse_assignment());
}

const Expression& Parser::parse_conditional() {
  const Expression& condition = parse_binary(1);
  if (!accept("?")) return condition;
  const Expression& if_true = parse_expression();
  expect(":");
  return choose(build_, condition, if_true, parse_assignment());
}

const Expression& Parser::parse_binary(int weakest) {
  const Expression* result = &parse_unary();
  for (int precedence; (precedence = precedence_of(peek())) >= weakest;) {
    const Token& sign = take();
    result = &apply_binary(build_, sign, *result, parse_binary(precedence + 1));
  }
  return *result;
}

const Expression& Parser::parse_unary() {
  if (peek().kind != TokenKind::punctuation || !is_prefix(peek())) return parse_postfix();
  const Token& sign = take();
  const Nested nested(depth_, sign.at);
  return apply_prefix(build_, sign, parse_unary());
}

const Expression& Parser::parse_postfix() {
  for (const Expression* result = &parse_primary();;) {
    if (accept("[")) {
      result = &select_element(build_, *result, parse_expression());
      expect("]");
    } else if (accept(".")) {
      const Token& field = expect_identifier();
      const bool is_method = field.is("length") && accept("(");
      if (is_method) expect(")");
      result = is_method ? &length_of(build_, *result, field.at) : &select_field(build_, *result, field);
    } else if (peek().is("++") || peek().is("--")) {
      result = &apply_postfix(build_, take(), *result);
    } else {
      return *result;
    }
  }
}

const Expression& Parser::parse_primary() {
  const Token& token = peek();
  if (token.kind == TokenKind::number) return parse_number();
  if (accept("true") || accept("false")) return build_.literal(Scalar::boolean, token.is("true"), token.at);
  if (accept("(")) {
    const Expression& inner = parse_expression();
    expect(")");
    return inner;
  }
  if (const Type* type = type_named(token)) {
    take();
    const Type& made = parse_array_suffix(*type);
    return construct(build_, made, parse_arguments(), token.at);
  }
  if (token.kind != TokenKind::identifier) fail_expecting("an expression");
  take();
  if (peek().is("(")) return parse_call(token);
  const Symbol* symbol = find_value(token.text);
  if (symbol && symbol->block) return parse_block_access(*symbol->block);
  if (!symbol || !symbol->variable)
    fail(token.at, "'{}' is not {}", token.text, symbol ? "a variable" : "declared");
  if (is_left_out_of_per_vertex(build_.shader, *symbol->variable))
    fail(token.at, "'{}' is not in the redeclaration of gl_PerVertex", token.text);
  return build_.use(*symbol->variable, token.at);
}

// Many programs write "1.0f" in GLSL 1.10, and desktop drivers let them.
const Expression& Parser::parse_number() {
  const Token& number = take();
  if (is_integer_literal(number) && is_unsigned_literal(number)) {
    build_.require(version_3, "unsigned integers", number.at);
    return build_.literal(Scalar::unsigned_integer, static_cast<uint32_t>(integer_of(number)), number.at);
  }
  if (is_integer_literal(number)) return build_.literal(Scalar::integer, integer_of(number), number.at);
  if ((number.text.ends_with('f') || number.text.ends_with('F')) && !dialect_.has(Since{120, 300})) {
    if (dialect_.is_es) fail(number.at, "{} has no suffixes for numbers", dialect_.name());
    build_.log.warn(number.at, "the suffix 'f' needs #version 120");
  }
  return build_.literal(Scalar::floating, float_of(number), number.at);
}

const Expression& Parser::parse_call(const Token& name) {
  Expressions arguments = parse_arguments();
  const Symbol* own =
      dialect_.has(Since{120, 100})
          ? declared(name.text)
          : scopes_.find(name.text, [](const Symbol& symbol) { return !symbol.overloads.empty(); });
  if (own && own->overloads.empty()) fail(name.at, "'{}' is not a function", name.text);
  const Function* function = own ? exact_overload(own->overloads, arguments) : nullptr;
  if (function) return call(build_, *function, std::move(arguments), name.at);

  // Before GLSL 1.30, a shader's own function hides the built-in ones of its name.
  const Symbol* built_in = nullptr;
  if (!own || dialect_.has(Since{130, 100}))
    built_in = is_library_ ? built_ins_.find(name.text) : built_ins_.find_public(name.text);
  if (built_in) function = exact_overload(built_in->overloads, arguments);
  for (const Symbol* symbol : {own, built_in})
    if (symbol && !function) function = choose_overload(dialect_, symbol->overloads, arguments, name.at);
  if (function) return call(build_, *function, std::move(arguments), name.at);
  const Symbol* known = own ? own : built_in;
  fail_to_call(name, known ? known->overloads : std::span<Function* const>(), arguments);
}

Expressions Parser::parse_arguments() {
  Expressions arguments;
  expect("(");
  if (sees_keyword("void") && peek(1).is(")")) take();
  if (accept(")")) return arguments;
  do arguments.push_back(&parse_assignment());
  while (accept(","));
  expect(")");
  return arguments;
}

}  // namespace telegl::glsl
