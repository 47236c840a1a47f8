// Which programs replace the fixed-function stages, and whether they can draw (OpenGL 2.1 §2.15.4).
#include "render-core/state/context/outputs.h"

namespace telegl::state {

void choose_stages(Context& gl) {
  const auto linked = [&](glsl::Stage stage) {
    const bool has_stage = gl.program && gl.program->executable && gl.program->executable->has(stage);
    return has_stage ? gl.program->executable : nullptr;
  };
  gl.linked_stages = {linked(glsl::Stage::vertex), linked(glsl::Stage::fragment),
                      linked(glsl::Stage::geometry)};
  gl.assembled_stages = {gl.assembly.vertex.program().executable, gl.assembly.fragment.program().executable};
  follow_program_enables(gl);
}

// A shader comes before an assembly program, stage by stage.
void follow_program_enables(Context& gl) {
  ProgrammableStages chosen = gl.linked_stages;
  if (!chosen.vertex && gl.uses_vertex_program) chosen.vertex = gl.assembled_stages.vertex;
  if (!chosen.fragment && gl.uses_fragment_program) chosen.fragment = gl.assembled_stages.fragment;
  if (chosen == gl.stages) return;
  gl.stages = std::move(chosen);
  gl.changes |= Changes::program | Changes::uniforms;
}

Result<> require_valid_stages(const Context& gl) {
  if (gl.program && gl.program->contested_unit)
    return invalid_operation("samplers of different types name texture unit {}", *gl.program->contested_unit);
  if (gl.uses_vertex_program && !gl.stages.vertex)
    return invalid_operation("the vertex program is enabled, but not loaded");
  if (gl.uses_fragment_program && !gl.stages.fragment)
    return invalid_operation("the fragment program is enabled, but not loaded");
  return {};
}

Result<> require_drawable(const Context& gl) {
  TRY(require_buffer(*gl.draw_framebuffer, BaseFormat::rgba));
  TRY(require_valid_blending(gl));
  return require_valid_stages(gl);
}

}  // namespace telegl::state
