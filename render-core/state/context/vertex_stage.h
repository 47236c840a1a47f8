// What becomes of one vertex before clipping, as OpenGL 1.5 §2.11 to §2.14 word it. It serves the raster
// position, and is the reference for the renderer's vector code.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// Clamped to [0, 1], the index aside.
struct VertexColors {
  Color primary;
  Color secondary;
  float index;
};

struct ProcessedVertex {
  Vector4 eye;
  Vector4 clip;
  std::array<VertexColors, 2> colors;  // By Face. They differ only under two-sided lighting.
  std::array<Vector4, limits::texture_units> texture_coordinates;
  float fog_distance;  // From the eye, or the fog coordinate.
};

ProcessedVertex process_vertex(const Context& gl, const PerAttribute<Vector4>& attributes);

// The view volume and the enabled clip planes. A vertex that is not finite is outside.
bool is_inside_clip_volume(const Context& gl, const ProcessedVertex& vertex);

// Window x, y and z, and clip w.
Vector4 window_position(const Context& gl, const Vector4& clip);

}  // namespace telegl::state
