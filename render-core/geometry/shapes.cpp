#include "render-core/geometry/shapes.h"

#include <cmath>

#include "render-core/geometry/clipper.h"

namespace telegl {
namespace {

using state::PolygonMode;

class ShapeMaker {
 public:
  ShapeMaker(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded, Purpose purpose,
             ShapeSink& sink)
      : program_(*draw.program),
        assembly_(assembly),
        shaded_(shaded),
        sink_(sink),
        clipper_(draw, shaded),
        needs_facing_(purpose == Purpose::tracing || program_.has_outlines()),
        planes_(outside::any_real_plane | (purpose == Purpose::drawing ? outside::guard_band : 0)) {}

  void point(const Element& element) {
    const Slot vertex = element.vertices[0];
    if ((point_or_line_outcode(vertex) & (planes_ | outside::the_finite)) == 0 &&
        std::isfinite(shaded_.positions[vertex][3]))
      sink_.point(vertex, {element.provoking});
  }

  void line(const Element& element) {
    if (element.flags & Element::resets_stipple) sink_.reset_stipple();
    const uint32_t a = point_or_line_outcode(element.vertices[0]),
                   b = point_or_line_outcode(element.vertices[1]);
    if (is_hidden(a & b, a | b)) return;
    if ((a | b) == 0) return sink_.line(element.vertices[0], element.vertices[1], {element.provoking});
    Polygon line{{element.vertices[0], element.vertices[1]}, 2};
    clipper_.clip_line(line, planes_crossed(a | b));
    if (line.count > 0) sink_.line(line.vertices[0], line.vertices[1], {element.provoking});
  }

  void triangle(const Element& element) {
    const auto [i, j, k] = element.vertices;
    if (needs_facing_ && element.flags & Element::resets_stipple) sink_.reset_stipple();
    const uint32_t a = shaded_.outcodes[i], b = shaded_.outcodes[j], c = shaded_.outcodes[k];
    if (is_hidden(a & b & c, a | b | c)) return;
    if (!needs_facing_ && ((a | b | c) & ~outside::sides) == 0)
      return sink_.polygon(element.vertices, {element.provoking});

    Polygon polygon{{i, j, k}, 3, boundary_of(element)};
    if ((a | b | c) != 0)
      clipper_.clip_triangle(polygon, planes_crossed(a | b | c) & ~(needs_facing_ ? 0 : outside::sides));
    if (polygon.count == 0) return;
    needs_facing_ ? draw_by_mode(polygon, element.provoking)
                  : sink_.polygon(polygon.slots(), {element.provoking});
  }

 private:
  static bool is_hidden(uint32_t all, uint32_t any) {
    return all & outside::any_real_plane || any & outside::the_finite;
  }
  uint32_t planes_crossed(uint32_t outcodes) const { return outcodes & planes_; }
  uint32_t point_or_line_outcode(Slot vertex) const {
    return shaded_.outcodes[vertex] & ~(program_.scissors_points_and_lines ? outside::sides : 0);
  }

  uint32_t boundary_of(const Element& element) const {
    uint32_t edges = element.flags & Element::all_edges;
    if (!program_.has_outlines() || !(element.flags & Element::obeys_edge_flags)) return edges;
    for (size_t n = 0; n < 3; ++n)
      if (shaded_.edge_flags[element.vertices[n]] == 0) edges &= ~(1u << n);
    return edges;
  }

  // Twice the area that it shows along each axis, by Newell's method. Along z, that is equation 2.6.
  std::array<double, 3> normal_of(const Polygon& polygon) const {
    std::array<double, 3> normal{};
    for (size_t n = 0; n < polygon.count; ++n) {
      const Vector4& p = shaded_.positions[polygon.vertices[n]];
      const Vector4& q = shaded_.positions[polygon.vertices[(n + 1) % polygon.count]];
      for (size_t axis = 0; axis < 3; ++axis) {
        const size_t u = (axis + 1) % 3, v = (axis + 2) % 3;
        normal[axis] += double{p[u]} * q[v] - double{q[u]} * p[v];
      }
    }
    return normal;
  }

  // §3.5.4 and §3.5.5.
  void draw_by_mode(const Polygon& polygon, Slot provoking) {
    const state::PolygonState& state = program_.polygon;
    const auto [x, y, area] = normal_of(polygon);
    const bool is_front = state.front == state::Winding::counterclockwise ? area > 0 : area < 0;
    Parent parent{provoking, is_front ? state::front_face : state::back_face};
    if (program_.culls(parent.face)) return;
    const PolygonMode mode = state.mode[parent.face];
    if (mode == PolygonMode::fill) return sink_.polygon(polygon.slots(), parent);

    if (mode == PolygonMode::line ? state.offsets_lines : state.offsets_points) {
      const double slope = area != 0 ? std::max(std::abs(x), std::abs(y)) / std::abs(area) : 0;
      parent.depth_offset = static_cast<float>(slope * program_.depth_scale * state.offset_factor) +
                            program_.constant_depth_offset();
    }
    for (size_t n = 0; n < polygon.count; ++n) {
      const Slot vertex = polygon.vertices[n];
      if ((polygon.edges >> n & 1) == 0) continue;
      if (mode == PolygonMode::line)
        sink_.line(vertex, polygon.vertices[(n + 1) % polygon.count], parent);
      else if (vertex < assembly_.sources.size())
        sink_.point(vertex, parent);
    }
  }

  const GeometryProgram& program_;
  const Assembly& assembly_;
  ShadedVertices& shaded_;
  ShapeSink& sink_;
  Clipper clipper_;
  bool needs_facing_;  // Otherwise triangle set-up culls, a vector at a time.
  uint32_t planes_;
};

}  // namespace

void make_shapes(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded, Purpose purpose,
                 ShapeSink& sink) {
  ShapeMaker maker(draw, assembly, shaded, purpose, sink);
  for (const Element& element : assembly.elements.items()) {
    switch (assembly.topology) {
      case Topology::points: maker.point(element); break;
      case Topology::lines: maker.line(element); break;
      case Topology::triangles: maker.triangle(element); break;
    }
  }
}

}  // namespace telegl
