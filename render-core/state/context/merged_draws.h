// Draws into which the primitives of many glBegin calls have been merged.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// As Context::submit. A material that changed between the primitives is an array by now, but shaders read it
// as a uniform (OpenGL 2.1 §2.14.2). So for them the draw is cut where it changes.
void submit_merged(Context& gl, const Draw& draw);

}  // namespace telegl::state
