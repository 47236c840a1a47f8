// Takes primitives one by one through clipping, culling and the polygon modes (OpenGL 1.5 §2.12, §3.5).
#pragma once

#include "render-core/geometry/vertex_shader.h"

namespace telegl {

// What a point or a line inherits from the primitive that it is, or was, a part of.
struct Parent {
  Slot provoking;
  state::Face face = state::front_face;
  float depth_offset = 0;  // In the depth buffer's units.
};

class ShapeSink {
 public:
  virtual ~ShapeSink() = default;
  virtual void point(Slot vertex, const Parent& parent) = 0;
  virtual void line(Slot from, Slot to, const Parent& parent) = 0;
  virtual void polygon(std::span<const Slot> vertices, const Parent& parent) = 0;
  virtual void reset_stipple() = 0;
};

// Tracing needs exactly what lies in the view volume. Drawing can scissor, and needs the guard band instead.
enum class Purpose : uint8_t { drawing, tracing };

void make_shapes(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded, Purpose purpose,
                 ShapeSink& sink);

}  // namespace telegl
