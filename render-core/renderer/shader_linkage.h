// Joins shaders to the slots of varyings, and so to each other and to the fixed-function stages. A vertex
// shader computes only what the fragments read.
#pragma once

#include "render-core/fragment/shading.h"
#include "render-core/geometry/geometry_program.h"
#include "render-core/renderer/shader_snapshots.h"

namespace telegl {

// Gives `shading`, which says what colours are wanted, the context's fragment shader and the slots that it
// reads.
void take_fragment_shader(Shading& shading, const state::Context& gl, const DrawTargets& targets,
                          ShaderSnapshots& shaders, Arena& arena);

// The shaders that come before the rasterizer.
struct VertexShaders {
  VertexStage bind(const state::Context& gl, ShaderSnapshots& shaders) const;

  shader::PreparedStage vertex;
  shader::PreparedStage geometry;
  const GeometryLinkage* linkage = nullptr;  // Null without a geometry shader.
};

// `consumer` is null if the varyings are for the fixed-function stages.
VertexShaders take_vertex_shaders(const state::Context& gl, const GeometryProgram& geometry,
                                  const FragmentShader* consumer, const DrawTargets& targets,
                                  ShaderSnapshots& shaders, Arena& arena);

// Whether back faces have colours of their own (OpenGL 2.1 §2.14.1).
inline bool has_back_colors(const state::Context& gl) {
  return gl.stages.vertex ? gl.lighting.shader_is_two_sided : gl.lighting.enabled && gl.lighting.two_sided;
}

}  // namespace telegl
