// What glGet says of the framebuffers, and of the operations that take fragments to them.
#pragma once

#include <optional>

#include "render-core/state/context/context.h"
#include "render-core/state/context/values.h"

namespace telegl::state {

std::optional<Values> query_framebuffer(Context& gl, GLenum pname);
std::optional<Values> query_fragment_operations(Context& gl, GLenum pname);

// For glGetIntegeri_v and the like. Nothing if `pname` is not the state of a draw buffer or a sample mask.
std::optional<Result<Values>> query_indexed_output(Context& gl, GLenum pname, GLuint index);

}  // namespace telegl::state
