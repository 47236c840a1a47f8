// Selection and feedback (OpenGL 1.5 §5.2, §5.3).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> give_buffer(Context& gl, RenderMode user, ResultBuffer& buffer, int size, uint64_t address) {
  if (gl.render_mode == user)
    return invalid_operation("the render mode is {}", Enum{static_cast<GLenum>(user)});
  if (size < 0) return invalid_value("size {} is negative", size);
  if (size > 0 && address == 0) return invalid_value("the buffer is null");
  buffer.given = true;
  buffer.size = size;
  buffer.address = address;
  return {};
}

// The names, ready to be changed.
std::vector<uint32_t>& changing_names(Context& gl) {
  gl.selection.close_record();
  return gl.selection.names;
}

bool selects(const Context& gl) { return gl.render_mode == RenderMode::select; }

}  // namespace

// Answers with the call's result, and then the contents of the buffer of the mode that ends.
// If that is GL_RENDER there is no answer, and nobody waits for one.
Result<Values> render_mode(Context& gl, GLenum name) {
  using enum RenderMode;
  const RenderMode mode = TRY(one_of("mode", name, {render, select, feedback}));
  if (mode == select && !gl.selection.buffer.given) return invalid_operation("there was no glSelectBuffer");
  if (mode == feedback && !gl.feedback.buffer.given)
    return invalid_operation("there was no glFeedbackBuffer");
  const RenderMode ending = std::exchange(gl.render_mode, mode);
  if (ending == render) return Values();
  if (ending == feedback) return gl.feedback.buffer.take(gl.feedback.buffer.used());
  return gl.selection.take();
}

Result<> select_buffer(Context& gl, int size, uint64_t address) {
  return give_buffer(gl, RenderMode::select, gl.selection.buffer, size, address);
}

Result<> feedback_buffer(Context& gl, int size, GLenum type, uint64_t address) {
  if (type < GL_2D || type > GL_4D_COLOR_TEXTURE) return not_accepted("type", type);
  TRY(give_buffer(gl, RenderMode::feedback, gl.feedback.buffer, size, address));
  gl.feedback.type = type;
  return {};
}

Result<> init_names(Context& gl) {
  if (selects(gl)) changing_names(gl).clear();
  return {};
}

Result<> push_name(Context& gl, GLuint name) {
  if (!selects(gl)) return {};
  if (gl.selection.names.size() == limits::name_stack_depth)
    return refuse(GL_STACK_OVERFLOW, "the stack is full at {} names", {limits::name_stack_depth});
  changing_names(gl).push_back(name);
  return {};
}

Result<> pop_name(Context& gl) {
  if (!selects(gl)) return {};
  if (gl.selection.names.empty()) return refuse(GL_STACK_UNDERFLOW, "the stack is empty");
  changing_names(gl).pop_back();
  return {};
}

Result<> load_name(Context& gl, GLuint name) {
  if (!selects(gl)) return {};
  if (gl.selection.names.empty()) return invalid_operation("the stack is empty");
  changing_names(gl).back() = name;
  return {};
}

Result<> pass_through(Context& gl, float token) {
  if (gl.render_mode != RenderMode::feedback || !gl.renderer->draws()) return {};
  gl.feedback.buffer.add(GL_PASS_THROUGH_TOKEN);
  gl.feedback.buffer.add(token);
  return {};
}

}  // namespace telegl::state
