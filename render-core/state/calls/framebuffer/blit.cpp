// Copying a rectangle from one framebuffer to another (OpenGL 3.0 §4.3.3).
#include <bit>

#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

bool have_same_values(const Attachment& from, const Attachment& to) {
  return from.format.fields[0].bits == to.format.fields[0].bits && from.format.numeric == to.format.numeric;
}

// A buffer that either framebuffer lacks is left out in silence. Stencil indices that come with depths match
// only if those do.
Result<> choose_depth_and_stencil(Blit& blit, GLbitfield mask, const Framebuffer& from,
                                  const Framebuffer& to) {
  const bool have_depths = from.depth.exists() && to.depth.exists();
  blit.depth = (mask & GL_DEPTH_BUFFER_BIT) && have_depths;
  blit.stencil = (mask & GL_STENCIL_BUFFER_BIT) && from.stencil.exists() && to.stencil.exists();
  const bool compares_depths =
      blit.depth || (blit.stencil && have_depths && from.stencil.format != to.stencil.format);
  if (compares_depths && !have_same_values(from.depth, to.depth))
    return invalid_operation("the depth buffers differ in format, with {} and {} bits",
                             from.depth.format.fields[0].bits, to.depth.format.fields[0].bits);
  return {};
}

Result<> require_convertible(const Context& gl, const Attachment& from, const Attachment& to) {
  const PixelFormat &source = from.format, &destination = to.format;
  if ((source.has_integer_colors() || destination.has_integer_colors()) &&
      source.numeric != destination.numeric)
    return invalid_operation("integers can be copied only to and from integers of the same signedness");
  // A surface's alpha is excused, since programs seldom know whether it has any.
  const bool is_alike =
      source == destination ||
      (!gl.draw_framebuffer->is_object && source.bits == destination.bits &&
       std::ranges::equal(std::span(source.fields).first(3), std::span(destination.fields).first(3)));
  if (gl.profile.is_es() && gl.read_framebuffer->config.multisampled && !is_alike)
    return invalid_operation("samples can be resolved only into their own format");
  return {};
}

// OpenGL ES 3.0 §4.3.3.
Result<> require_es_blit(const Context& gl, const Blit& blit) {
  if (gl.draw_framebuffer->config.multisampled)
    return invalid_operation("the draw framebuffer is multisampled");
  const auto stays = [](const Blit::Axis& axis) {
    return axis.source_from == axis.from && axis.source_to == axis.to;
  };
  if (gl.read_framebuffer->config.multisampled && !(stays(blit.x) && stays(blit.y)))
    return invalid_operation("the rectangles differ, and the read framebuffer is multisampled");

  const FramebufferObject *from = gl.read_binding.object.get(), *to = gl.draw_binding.object.get();
  const uint32_t read = gl.pixel_modes.read_buffer.chosen, drawn = gl.color_buffer.draw_buffers.chosen;
  bool is_same = gl.read_framebuffer == gl.draw_framebuffer &&
                 (blit.depth || blit.stencil || (blit.color && (read & drawn)));
  if (from && to) {
    const auto share = [&](size_t source, size_t place) { return from->points[source] == to->points[place]; };
    for (uint32_t rest = blit.color ? drawn : 0; rest != 0; rest &= rest - 1)
      is_same |= share(std::countr_zero(read), std::countr_zero(rest));
    is_same |=
        (blit.depth && share(from->depth, to->depth)) || (blit.stencil && share(from->stencil, to->stencil));
  }
  if (is_same) return invalid_operation("a buffer is both the source and the destination");
  return {};
}

}  // namespace

// On the desktop samples are resolved into any colour format, as OpenGL 4.4 allows and programs expect.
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

  const Attachment& source = from.first_of(gl.pixel_modes.read_buffer);
  blit.color = (mask & GL_COLOR_BUFFER_BIT) && source.exists();
  if (blit.color && from.config.color_index != to.config.color_index)
    return invalid_operation("only one of the colour buffers holds indices");
  if (blit.color && blit.filter == Filter::linear && source.format.has_integer_colors())
    return invalid_operation("integers cannot be filtered");
  for (uint32_t rest = blit.color ? gl.color_buffer.draw_buffers.chosen : 0; rest != 0; rest &= rest - 1)
    if (const Attachment& buffer = to.colors[std::countr_zero(rest)]; buffer.exists())
      TRY(require_convertible(gl, source, buffer));
  if (from.config.color_index) blit.filter = Filter::nearest;
  TRY(choose_depth_and_stencil(blit, mask, from, to));
  if (gl.profile.is_es()) TRY(require_es_blit(gl, blit));
  gl.renderer->blit(gl, blit);
  return {};
}

}  // namespace telegl::state
