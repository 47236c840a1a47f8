// The built-in variables and functions, as GLSL text. A shader parses only those that it names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "render-core/glsl/base/dialect.h"

namespace telegl::glsl {

// The declarations of the built-in name, or nothing if the dialect has none.
std::string library_text(std::string_view name, const Dialect& dialect, const Resources& resources);

// Where some built-ins exist.
struct Availability {
  Since since;
  std::optional<Stage> stage;
  std::optional<Extension> extension;
};

// Declarations that each start a line, and that go on in lines which are indented. In them:
//  - genType stands for float and each vec.
//  - vec, ivec, bvec and mat stand for each size from 2 to 4, the same throughout a declaration.
//  - A function without a body is the Operation of its name. One with a body is a single "return".
//  - "out" and "in" mean what they do from GLSL 1.30 on.
//  - $lights and the like are the members of Resources.
struct LibraryChapter {
  Availability availability;
  std::string text;
};

std::vector<LibraryChapter> variable_chapters();
std::vector<LibraryChapter> function_chapters();
std::vector<LibraryChapter> texture_chapters();

}  // namespace telegl::glsl
