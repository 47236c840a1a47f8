// Binding framebuffer objects and attaching images to them (OpenGL 3.3 §4.4.1, §4.4.2).
//
// execute() brings the context's framebuffers up to date after each of these calls.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// GL_FRAMEBUFFER means the one for drawing, except to glBindFramebuffer.
Result<FramebufferBinding*> binding_at(Context& gl, GLenum target);
// One point, or those for depth and stencil.
Result<std::span<AttachmentPoint>> points_at(Context& gl, GLenum target, GLenum attachment);

}  // namespace telegl::state
