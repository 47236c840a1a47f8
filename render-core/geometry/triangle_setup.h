// Culls triangles and sets up the rest for the rasterizer, a vector at a time (OpenGL 1.5 §3.5.1, §3.5.5).
#pragma once

#include "render-core/geometry/vertex_shader.h"

namespace telegl {

// The triangles need no clipping.
void set_up_triangles(const DrawCall& draw, const ShadedVertices& shaded, std::span<const Element> triangles,
                      Scratch<Primitive>& primitives);

}  // namespace telegl
