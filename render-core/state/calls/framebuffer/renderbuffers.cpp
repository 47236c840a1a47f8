// Renderbuffer objects (OpenGL 3.0 §4.4.2, §6.1.13).
#include "render-core/state/context/context.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<Renderbuffer*> bound_renderbuffer(Context& gl, GLenum target) {
  if (target != GL_RENDERBUFFER) return not_accepted("target", target);
  if (!gl.renderbuffer) return invalid_operation("no renderbuffer is bound");
  return gl.renderbuffer.get();
}

Result<PixelFormat> renderable_format(const Context& gl, GLenum name) {
  const InternalFormat* found = find_renderbuffer_format(gl.profile, name);
  if (!found) return not_accepted("internalformat", name);
  return found->format;
}

}  // namespace

Result<Values> gen_renderbuffers(Context& gl, int count) {
  return generate_names(gl.shared->renderbuffers, count);
}

Result<> delete_renderbuffers(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (const Renderbuffer* renderbuffer = gl.shared->renderbuffers.find(name)) {
      detach_from_bound_framebuffers(gl, renderbuffer);
      if (gl.renderbuffer.get() == renderbuffer) gl.renderbuffer = nullptr;
    }
    gl.shared->renderbuffers.release(name);
  }
  return {};
}

Result<Values> is_renderbuffer(Context& gl, GLuint name) {
  return gl.shared->renderbuffers.find(name) != nullptr;
}

// A name need not come from glGenRenderbuffers, as in EXT_framebuffer_object.
Result<> bind_renderbuffer(Context& gl, GLenum target, GLuint name) {
  if (target != GL_RENDERBUFFER) return not_accepted("target", target);
  gl.renderbuffer = find_or_create(gl, gl.shared->renderbuffers, name);
  return {};
}

// Any number of samples above zero gets the one number that there is.
Result<> renderbuffer_storage_multisample(Context& gl, GLenum target, int samples, GLenum internal_format,
                                          int width, int height) {
  Renderbuffer& renderbuffer = *TRY(bound_renderbuffer(gl, target));
  const PixelFormat format = TRY(renderable_format(gl, internal_format));
  const Size size{width, height};
  if (std::min(width, height) < 0 || std::max(width, height) > limits::surface_size)
    return invalid_value("size {} is not from 0 to {} a side", size, limits::surface_size);
  if (samples < 0 || samples > limits::samples)
    return invalid_value("samples {} is not from 0 to {}", samples, limits::samples);
  renderbuffer = {.name = renderbuffer.name,
                  .id = renderbuffer.id,
                  .internal_format = internal_format,
                  .size = size,
                  .multisampled = samples > 0,
                  .format = format,
                  .storage = gl.renderer->allocate(size, format, samples > 0 ? limits::samples : 1)};
  return {};
}

Result<> renderbuffer_storage(Context& gl, GLenum target, GLenum internal_format, int width, int height) {
  return renderbuffer_storage_multisample(gl, target, 0, internal_format, width, height);
}

Result<Values> get_renderbuffer_parameter(Context& gl, GLenum target, GLenum pname) {
  const Renderbuffer& renderbuffer = *TRY(bound_renderbuffer(gl, target));
  switch (pname) {
    case GL_RENDERBUFFER_WIDTH: return renderbuffer.size.width;
    case GL_RENDERBUFFER_HEIGHT: return renderbuffer.size.height;
    case GL_RENDERBUFFER_INTERNAL_FORMAT:
      return gl.profile.is_es() && renderbuffer.format.bits == 0 ? GL_RGBA4 : renderbuffer.internal_format;
    case GL_RENDERBUFFER_SAMPLES: return renderbuffer.multisampled ? limits::samples : 0;
    default:
      if (pname < GL_RENDERBUFFER_RED_SIZE || pname > GL_RENDERBUFFER_STENCIL_SIZE)
        return not_accepted("pname", pname);
      return component_sizes(renderbuffer.format)[pname - GL_RENDERBUFFER_RED_SIZE];
  }
}

}  // namespace telegl::state
