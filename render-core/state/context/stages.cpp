// Which programs replace the fixed-function stages, and whether they can draw (OpenGL 2.1 §2.15.4).
#include "render-core/state/context/context.h"

namespace telegl::state {

void choose_stages(Context& gl) {
  const auto linked = [&](glsl::Stage stage) {
    const bool has_stage = gl.program && gl.program->executable && gl.program->executable->has(stage);
    return has_stage ? gl.program->executable : nullptr;
  };
  ProgrammableStages chosen{linked(glsl::Stage::vertex), linked(glsl::Stage::fragment)};
  if (chosen.vertex == gl.stages.vertex && chosen.fragment == gl.stages.fragment) return;
  gl.stages = std::move(chosen);
  gl.changes |= Changes::program | Changes::uniforms;
}

Result<> require_valid_stages(const Context& gl) {
  if (gl.program && gl.program->contested_unit)
    return invalid_operation("samplers of different types name texture unit {}", *gl.program->contested_unit);
  return {};
}

Result<> require_drawable(const Context& gl) {
  TRY(require_buffer(*gl.draw_framebuffer, BaseFormat::rgba));
  return require_valid_stages(gl);
}

}  // namespace telegl::state
