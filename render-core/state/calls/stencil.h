// The state of the stencil test, for each face (OpenGL 2.1 §4.1.5, §4.2.2, and EXT_stencil_two_side).
#pragma once

#include <optional>

#include "render-core/state/context/context.h"

namespace telegl::state {

std::optional<Values> query_stencil(Context& gl, GLenum pname);

}  // namespace telegl::state
