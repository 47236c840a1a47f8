#include "client-shim/examples/still-life/shapes.h"

#include <cmath>
#include <numbers>

namespace telegl::examples {
namespace {

constexpr float turn = 2 * std::numbers::pi_v<float>;

Vector operator+(Vector a, Vector b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
Vector operator*(float scale, Vector a) { return {scale * a[0], scale * a[1], scale * a[2]}; }
Vector unit(Vector a) { return 1 / std::hypot(a[0], a[1], a[2]) * a; }
Vector cross(Vector a, Vector b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

MeshVertex point_on(Ball ball, Vector normal) { return {normal, ball.centre + ball.radius * normal}; }

// `vertex_at` takes two coordinates from 0 to 1.
template <typename Surface>
Mesh make_grid(unsigned columns, unsigned rows, Surface vertex_at) {
  Mesh mesh;
  for (unsigned row = 0; row <= rows; ++row) {
    for (unsigned column = 0; column <= columns; ++column) {
      mesh.vertices.push_back(
          vertex_at(static_cast<float>(column) / columns, static_cast<float>(row) / rows));
      const unsigned here = row * (columns + 1) + column, below = here - columns - 1;
      if (row > 0 && column > 0) mesh.quads.insert(mesh.quads.end(), {below - 1, below, here, here - 1});
    }
  }
  return mesh;
}

}  // namespace

Mesh make_sphere(Ball ball) {
  return make_grid(64, 32, [&](float around, float up) {
    const float radius = std::sin(turn * up / 2), height = -std::cos(turn * up / 2);
    return point_on(ball, {radius * std::sin(turn * around), height, radius * std::cos(turn * around)});
  });
}

Ball knot_section(float along) {
  const float angle = turn * along, radius = 1 + 0.46f * std::cos(3 * angle);
  return {{radius * std::sin(2 * angle), 1.372f + radius * std::cos(2 * angle), 0.5f * std::sin(3 * angle)},
          0.27f};
}

Mesh make_knot() {
  return make_grid(40, 360, [](float around, float along) {
    const Ball section = knot_section(along);
    const Vector forward =
        unit(knot_section(along + 0.002f).centre + -1 * knot_section(along - 0.002f).centre);
    const Vector side = unit(cross(forward, {0, 0, 1})), up = cross(forward, side);
    return point_on(section, std::cos(turn * around) * side + std::sin(turn * around) * up);
  });
}

}  // namespace telegl::examples
