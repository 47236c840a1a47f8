// Where a query puts a string for the program.
#pragma once

#include <algorithm>
#include <string_view>

#include "render-core/state/api/result.h"

namespace telegl::shim {

// `size` counts the terminator, and `length` does not. Either pointer may be null.
struct TextBuffer {
  // Stores as much as fits.
  state::Result<> store(std::string_view text) const {
    if (size < 0) return state::invalid_value("bufSize {} is negative", size);
    const bool has_room = characters && size > 0;
    text = text.substr(0, has_room ? size - 1 : 0);
    if (has_room) *std::ranges::copy(text, characters).out = '\0';
    if (length) *length = static_cast<GLsizei>(text.size());
    return {};
  }

  GLchar* characters;
  GLsizei size;
  GLsizei* length;
};

}  // namespace telegl::shim
