// The still life's shapes, as grids of quads.
#pragma once

#include <array>
#include <vector>

#include "client-shim/examples/toolkit/torus.h"

namespace telegl::examples {

using Vector = std::array<float, 3>;

// Laid out as a vec4.
struct Ball {
  Vector centre;
  float radius;
};

// Its quads are anticlockwise from outside.
struct Mesh {
  std::vector<MeshVertex> vertices;
  std::vector<unsigned> quads;
};

Mesh make_sphere(Ball ball);

// A trefoil knot that stands on the plane y = 0.
Mesh make_knot();
// The knot's cross-section, for `along` from 0 to 1.
Ball knot_section(float along);

}  // namespace telegl::examples
