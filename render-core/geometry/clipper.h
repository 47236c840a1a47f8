// Cuts lines and polygons at the planes of the view volume, the user and the guard band (OpenGL 1.5 §2.12).
#pragma once

#include "render-core/geometry/vertex_shader.h"

namespace telegl {

// A convex polygon, or a line as its two ends. It is empty when it has been clipped away.
struct Polygon {
  static constexpr size_t capacity = 3 + 10 + limits::clip_planes;  // Each plane can add a vertex.

  std::array<Slot, capacity> vertices;
  size_t count = 0;
  uint32_t edges = 0;  // Bit n says that the edge from vertex n is drawn in an outline.

  std::span<const Slot> slots() const { return {vertices.data(), count}; }
};

// It adds the vertices that it makes to `shaded`. `planes` are outcodes.
class Clipper {
 public:
  Clipper(const DrawCall& draw, ShadedVertices& shaded) : draw_(draw), shaded_(shaded) {}

  void clip_line(Polygon& line, uint32_t planes);
  void clip_triangle(Polygon& triangle, uint32_t planes);

 private:
  struct Vertex;

  Vertex original(const Polygon& primitive, size_t index) const;
  double distance(const Vertex& vertex, int plane) const;
  void finish(std::span<const Vertex> vertices, Polygon& primitive);
  void add_varyings(const Vertex& vertex, const Polygon& given);

  const DrawCall& draw_;
  ShadedVertices& shaded_;
};

}  // namespace telegl
