// Runs a job's vertex shader and its geometry shader, and keeps what they give (OpenGL 3.3 §2.12).
#pragma once

#include "render-core/geometry/assembly.h"

namespace telegl {

// `scratch` is for the vertices that pass from the one shader to the other.
void shade_to_stream(const DrawCall& draw, const Assembly& assembly, Scratch<Vector4>& scratch,
                     PrimitiveStream& stream);

}  // namespace telegl
