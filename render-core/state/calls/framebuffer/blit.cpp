// Copying a rectangle from one framebuffer to another (OpenGL 3.0 §4.3.3).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// A buffer that either framebuffer lacks is left out in silence.
Result<bool> copies(const char* kind, const Attachment& from, const Attachment& to) {
  if (!from.exists() || !to.exists()) return false;
  if (from.format != to.format)
    return invalid_operation("the {} buffers have {} and {} bits", kind, from.format.fields[0].bits,
                             to.format.fields[0].bits);
  return true;
}

}  // namespace

// Samples are resolved into any colour format, as OpenGL 4.4 allows and programs expect.
Result<> blit_framebuffer(Context& gl, int source_x0, int source_y0, int source_x1, int source_y1, int x0,
                          int y0, int x1, int y1, GLbitfield mask, GLenum filter) {
  const Framebuffer &from = *gl.read_framebuffer, &to = *gl.draw_framebuffer;
  Blit blit{.x = {source_x0, source_x1, x0, x1},
            .y = {source_y0, source_y1, y0, y1},
            .filter = TRY(one_of("filter", filter, {Filter::nearest, Filter::linear}))};
  if (const GLbitfield rest = mask & ~(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT))
    return invalid_value("mask has the bits {}, which name no buffer that can be copied", rest);
  TRY(require_buffer(from, BaseFormat::rgba));
  TRY(require_buffer(to, BaseFormat::rgba));
  if (blit.filter == Filter::linear && (mask & ~GL_COLOR_BUFFER_BIT))
    return invalid_operation("depths and stencil indices cannot be filtered");
  if ((from.samples() > 1 || to.samples() > 1) && (blit.x.scales() || blit.y.scales()))
    return invalid_operation("the rectangles differ in size, and a framebuffer is multisampled");

  blit.color = (mask & GL_COLOR_BUFFER_BIT) && from.first_of(gl.pixel_modes.read_buffer).exists();
  if (blit.color && from.config.color_index != to.config.color_index)
    return invalid_operation("only one of the colour buffers holds indices");
  if (from.config.color_index) blit.filter = Filter::nearest;
  if (mask & GL_DEPTH_BUFFER_BIT) blit.depth = TRY(copies("depth", from.depth, to.depth));
  if (mask & GL_STENCIL_BUFFER_BIT) blit.stencil = TRY(copies("stencil", from.stencil, to.stencil));
  gl.renderer->blit(gl, blit);
  return {};
}

}  // namespace telegl::state
