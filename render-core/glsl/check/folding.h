// The values of constant expressions (GLSL 1.20 §4.3.3).
#pragma once

#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

// For an expression whose operands are all constant. Nothing if it is not one itself.
std::optional<std::vector<double>> fold(const Expression& expression);

}  // namespace telegl::glsl
