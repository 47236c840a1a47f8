#include "render-core/geometry/clipper.h"

#include <cmath>
#include <optional>
#include <utility>

namespace telegl {

// In doubles, so that a cut through a huge primitive still lands within a subpixel of its plane.
struct Clipper::Vertex {
  std::array<double, 4> clip;
  std::array<double, limits::clip_planes> distances;
  std::array<double, 3> barycentrics;  // Among the primitive's own vertices.
  std::optional<Slot> slot;            // If it is one of them.
  bool starts_edge;

  // Always from the inside outwards, so that neighbours find the same point on the edge that they share.
  static Vertex between(const Vertex& inside, const Vertex& outside, double inside_distance,
                        double outside_distance) {
    const double span = inside_distance - outside_distance;
    Vertex made{};
    const auto mix = [&](auto member) {
      for (size_t i = 0; i < (made.*member).size(); ++i)
        (made.*member)[i] =
            ((outside.*member)[i] * inside_distance - (inside.*member)[i] * outside_distance) / span;
    };
    mix(&Vertex::clip), mix(&Vertex::distances), mix(&Vertex::barycentrics);
    return made;
  }
};

Clipper::Vertex Clipper::original(const Polygon& primitive, size_t index) const {
  const Slot slot = primitive.vertices[index];
  Vertex vertex{.slot = slot, .starts_edge = (primitive.edges >> index & 1) != 0};
  std::ranges::copy(shaded_.clip_position(slot), vertex.clip.begin());
  for (size_t plane = 0; plane < draw_.program->clip_planes.size(); ++plane)
    vertex.distances[plane] = shaded_.clip_distances[plane][slot];
  vertex.barycentrics[index] = 1;
  return vertex;
}

// Negative outside.
double Clipper::distance(const Vertex& vertex, int plane) const {
  const double w = vertex.clip[3];
  if (1u << plane == outside::near) return vertex.clip[2] - w * draw_.program->near_plane;
  if (plane < outside::first_user_plane)
    return plane % 2 == 0 ? w + vertex.clip[plane / 2] : w - vertex.clip[plane / 2];
  if (1u << plane & outside::user_planes) return vertex.distances[plane - outside::first_user_plane];
  const size_t axis = plane / 2 % 2;
  const double window =
      vertex.clip[axis] * draw_.program->viewport_scale[axis] + w * draw_.program->viewport_offset[axis];
  return plane % 2 == 0 ? window - w * guard_low : w * guard_high - window;
}

void Clipper::clip_line(Polygon& line, uint32_t planes) {
  std::array ends{original(line, 0), original(line, 1)};
  for (; planes != 0; planes &= planes - 1) {
    const double a = distance(ends[0], std::countr_zero(planes)),
                 b = distance(ends[1], std::countr_zero(planes));
    if (a < 0 && b < 0) return finish({}, line);
    if (a < 0) ends[0] = Vertex::between(ends[1], ends[0], b, a);
    if (b < 0) ends[1] = Vertex::between(ends[0], ends[1], a, b);
  }
  finish(ends, line);
}

void Clipper::clip_triangle(Polygon& triangle, uint32_t planes) {
  std::array<Vertex, Polygon::capacity> first, second;
  Vertex *from = first.data(), *to = second.data();
  size_t count = 3;
  for (size_t i = 0; i < count; ++i) from[i] = original(triangle, i);
  for (; planes != 0 && count > 0; planes &= planes - 1, std::swap(from, to)) {
    const int plane = std::countr_zero(planes);
    std::array<double, Polygon::capacity> distances;
    for (size_t i = 0; i < count; ++i) distances[i] = distance(from[i], plane);
    size_t kept = 0;
    // Rounding can leave a sliver slightly concave, and a plane may then cut it more than twice.
    for (size_t i = 0; i < count && kept + 2 <= Polygon::capacity; ++i) {
      const size_t j = (i + 1) % count;
      const double here = distances[i], next = distances[j];
      if (here >= 0) to[kept++] = from[i];
      if (here > 0 && next < 0) to[kept++] = Vertex::between(from[i], from[j], here, next);
      // §2.12: an edge that clipping makes is on the boundary. One on the guard band is never seen.
      if (here >= 0 && next < 0) to[kept - 1].starts_edge = true;
      if (here < 0 && next > 0) {
        to[kept] = Vertex::between(from[j], from[i], next, here);
        to[kept++].starts_edge = from[i].starts_edge;
      }
    }
    count = kept < 3 ? 0 : kept;
  }
  finish({from, count}, triangle);
}

void Clipper::finish(std::span<const Vertex> vertices, Polygon& primitive) {
  const Polygon given = std::exchange(primitive, {});
  const auto is_visible = [](const Vertex& vertex) {
    return vertex.clip[3] > 1e-36 && vertex.clip[3] < 1e38;
  };
  if (!std::ranges::all_of(vertices, is_visible)) return;

  const GeometryProgram& program = *draw_.program;
  for (const Vertex& vertex : vertices) {
    primitive.edges |= uint32_t{vertex.starts_edge} << primitive.count;
    primitive.vertices[primitive.count++] = vertex.slot.value_or(shaded_.positions.size());
    if (vertex.slot) continue;

    Vector4& window = *shaded_.positions.extend(1);
    for (size_t axis = 0; axis < 3; ++axis) {
      const double place =
          vertex.clip[axis] / vertex.clip[3] * program.viewport_scale[axis] + program.viewport_offset[axis];
      window[axis] = static_cast<float>(std::clamp(place, -1e38, 1e38));
    }
    window[3] = static_cast<float>(1 / vertex.clip[3]);

    add_varyings(vertex, given);
  }
}

// Barycentrics in clip space suit a perspective-correct varying. Weighed by w, they are those on the screen.
void Clipper::add_varyings(const Vertex& vertex, const Polygon& given) {
  const VaryingLayout& layout = draw_.varyings;
  Vector4* varyings = shaded_.varyings.extend(layout.size);
  for (size_t slot = 0; slot < layout.size; ++slot) {
    std::array<double, 4> sum{};
    for (size_t n = 0; n < given.count; ++n) {
      double weight = vertex.barycentrics[n];
      if (layout.linear.contains(slot)) weight *= shaded_.clip[3][given.vertices[n]] / vertex.clip[3];
      for (size_t i = 0; i < 4; ++i)
        sum[i] += weight * shaded_.varyings[given.vertices[n] * layout.size + slot][i];
    }
    std::ranges::transform(sum, varyings[slot].begin(),
                           [](double value) { return static_cast<float>(value); });
  }
}

}  // namespace telegl
