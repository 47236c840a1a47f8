// The built-in variables and functions, as GLSL text. A shader parses only those that it names.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "render-core/glsl/base/dialect.h"

namespace telegl::glsl {

// The declarations of the built-in name, or nothing if the dialect has none.
std::string library_text(std::string_view name, const Dialect& dialect, const Resources& resources);

// Where some built-ins exist.
using Availability = std::function<bool(const Dialect&)>;

inline Availability from(Since since, std::optional<Stage> stage = {}) {
  return [=](const Dialect& dialect) {
    return dialect.has(since) && stage.value_or(dialect.stage) == dialect.stage;
  };
}
inline Availability operator&&(Availability a, Availability b) {
  return [a = std::move(a), b = std::move(b)](const Dialect& dialect) { return a(dialect) && b(dialect); };
}
inline Availability before_es_3() { return std::not_fn(&Dialect::is_es_3); }
inline Availability with_fixed_functions() { return &Dialect::sees_fixed_functions; }
constexpr Since only_with(Extension extension) { return {Since::never, Since::never, extension}; }

// Declarations that each start a line, and that go on in lines which are indented. In them:
//  - genType stands for float and each vec, and genIType, genUType and genBType for those of the same size.
//  - vec, ivec, uvec, bvec and mat stand for each size from 2 to 4, the same throughout a declaration.
//  - A function without a body is the Operation of its name, or Operation::texture. One with a body is a
//  single "return".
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
