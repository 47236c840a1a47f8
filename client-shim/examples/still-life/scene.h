// A gold knot among spheres on a marble floor, in three passes: a shadow map, a mirror image, and the view.
#pragma once

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

constexpr Size still_life_size{1280, 720};

// Draws to the default framebuffer of a new OpenGL 2.1 context, whose end frees the objects that it makes.
// Throws std::runtime_error with the log if a shader is refused.
void draw_still_life();

}  // namespace telegl::examples
