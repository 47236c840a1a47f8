#include "client-shim/command/failure.h"

#include <cctype>
#include <cstdio>

namespace telegl::command {

void complain(std::string_view message) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string line = "telegl: ";
  for (const char character : message) {
    const auto byte = static_cast<unsigned char>(character);
    if (std::iscntrl(byte))
      line += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
    else
      line += character;
  }
  std::fprintf(stderr, "%s\n", line.c_str());
}

}  // namespace telegl::command
