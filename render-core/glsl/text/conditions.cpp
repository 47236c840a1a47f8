#include "render-core/glsl/text/conditions.h"

#include <utility>

#include "render-core/glsl/text/literals.h"

namespace telegl::glsl {
namespace {

// In 64 bits, in which nothing overflows.
int64_t apply_operator(const Token& operation, int64_t a, int64_t b) {
  const std::string_view sign = operation.text;
  if ((sign == "/" || sign == "%") && b == 0) fail(operation.at, "this divides by zero");
  if (sign == "*") return a * b;
  if (sign == "/") return a / b;
  if (sign == "%") return a % b;
  if (sign == "+") return a + b;
  if (sign == "-") return a - b;
  if (sign == "<<") return a << (b & 31);
  if (sign == ">>") return a >> (b & 31);
  if (sign == "&") return a & b;
  if (sign == "^") return a ^ b;
  if (sign == "|") return a | b;
  if (sign == "&&") return a && b;
  if (sign == "||") return a || b;
  if (sign == "!=") return a != b;
  return (a < b && sign[0] == '<') || (a > b && sign[0] == '>') || (a == b && sign.ends_with('='));
}

struct ConditionReader {
  int32_t binary(int weakest, bool is_evaluated) {
    int32_t value = unary(is_evaluated);
    while (!tokens.empty() && precedence_of(tokens.front()) >= weakest && !tokens.front().is("^^")) {
      const Token& operation = take();
      const bool is_decided = operation.is(value != 0 ? "||" : "&&");
      const int32_t right = binary(precedence_of(operation) + 1, is_evaluated && !is_decided);
      value = is_evaluated ? static_cast<int32_t>(apply_operator(operation, value, right)) : 0;
    }
    return value;
  }

  int32_t unary(bool is_evaluated) {
    const Token& token = take();
    const Nested nested(depth, token.at);
    if (token.kind == TokenKind::number) return integer_of(token);
    if (token.kind == TokenKind::identifier) {
      if (is_evaluated && !names_are_zero) fail(token.at, "'{}' is not a macro", token.text);
      return 0;
    }
    if (token.is("+")) return unary(is_evaluated);
    if (token.is("-")) return static_cast<int32_t>(-int64_t{unary(is_evaluated)});
    if (token.is("~")) return ~unary(is_evaluated);
    if (token.is("!")) return !unary(is_evaluated);
    if (!token.is("(")) fail(token.at, "expected a number, not {}", quoted(token));
    const int32_t value = binary(1, is_evaluated);
    if (const Token& closing = take(); !closing.is(")"))
      fail(closing.at, "expected ')', not {}", quoted(closing));
    return value;
  }

  const Token& take() {
    if (tokens.empty()) fail(directive.at, "the expression of #{} is not complete", directive.text);
    return std::exchange(tokens, tokens.subspan(1)).front();
  }

  std::span<const Token>& tokens;
  const Token& directive;
  bool names_are_zero;
  int depth = 0;
};

}  // namespace

int precedence_of(const Token& token) {
  static constexpr std::pair<std::string_view, int> table[] = {
      {"*", 11}, {"/", 11}, {"%", 11}, {"+", 10}, {"-", 10}, {"<<", 9}, {">>", 9},
      {"<", 8},  {">", 8},  {"<=", 8}, {">=", 8}, {"==", 7}, {"!=", 7}, {"&", 6},
      {"^", 5},  {"|", 4},  {"&&", 3}, {"^^", 2}, {"||", 1}};
  if (token.kind != TokenKind::punctuation) return 0;
  for (const auto& [spelling, precedence] : table)
    if (token.is(spelling)) return precedence;
  return 0;
}

int32_t take_integer_expression(std::span<const Token>& tokens, const Token& directive, bool names_are_zero) {
  return ConditionReader{tokens, directive, names_are_zero}.binary(1, true);
}

}  // namespace telegl::glsl
