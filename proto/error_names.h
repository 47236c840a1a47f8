// The names of the GL errors that travel as numbers.
#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace telegl::wire {

inline std::string error_name(uint32_t code) {
  constexpr uint32_t first_code = 0x0500;
  constexpr std::array names = {"GL_INVALID_ENUM",
                                "GL_INVALID_VALUE",
                                "GL_INVALID_OPERATION",
                                "GL_STACK_OVERFLOW",
                                "GL_STACK_UNDERFLOW",
                                "GL_OUT_OF_MEMORY",
                                "GL_INVALID_FRAMEBUFFER_OPERATION"};
  if (code == 0) return "warning";
  return code - first_code < names.size() ? names[code - first_code] : "GL error " + std::to_string(code);
}

}  // namespace telegl::wire
