// The state and limits that OpenGL 3 adds for vertices, primitives and the shaders that take them.
#pragma once

#include <optional>

#include "render-core/state/context/values.h"

namespace telegl::state {

struct Context;

std::optional<Values> query_geometry(Context& gl, GLenum pname);

}  // namespace telegl::state
