// Takes from a context the parts of a FragmentProgram.
#pragma once

#include "render-core/renderer/shader_snapshots.h"

namespace telegl {

const RasterState& take_raster_state(const state::Context& gl, Arena& arena);
const FragmentTests& take_tests(const state::Context& gl, Arena& arena);
std::span<const ColorOutput> take_outputs(const state::Context& gl, Arena& arena);

// What shading is for.
struct ShadingUse {
  // A bit for each. A pass that writes only depths, as for a shadow map, needs no lighting and no texturing.
  uint8_t colors;
  ImageRole image_role;
  DrawTargets targets;
};
const Shading& take_shading(const state::Context& gl, const ShadingUse& use, ShaderSnapshots& shaders,
                            Arena& arena);

}  // namespace telegl
