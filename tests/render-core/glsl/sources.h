// Shorthand for compiling and linking GLSL.
#pragma once

#include <gmock/gmock.h>

#include "render-core/glsl/link/program.h"
#include "render-core/glsl/parse/compile.h"

namespace telegl::glsl {

inline constexpr Environment every_language{.desktop_version = 330, .es_version = 300};

struct Source {
  Stage stage;
  std::string text;
};
inline Source vertex(const std::string& text, int version = 120) {
  return {Stage::vertex, fmt::format("#version {}{}\n{}", version, version == 300 ? " es" : "", text)};
}
inline Source fragment(const std::string& text, int version = 120) {
  return {Stage::fragment, vertex(text, version).text};
}
inline Source geometry(const std::string& text, int version = 150) {
  return {Stage::geometry, vertex(text, version).text};
}

inline Compiled compiled(const Source& source) { return compile(source.text, source.stage, every_language); }

inline Linked linked(std::initializer_list<Source> sources, const Bindings& bindings = {}) {
  std::vector<std::shared_ptr<const Shader>> shaders;
  for (const Source& source : sources) {
    const Compiled result = compiled(source);
    if (!result.shader) throw std::logic_error(result.log);
    shaders.push_back(result.shader);
  }
  return link(shaders, bindings, {});
}

MATCHER(Compiles, "") {
  const Compiled result = compiled(arg);
  *result_listener << result.log;
  return result.shader && result.log.empty();
}

MATCHER_P(FailsWith, reason, "") {
  const Compiled result = compiled(arg);
  *result_listener << result.log;
  return !result.shader && result.log.find(reason) != std::string::npos;
}

inline void PrintTo(const Source& source, std::ostream* out) { *out << source.text.substr(0, 300); }

// The components of the shader's last constant.
inline std::vector<double> last_constant(const Source& source) {
  const Compiled result = compiled(source);
  if (!result.shader) throw std::logic_error(result.log);
  const Components value = result.shader->globals.back()->value;
  return {value.begin(), value.end()};
}

inline std::string repeated(std::string_view text, size_t count) {
  std::string all;
  for (size_t i = 0; i < count; ++i) all += text;
  return all;
}

}  // namespace telegl::glsl
