// Finds the variable behind each name of glPixelStore, glPixelTransfer and glPixelMap, to set it or query it.
#pragma once

#include <optional>

#include "render-core/state/context/context.h"
#include "render-core/state/context/values.h"

namespace telegl::state {

// Nothing if `pname` is not a pixel mode or the size of a map.
std::optional<Values> query_pixel_mode(Context& gl, GLenum pname);

}  // namespace telegl::state
