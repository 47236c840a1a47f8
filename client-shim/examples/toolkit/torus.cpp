#include "client-shim/examples/toolkit/torus.h"

#include <cmath>
#include <numbers>

namespace telegl::examples {

std::vector<MeshVertex> make_torus(float tube_radius, int rings, int sides) {
  constexpr float turn = 2 * std::numbers::pi_v<float>;
  const auto vertex = [&](int ring, int side) {
    const float around = turn * (ring % rings) / rings, across = turn * (side % sides) / sides;
    const float x = std::cos(around), y = std::sin(around), out = std::cos(across), up = std::sin(across);
    const float radius = 1 + tube_radius * out;
    return MeshVertex{{x * out, y * out, up}, {x * radius, y * radius, tube_radius * up}};
  };
  std::vector<MeshVertex> vertices;
  for (int ring = 0; ring < rings; ++ring) {
    for (int side = 0; side < sides; ++side) {
      const MeshVertex a = vertex(ring, side), c = vertex(ring + 1, side + 1);
      vertices.insert(vertices.end(), {a, vertex(ring + 1, side), c, a, c, vertex(ring, side + 1)});
    }
  }
  return vertices;
}

}  // namespace telegl::examples
