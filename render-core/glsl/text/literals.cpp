#include "render-core/glsl/text/literals.h"

#include <charconv>
#include <limits>

namespace telegl::glsl {
namespace {

bool is_hexadecimal(std::string_view text) { return text.starts_with("0x") || text.starts_with("0X"); }

// For a number that no float can hold, and so is very far from 1.
bool is_huge(std::string_view text) {
  const size_t exponent_at = std::min(text.find_first_of("eE"), text.size());
  const std::string_view digits = text.substr(0, exponent_at);
  const auto place = static_cast<int64_t>(std::min(digits.find('.'), digits.size())) -
                     static_cast<int64_t>(digits.find_first_not_of("0."));
  std::string_view exponent_text = text.substr(std::min(exponent_at + 1, text.size()));
  if (exponent_text.starts_with('+')) exponent_text.remove_prefix(1);
  int32_t exponent = 0;
  if (std::from_chars(exponent_text.begin(), exponent_text.end(), exponent).ec ==
      std::errc::result_out_of_range)
    return !exponent_text.starts_with('-');
  return place + exponent > 0;
}

}  // namespace

bool is_integer_literal(const Token& number) {
  return is_hexadecimal(number.text) || number.text.find_first_of(".eE") == std::string_view::npos;
}

bool is_unsigned_literal(const Token& number) {
  return number.text.ends_with('u') || number.text.ends_with('U');
}

int32_t integer_of(const Token& number) {
  const int base = is_hexadecimal(number.text) ? 16 : number.text.starts_with('0') ? 8 : 10;
  std::string_view digits = number.text.substr(base == 16 ? 2 : 0);
  digits.remove_suffix(is_unsigned_literal(number));
  uint32_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  if (error == std::errc::invalid_argument || end != digits.end())
    fail(number.at, "'{}' is not an integer", number.text);
  if (error != std::errc()) fail(number.at, "{} does not fit in 32 bits", number.text);
  return static_cast<int32_t>(value);
}

float float_of(const Token& number) {
  std::string_view text = number.text;
  if (text.ends_with('f') || text.ends_with('F')) text.remove_suffix(1);
  float value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (end != text.end()) fail(number.at, "'{}' is not a number", number.text);
  if (error == std::errc()) return value;
  return is_huge(text) ? std::numeric_limits<float>::infinity() : 0;
}

}  // namespace telegl::glsl
