// GL's strings as Fortran holds them.
#pragma once

#include <GL/gl.h>

#include <algorithm>
#include <span>
#include <string_view>

namespace telegl::fortran {

// Pads with blanks. A text that is too long loses whole words, so that half an extension's name is never
// taken for another's.
inline void return_string(const GLubyte* string, std::span<char> result) {
  std::string_view text = string ? reinterpret_cast<const char*>(string) : "";
  if (text.size() > result.size())
    text = text.substr(0, std::min(text.rfind(' ', result.size()), result.size()));
  std::fill(std::ranges::copy(text, result.begin()).out, result.end(), ' ');
}

}  // namespace telegl::fortran
