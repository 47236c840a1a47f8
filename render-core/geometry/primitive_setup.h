// Sets up points and lines for the rasterizer, in order with the triangles among them (OpenGL 1.5 §3.3,
// §3.4).
#pragma once

#include "render-core/geometry/shapes.h"

namespace telegl {

// What set-up makes of a job, and its room to work in.
struct PrimitiveList {
  Scratch<Primitive> primitives;
  Scratch<Vector4> coverage_parameters;
  Scratch<Element> waiting_triangles;
};

class PrimitiveSetup final : public ShapeSink {
 public:
  // `stipple_count` carries on from the job before.
  PrimitiveSetup(const DrawCall& draw, ShadedVertices& shaded, PrimitiveList& list, double& stipple_count)
      : draw_(draw), program_(*draw.program), shaded_(shaded), list_(list), stipple_count_(stipple_count) {}

  void point(Slot vertex, const Parent& parent) override;
  void line(Slot from, Slot to, const Parent& parent) override;
  void polygon(std::span<const Slot> vertices, const Parent& parent) override;
  void reset_stipple() override { stipple_count_ = 0; }

  // Sets up the triangles that are waiting to fill a vector.
  void flush();

 private:
  // A primitive with the colours, depth and varyings of one vertex all over it.
  Primitive start(Slot vertex, const Parent& parent);
  void make_sprite(Primitive& point, float size);
  void interpolate(Primitive& line, Slot from, Slot to, Slope progress) const;
  void aliased_line(Primitive line, Slot from, Slot to);
  void rectangular_line(Primitive line, Slot from, Slot to);
  void set_coverage_rule(Primitive& primitive, CoverageRule coverage_rule,
                         std::initializer_list<Vector4> parameters);
  // The bounds are in pixels, with the right and top just outside.
  void add(const Primitive& primitive, Point low, Point high);
  // The corners run anticlockwise.
  void add_quad(Primitive primitive, const std::array<Point, 4>& corners);

  const DrawCall& draw_;
  const GeometryProgram& program_;
  ShadedVertices& shaded_;
  PrimitiveList& list_;
  double& stipple_count_;
};

}  // namespace telegl
