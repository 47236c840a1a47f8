// Keeps a context's framebuffers and choices of colour buffers in step with its bindings.
#include "render-core/state/context/context.h"

namespace telegl::state {

namespace {

void follow(const Profile& profile, const FramebufferBinding& binding,
            ColorBuffers FramebufferObject::*objects_choice, std::shared_ptr<Framebuffer>& framebuffer,
            ColorBuffers& choice) {
  *binding.description = binding.object ? binding.object->describe(profile) : Framebuffer{};
  framebuffer = binding.object ? binding.description : binding.surface;
  choice = binding.object ? *binding.object.*objects_choice : binding.surface_choice;
}

void keep(FramebufferBinding& binding, ColorBuffers FramebufferObject::*objects_choice, ColorBuffers choice) {
  if (choice.name != GL_NONE && (choice.name >= GL_COLOR_ATTACHMENT0) != (binding.object != nullptr)) return;
  (binding.object ? *binding.object.*objects_choice : binding.surface_choice) = choice;
}

}  // namespace

void follow_framebuffer_bindings(Context& gl) {
  gl.changes |= Changes::framebuffer;
  follow(gl.profile, gl.draw_binding, &FramebufferObject::draw_buffers, gl.draw_framebuffer,
         gl.color_buffer.draw_buffers);
  follow(gl.profile, gl.read_binding, &FramebufferObject::read_buffer, gl.read_framebuffer,
         gl.pixel_modes.read_buffer);
}

void keep_buffer_choices(Context& gl) {
  keep(gl.draw_binding, &FramebufferObject::draw_buffers, gl.color_buffer.draw_buffers);
  keep(gl.read_binding, &FramebufferObject::read_buffer, gl.pixel_modes.read_buffer);
  follow_framebuffer_bindings(gl);
}

void detach_from_bound_framebuffers(Context& gl, const void* object) {
  for (const FramebufferBinding* binding : {&gl.draw_binding, &gl.read_binding}) {
    if (!binding->object) continue;
    for (AttachmentPoint& point : binding->object->points)
      if (point.renderbuffer.get() == object || point.texture.get() == object) point = {};
  }
}

}  // namespace telegl::state
