// Takes from a context the parts of a FragmentProgram.
#pragma once

#include "render-core/renderer/shader_snapshots.h"

namespace telegl {

const RasterState& take_raster_state(const state::Context& gl, Arena& arena);
const FragmentTests& take_tests(const state::Context& gl, Arena& arena);
std::span<const ColorOutput> take_outputs(const state::Context& gl, Arena& arena);

// A bit for each of a fragment's colours that those stages use.
uint16_t colors_in_use(const state::Context& gl, const RasterState& raster, const FragmentTests& tests,
                       std::span<const ColorOutput> outputs);
// Names what a fragment shader must compute to give those colours. Returns the part of `signals` that it
// uses.
std::span<const shader::Signal> name_fragment_outputs(
    uint16_t colors, std::span<shader::Signal, fragment_output::most> signals);

// What shading is for.
struct ShadingUse {
  // A bit for each. A pass that writes only depths, as for a shadow map, needs no lighting and no texturing.
  uint16_t colors;
  ImageRole image_role;
  DrawTargets targets;
};
const Shading& take_shading(const state::Context& gl, const ShadingUse& use, ShaderSnapshots& shaders,
                            Arena& arena);

}  // namespace telegl
