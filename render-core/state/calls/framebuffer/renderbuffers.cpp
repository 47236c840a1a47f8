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

// OpenGL ES 2.0 table 4.5 with what its extensions add, and the sized formats of OpenGL ES 3.0.
bool is_es_renderbuffer_format(const Profile& profile, GLenum name) {
  constexpr GLenum names[] = {GL_RGBA4,
                              GL_RGB5_A1,
                              GL_RGB565,
                              GL_RGB8,
                              GL_RGBA8,
                              GL_BGRA,
                              GL_DEPTH_COMPONENT16,
                              GL_DEPTH_COMPONENT24,
                              GL_STENCIL_INDEX8,
                              GL_DEPTH24_STENCIL8};
  return std::ranges::count(names, name) > 0 ||
         (profile.has_version_3() && profile.has_enum(name) && !is_unsized(name) && name != GL_STENCIL_INDEX);
}

Result<PixelFormat> renderable_format(const Context& gl, GLenum name) {
  const InternalFormat* found = find_renderbuffer_format(gl.profile, name);
  if (!found || (gl.profile.is_es() && !is_es_renderbuffer_format(gl.profile, name)))
    return not_accepted("internalformat", name);
  return found->format;
}

// OpenGL ES 3.0 §4.4.2.1 has no multisampled integers.
int most_samples(const Profile& profile, const PixelFormat& format) {
  return profile.is_es() && format.has_integer_colors() ? 0 : limits::samples;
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

// Only in a core profile must a name come from glGenRenderbuffers.
Result<> bind_renderbuffer(Context& gl, GLenum target, GLuint name) {
  if (target != GL_RENDERBUFFER) return not_accepted("target", target);
  if (gl.profile.is_core) TRY(require_generated(gl, gl.shared->renderbuffers, name));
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
  // ARB_internalformat_query changes the error.
  if (const int most = most_samples(gl.profile, format); samples < 0 || samples > most)
    return refuse(samples > 0 && gl.profile.has_version_3() ? GL_INVALID_OPERATION : GL_INVALID_VALUE,
                  "samples {} is not from 0 to {}", {samples, most});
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

// ARB_internalformat_query, and OpenGL ES 3.0 §6.1.15.
Result<Values> get_internal_format(Context& gl, GLenum target, GLenum internal_format, GLenum pname,
                                   int room) {
  const bool is_for_texture =
      target == GL_TEXTURE_2D_MULTISAMPLE || target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
  if (target != GL_RENDERBUFFER && !is_for_texture) return not_accepted("target", target);
  // The two unsized formats that a texture can be drawn to in OpenGL ES.
  const bool is_plain = internal_format == GL_RGB || internal_format == GL_RGBA;
  const int samples =
      most_samples(gl.profile, is_plain ? formats::rgba8 : TRY(renderable_format(gl, internal_format)));
  if (pname != GL_NUM_SAMPLE_COUNTS && pname != GL_SAMPLES) return not_accepted("pname", pname);
  if (room < 0) return invalid_value("bufSize {} is negative", room);
  if (room == 0 || (pname == GL_SAMPLES && samples == 0)) return Values();
  return pname == GL_SAMPLES ? samples : samples > 0;
}

}  // namespace telegl::state
