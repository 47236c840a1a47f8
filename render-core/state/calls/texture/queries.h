// What glGet says of texturing.
#pragma once

#include <optional>

#include "render-core/state/dispatch/call.h"

namespace telegl::state {

// Nothing if `pname` is about something else.
std::optional<Values> query_texturing(Context& gl, GLenum pname);

}  // namespace telegl::state
