#include "render-core/state/context/surface_texture.h"

namespace telegl::state {

bool is_bound_as_texture(const Framebuffer& surface) {
  const std::shared_ptr<Texture> texture = surface.texture.lock();
  return texture && texture->faces[0][0].surface == &surface;
}

void bind_as_texture(Context& gl, Framebuffer& surface, bool with_alpha) {
  release_as_texture(gl, surface);
  const std::shared_ptr<Texture>& texture = gl.texture_unit().bound[TextureKind::two_dimensional];
  const Attachment& colors = surface.colors[ColorBuffers::back];
  texture->faces[0] = {TextureImage{.defined = true,
                                    .size = surface.size,
                                    .internal_format = static_cast<GLenum>(with_alpha ? GL_RGBA : GL_RGB),
                                    .format = with_alpha ? colors.format : formats::rgb8,
                                    .storage = colors.storage,
                                    .surface = &surface}};
  texture->faces[0][0].format.color_space = colors.encoding;
  surface.texture = texture;
  follow_framebuffer_bindings(gl);
}

void release_as_texture(Context& gl, Framebuffer& surface) {
  gl.flush_vertices();
  gl.changes = Changes::all;
  gl.shared->note_change();
  if (is_bound_as_texture(surface)) surface.texture.lock()->faces[0][0] = {};
  surface.texture.reset();
  follow_framebuffer_bindings(gl);
}

}  // namespace telegl::state
