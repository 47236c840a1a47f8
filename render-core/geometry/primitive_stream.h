// Primitives as they leave the last vertex or geometry shader, for draws that need them before clipping.
#pragma once

#include <vector>

#include "render-core/memory/arena.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl {

using state::Topology;

// Its vertices are in the order in which transform feedback takes them.
struct StreamedPrimitive {
  std::array<uint32_t, 3> vertices;
  uint32_t provoking;
  uint32_t id;
  uint32_t layer;
  uint8_t flags;  // As Element has them.
};

struct PrimitiveStream {
  const Vector4* vertex(size_t index) const { return &vertices[index * stride]; }

  Topology topology = Topology::points;
  size_t stride = 0;  // Each vertex is the shader's outputs, in fours: see vertex_output.
  Scratch<Vector4> vertices;
  std::vector<StreamedPrimitive> primitives;
};

}  // namespace telegl
