#include "render-core/glsl/assembly/tokens.h"

#include <algorithm>
#include <charconv>
#include <limits>
#include <utility>

namespace telegl::glsl::assembly {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_in_word(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$';
}

size_t skip_blanks(std::string_view source, size_t position) {
  position = source.find_first_not_of(" \t\r\n", position);
  while (position < source.size() && source[position] == '#')
    position = source.find_first_not_of(" \t\r\n", source.find_first_of("\r\n", position));
  return std::min(position, source.size());
}

}  // namespace

std::string Token::quoted() const {
  constexpr size_t longest = 40;
  if (kind == end_of_text) return "the end of the text";
  if (text[0] < ' ' || text[0] > '~') return fmt::format("the byte {:#04x}", static_cast<uint8_t>(text[0]));
  return fmt::format("'{}'", text.substr(0, longest));
}

Token Tokens::scan(size_t position) const {
  const size_t start = skip_blanks(source_, position);
  size_t end = start;
  const auto ahead = [&](size_t count) { return end + count < source_.size() ? source_[end + count] : '\0'; };
  const auto skip = [&](bool (*belongs)(char)) {
    while (belongs(ahead(0))) ++end;
  };
  const auto token = [&](Token::Kind kind) { return Token{kind, source_.substr(start, end - start), start}; };

  if (start == source_.size()) return token(Token::end_of_text);
  if (is_in_word(ahead(0)) && (!is_digit(ahead(0)) || ahead(1) == 'D')) {  // "2D" is a texture target.
    skip(is_in_word);
    return token(Token::word);
  }
  if (!is_digit(ahead(ahead(0) == '.'))) {
    end += ahead(0) == '.' && ahead(1) == '.' ? 2 : 1;
    return token(Token::punctuation);
  }
  skip(is_digit);
  const size_t end_of_integer = end;
  if (ahead(0) == '.' && ahead(1) != '.') {  // "0..3" is a range.
    ++end;
    skip(is_digit);
  }
  const size_t exponent = ahead(1) == '+' || ahead(1) == '-' ? 2 : 1;
  if ((ahead(0) == 'e' || ahead(0) == 'E') && is_digit(ahead(exponent))) {
    end += exponent;
    skip(is_digit);
  }
  return token(end == end_of_integer ? Token::integer : Token::real);
}

Token Tokens::take() { return std::exchange(next_, scan(next_.position + next_.text.size())); }

bool Tokens::accept(std::string_view text) {
  if (next_.text != text) return false;
  take();
  return true;
}

void Tokens::expect(std::string_view text) {
  if (!accept(text)) fail_to_find(fmt::format("'{}'", text));
}

bool Tokens::accept_member(std::string_view name) {
  Tokens ahead = *this;
  if (!ahead.accept(".") || !ahead.accept(name)) return false;
  *this = ahead;
  return true;
}

int Tokens::take_integer(int limit, std::string_view what) {
  if (next_.kind != Token::integer) fail_to_find("an integer");
  const Token digits = take();
  int value = limit;
  std::from_chars(digits.text.begin(), digits.text.end(), value);
  if (value >= limit) digits.fail("the {} {} is not less than {}", what, digits.quoted(), limit);
  return value;
}

int Tokens::take_index(int limit) {
  expect("[");
  const int index = take_integer(limit, "index");
  expect("]");
  return index;
}

bool Tokens::take_sign() { return !accept("+") && accept("-"); }

// One that is too large for a float becomes the largest.
float Tokens::take_number() {
  if (!at_number()) fail_to_find("a number");
  const std::string_view text = take().text;
  constexpr double largest = std::numeric_limits<float>::max();
  double value = text.find('-') == std::string_view::npos ? largest : 0;  // If it is out of a double's range.
  std::from_chars(text.begin(), text.end(), value);
  return static_cast<float>(std::min(value, largest));
}

void Tokens::fail_to_find(std::string_view expected) const {
  next_.fail("expected {}, but found {}", expected, next_.quoted());
}

}  // namespace telegl::glsl::assembly
