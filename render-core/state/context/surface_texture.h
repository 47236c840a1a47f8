// A pbuffer's colours as the image of a texture (EGL 1.4 §3.6).
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// Whether some texture has them as its image. Redefining or deleting that texture ends this.
bool is_bound_as_texture(const Framebuffer& surface);

// They become the only image of the active unit's 2D texture. `surface` has colours and one sample a pixel.
void bind_as_texture(Context& gl, Framebuffer& surface, bool with_alpha);
void release_as_texture(Context& gl, Framebuffer& surface);

}  // namespace telegl::state
