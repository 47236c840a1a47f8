// Errors, warnings and the info log. The first error ends a compilation, since later ones mostly follow from
// it.
#pragma once

#include <fmt/core.h>

#include <string>

#include "render-core/glsl/base/limits.h"

namespace telegl::glsl {

struct Location {
  int source = 0;  // As #line sets it.
  int line = 0;    // 0 for what has no place, such as a link error.
  int column = 0;  // In bytes, from 1.
};

struct Error {
  Location at;
  std::string reason;
};

[[noreturn]] void throw_error(Location at, fmt::string_view format, fmt::format_args arguments);

template <class... Arguments>
[[noreturn]] void fail(Location at, fmt::format_string<const Arguments&...> format,
                       const Arguments&... arguments) {
  throw_error(at, format, fmt::make_format_args(arguments...));
}

// Lines such as "0:12(5): error: 'x' is not declared", a form that editors and engines already parse.
class InfoLog {
 public:
  void add(const Error& error) { add(error.at, "error", error.reason); }
  void warn(Location at, std::string_view reason);
  const std::string& text() const { return text_; }

 private:
  void add(Location at, std::string_view severity, std::string_view reason);

  std::string text_;
  int warnings_ = 0;
};

// One level of a recursion that the source controls.
class Nested {
 public:
  Nested(int& depth, Location at) : depth_(depth) {
    if (depth >= limits::nesting) fail(at, "this is nested more than {} deep", limits::nesting);
    ++depth;
  }
  Nested(const Nested&) = delete;
  ~Nested() { --depth_; }

 private:
  int& depth_;
};

}  // namespace telegl::glsl
