// Takes from a context what vertices and primitives depend on.
#pragma once

#include "render-core/geometry/geometry_program.h"
#include "render-core/state/context/context.h"

namespace telegl {

const Transforms& take_transforms(const state::Context& gl, uint8_t textured_units, Arena& arena);

// What the fragment stages want of the geometry.
struct GeometryUse {
  VaryingSlots varyings;
  bool multisamples = false;
  bool takes_ramps = false;
};
const GeometryProgram& take_geometry_program(const state::Context& gl, const GeometryUse& use, Arena& arena);

}  // namespace telegl
