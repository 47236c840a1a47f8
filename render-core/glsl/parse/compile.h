// What glCompileShader does.
#pragma once

#include <memory>

#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

struct Compiled {
  std::shared_ptr<const Shader> shader;  // Null if the log has an error.
  std::string log;
};

// `source` is all of glShaderSource's strings, joined. It may hold any bytes.
Compiled compile(std::string_view source, Stage stage, const Environment& environment);

}  // namespace telegl::glsl
