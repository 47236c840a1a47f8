// What other calls need of the bindings of buffer objects.
#pragma once

#include <optional>

#include "render-core/state/context/values.h"

namespace telegl::state {

struct Context;

std::optional<Values> query_buffer_binding(Context& gl, GLenum pname);

// For bindings that have come off the stack. An array keeps its buffer, or its offset would become a pointer.
void unbind_deleted_buffers(Context& gl);

}  // namespace telegl::state
