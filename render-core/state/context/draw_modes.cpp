// Which primitives a geometry shader and transform feedback can take (OpenGL 3.3 §2.12.1, §2.16).
#include "render-core/state/context/context.h"

namespace telegl::state {
namespace {

// Nothing for those that no geometry shader takes.
std::optional<glsl::Primitive> geometry_input(PrimitiveMode mode) {
  using enum PrimitiveMode;
  if (mode == points) return glsl::Primitive::points;
  if (mode <= line_strip) return glsl::Primitive::lines;
  if (mode <= triangle_fan) return glsl::Primitive::triangles;
  if (mode <= polygon) return std::nullopt;
  return mode <= line_strip_adjacency ? glsl::Primitive::lines_adjacency
                                      : glsl::Primitive::triangles_adjacency;
}

Result<> require_capturable(const Context& gl, PrimitiveMode mode) {
  const TransformFeedback& feedback = *gl.transform_feedback;
  const Executable* geometry = gl.stages.geometry.get();
  const Topology given = geometry ? topology_of(geometry->program->geometry.output) : topology_of(mode);
  if (given != feedback.topology || (gl.profile.is_es() && independent_vertices(mode) == 0))
    return invalid_operation("transform feedback captures another kind of primitive");
  for (const BufferRange& binding : feedback.buffers)
    if (binding.buffer) TRY(binding.buffer->check_access({}));
  return {};
}

}  // namespace

Result<PrimitiveMode> drawable_mode(const Context& gl, GLenum name) {
  const bool is_known = name <= GL_POLYGON
                            ? gl.profile.is_lenient || gl.profile.has_enum(name)
                            : name <= GL_TRIANGLE_STRIP_ADJACENCY && gl.profile.has(Feature::VERSION_3_2);
  if (!is_known) return not_accepted("mode", name);
  TRY(require_drawable(gl));
  const auto mode = static_cast<PrimitiveMode>(name);
  if (const Executable* shader = gl.stages.geometry.get();
      shader && geometry_input(mode) != shader->program->geometry.input)
    return invalid_operation("the geometry shader takes {}", name_of(shader->program->geometry.input).data());
  if (gl.transform_feedback->is_capturing()) TRY(require_capturable(gl, mode));
  return mode;
}

}  // namespace telegl::state
