// A torus around the z axis, as triangles that share no vertices.
#pragma once

#include <array>
#include <vector>

namespace telegl::examples {

// Laid out as GL_N3F_V3F.
struct MeshVertex {
  std::array<float, 3> normal;
  std::array<float, 3> position;
};

// The middle of its tube is 1 from the axis. It has 2 * rings * sides triangles, anticlockwise from outside.
std::vector<MeshVertex> make_torus(float tube_radius, int rings, int sides);

}  // namespace telegl::examples
