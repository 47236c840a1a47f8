#include "server/limits/byte_size.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

namespace telegl::server {
namespace {

// The power of two that a unit stands for. It is in lower case.
int exponent_of(std::string_view unit) {
  if (unit.empty() || unit == "b" || unit == "byte" || unit == "bytes") return 0;
  const size_t prefix = std::string_view("kmgtpe").find(unit[0]);
  const std::string_view rest = unit.substr(1);
  if (prefix == unit.npos || !(rest.empty() || rest == "b" || rest == "i" || rest == "ib"))
    throw std::invalid_argument("expected a number and then KiB, MiB, GiB or TiB, as in 1.5GiB");
  return 10 * static_cast<int>(prefix + 1);
}

}  // namespace

uint64_t parse_byte_size(const std::string& text) {
  // 1,500 is more than a thousand to some people, and less than two to others.
  if (text.find(',') != text.npos)
    throw std::invalid_argument("a size has no comma: write a fraction with a point, as in 1.5GiB");
  char* end = nullptr;
  long double number = std::strtold(text.c_str(), &end);
  std::string unit(end);
  std::erase_if(unit, [](unsigned char c) { return std::isspace(c); });
  std::ranges::transform(unit, unit.begin(), [](unsigned char c) { return std::tolower(c); });
  if (end == text.c_str()) {
    if (unit.empty()) throw std::invalid_argument("the size is empty");
    number = 1;  // Of the unit.
  }
  const int exponent = exponent_of(unit);
  if (!(number >= 0)) throw std::invalid_argument("a size is a number that is not negative");
  if (exponent == 0 && number != std::floor(number))
    throw std::invalid_argument("a fraction needs a unit, as in 1.5GiB");
  const long double bytes = std::round(std::ldexp(number, exponent));
  if (bytes >= 0x1p64L) throw std::invalid_argument("the size is too large");
  return static_cast<uint64_t>(bytes);
}

}  // namespace telegl::server
