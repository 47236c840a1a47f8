// Takes from a context what vertices and primitives depend on.
#pragma once

#include "render-core/geometry/geometry_program.h"
#include "render-core/state/context/context.h"

namespace telegl {

const Transforms& take_transforms(const state::Context& gl, uint8_t textured_units, Arena& arena);
const GeometryProgram& take_geometry_program(const state::Context& gl, const VaryingLayout& varyings,
                                             bool multisamples, Arena& arena);

}  // namespace telegl
