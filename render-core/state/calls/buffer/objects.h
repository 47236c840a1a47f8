// What other calls need of the bindings of buffer objects.
#pragma once

#include <optional>

#include "render-core/state/context/values.h"

namespace telegl::state {

class Buffer;
struct Context;

std::optional<Values> query_buffer_binding(Context& gl, GLenum pname);

// For bindings that have come off the stack. An array keeps its buffer, or its offset would become a pointer.
void unbind_deleted_buffers(Context& gl);

// From this context's binding points, and from the objects that it has bound.
void unbind_buffer(Context& gl, const Buffer& buffer);

// What FetchBuffer may have in place of a target.
inline constexpr GLenum fetch_by_name = 0, fetch_by_alias = 1;

}  // namespace telegl::state
