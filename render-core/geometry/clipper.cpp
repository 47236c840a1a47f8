#include "render-core/geometry/clipper.h"

#include <cmath>
#include <optional>
#include <utility>

namespace telegl {

// In doubles, so that a cut through a huge primitive still lands within a subpixel of its plane.
struct Clipper::Vertex {
  std::array<double, 4> clip;
  std::array<double, 4> eye;
  std::array<double, 3> barycentrics;  // That the primitive's own vertices have in it.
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
    mix(&Vertex::clip), mix(&Vertex::eye), mix(&Vertex::barycentrics);
    return made;
  }
};

Clipper::Vertex Clipper::original(const Polygon& primitive, size_t index) const {
  const Slot slot = primitive.vertices[index];
  const Vector4 object = draw_.input(state::Attribute::position).at(assembly_.sources[slot]);
  Vertex vertex{.slot = slot, .starts_edge = (primitive.edges >> index & 1) != 0};
  std::ranges::copy(draw_.transforms->to_clip * object, vertex.clip.begin());
  if (!draw_.program->clip_planes.empty())
    std::ranges::copy(draw_.transforms->to_eye * object, vertex.eye.begin());
  vertex.barycentrics[index] = 1;
  return vertex;
}

// Negative outside.
double Clipper::distance(const Vertex& vertex, int plane) const {
  const double w = vertex.clip[3];
  if (plane < outside::first_user_plane)
    return plane % 2 == 0 ? w + vertex.clip[plane / 2] : w - vertex.clip[plane / 2];
  if (1u << plane & outside::user_planes) {
    const Vector4& p = draw_.program->clip_planes[plane - outside::first_user_plane];
    return p[0] * vertex.eye[0] + p[1] * vertex.eye[1] + p[2] * vertex.eye[2] + p[3] * vertex.eye[3];
  }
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
  const size_t stride = program.varyings.size;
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

    Vector4* varyings = shaded_.varyings.extend(stride);
    for (size_t i = 0; i < 4 * stride; ++i) {
      double sum = 0;
      for (size_t n = 0; n < given.count; ++n)
        sum += vertex.barycentrics[n] * shaded_.varyings[given.vertices[n] * stride + i / 4][i % 4];
      varyings[i / 4][i % 4] = static_cast<float>(sum);
    }
  }
}

}  // namespace telegl
