// What the state of the colour buffers comes to, given the API and the framebuffers that are bound.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// Whether colours go to [0, 1]: after lighting or a vertex shader, as they leave each fragment stage, and in
// glReadPixels (OpenGL 3.0 §2.19.6, §3.7.5, §4.3.2).
bool clamps_vertex_color(const Context& gl);
bool clamps_fragment_color(const Context& gl);
bool clamps_read_color(const Context& gl);

// The format in which drawing, clearing and blitting see a colour buffer: sRGB if they convert (§4.1.9).
PixelFormat drawn_format(const Context& gl, const Attachment& buffer);

// Refuses drawing that blends with a second colour, and has more than one draw buffer (OpenGL 3.3 §4.1.8).
Result<> require_valid_blending(const Context& gl);

}  // namespace telegl::state
