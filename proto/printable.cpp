#include "proto/printable.h"

#include <array>
#include <bit>
#include <cstdint>

namespace telegl::wire {
namespace {

// C0 and C1 controls, line and paragraph separators, and the marks that reorder a line.
bool is_control(uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

// The length of the printable UTF-8 character that `text` starts with, or 0.
size_t printable_length(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  const size_t length = std::countl_one(lead);
  if (length == 0) return is_control(lead) ? 0 : 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  uint32_t code = lead & (0x7F >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xC0) != 0x80) return 0;
    code = code << 6 | (next & 0x3F);
  }
  constexpr std::array<uint32_t, 3> first_of_length = {0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code < first_of_length[length - 2] || code > 0x10FFFF || surrogate || is_control(code) ? 0 : length;
}

}  // namespace

std::string printable(std::string_view text, size_t limit) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string result;
  size_t position = 0;
  while (position < text.size() && position < limit) {
    if (const size_t length = printable_length(text.substr(position))) {
      result += text.substr(position, length);
      position += length;
    } else {
      const auto byte = static_cast<uint8_t>(text[position++]);
      result += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
    }
  }
  return position < text.size() ? result + "..." : result;
}

}  // namespace telegl::wire
