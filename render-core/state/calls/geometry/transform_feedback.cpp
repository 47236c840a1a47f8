// Starting and stopping transform feedback, and its objects (OpenGL 3.3 §2.16, OpenGL ES 3.0 §2.15).
#include "render-core/state/objects/transform_feedback.h"

#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// The server may have no executable where the shim has one, and must accept the call all the same.
Result<> require_capture_buffers(const Context& gl) {
  if (!gl.program->executable) return {};
  const size_t count = gl.program->executable->program->capture_strides.size();
  if (count == 0) return invalid_operation("program {} has no varyings to capture", gl.program->name);
  for (size_t index = 0; index < count; ++index)
    if (!gl.transform_feedback->buffers.at(index).buffer)
      return invalid_operation("binding {} has no buffer", index);
  return {};
}

void note_captured_bytes(const TransformFeedback& feedback) {
  for (const BufferRange& binding : feedback.buffers)
    if (binding.buffer) binding.buffer->mark_stale(binding.inside());
}

}  // namespace

Result<> begin_transform_feedback(Context& gl, GLenum mode) {
  TRY(one_of<GLenum>("primitiveMode", mode, {GL_POINTS, GL_LINES, GL_TRIANGLES}));
  TransformFeedback& feedback = *gl.transform_feedback;
  if (feedback.is_active) return invalid_operation("transform feedback is active already");
  if (!gl.program) return invalid_operation("no program is in use");
  TRY(require_capture_buffers(gl));
  feedback.is_active = true;
  feedback.topology = topology_of(static_cast<PrimitiveMode>(mode));
  feedback.program = gl.program.get();
  feedback.vertices_written = 0;
  note_captured_bytes(feedback);
  return {};
}

Result<> end_transform_feedback(Context& gl) {
  TransformFeedback& feedback = *gl.transform_feedback;
  if (!feedback.is_active) return invalid_operation("transform feedback is not active");
  feedback.is_active = feedback.is_paused = false;
  feedback.program = nullptr;
  feedback.vertices_at_end = feedback.vertices_written;
  note_captured_bytes(feedback);
  return {};
}

Result<> pause_transform_feedback(Context& gl) {
  TransformFeedback& feedback = *gl.transform_feedback;
  if (!feedback.is_capturing()) return invalid_operation("transform feedback is paused, or not active");
  feedback.is_paused = true;
  note_captured_bytes(feedback);
  return {};
}

Result<> resume_transform_feedback(Context& gl) {
  TransformFeedback& feedback = *gl.transform_feedback;
  if (!feedback.is_paused) return invalid_operation("transform feedback is not paused");
  if (gl.program.get() != feedback.program) return invalid_operation("it began with another program");
  feedback.is_paused = false;
  return {};
}

Result<Values> gen_transform_feedbacks(Context& gl, int count) {
  return generate_names(gl.transform_feedbacks, count);
}

Result<Values> is_transform_feedback(Context& gl, GLuint name) {
  return gl.transform_feedbacks.find(name) != nullptr;
}

Result<> bind_transform_feedback(Context& gl, GLenum target, GLuint name) {
  if (target != GL_TRANSFORM_FEEDBACK) return not_accepted("target", target);
  if (gl.transform_feedback->is_capturing()) return invalid_operation("transform feedback is active");
  TRY(require_generated(gl, gl.transform_feedbacks, name));
  gl.transform_feedback =
      name == 0 ? gl.default_transform_feedback : find_or_create(gl, gl.transform_feedbacks, name);
  return {};
}

Result<> delete_transform_feedbacks(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names)
    if (const TransformFeedback* feedback = gl.transform_feedbacks.find(name);
        feedback && feedback->is_active)
      return invalid_operation("transform feedback {} is active", name);
  for (const GLuint name : names) {
    if (gl.transform_feedback->name == name) gl.transform_feedback = gl.default_transform_feedback;
    gl.transform_feedbacks.release(name);
  }
  return {};
}

Result<Values> fetch_captured_count(Context& gl, GLuint name) {
  const TransformFeedback* feedback =
      name == 0 ? gl.default_transform_feedback.get() : gl.transform_feedbacks.find(name);
  if (!feedback) return invalid_value("there is no transform feedback {}", name);
  if (!feedback->vertices_at_end)
    return invalid_operation("transform feedback {} has never been ended", name);
  return *feedback->vertices_at_end;
}

bool captures_from(const Context& gl, const ProgramObject& program) {
  return gl.default_transform_feedback->program == &program ||
         std::ranges::any_of(gl.transform_feedbacks.entries(), [&](const auto& entry) {
           return entry.second && entry.second->program == &program;
         });
}

}  // namespace telegl::state
