// Drawing, reading and copying pixels and bitmaps (OpenGL 1.5 §3.6.4, §3.7, §4.3).
#include "render-core/state/context/read_colors.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<ImageLayout> checked_layout(const Context& gl, Size size, GLenum format, GLenum type) {
  if (size.width < 0 || size.height < 0) return invalid_value("size {} is negative", size);
  return ImageLayout{size, TRY(client_format(gl.profile, format, type))};
}

// Whether a call that draws at the raster position goes on to the renderer. Feedback gets `token` instead.
bool reaches_renderer(Context& gl, GLenum token) {
  const RasterPosition& raster = gl.raster;
  if (raster.valid && gl.render_mode == RenderMode::feedback && gl.renderer->draws()) {
    gl.feedback.color_indices = gl.draw_framebuffer->config.color_index;
    const Color color = gl.feedback.color_indices ? Color{raster.index} : raster.color;
    gl.feedback.add(token, {raster.window, color, raster.texture_coordinates[0]});
  }
  return raster.valid && gl.render_mode == RenderMode::render && gl.makes_fragments();
}

Result<> copy_depth_stencil(Context& gl, const Rect& source) {
  for (const BaseFormat kind : {BaseFormat::depth, BaseFormat::stencil}) {
    TRY(require_source(gl, kind));
    TRY(require_buffer(*gl.draw_framebuffer, kind));
  }
  if (reaches_renderer(gl, GL_COPY_PIXEL_TOKEN)) gl.renderer->copy_depth_stencil(gl, source);
  return {};
}

}  // namespace

ImageLayout sizes::image_layout(Size size, GLenum format, GLenum type) {
  Result<ClientFormat> client = client_format(format, type);
  return client && size.width >= 0 && size.height >= 0 ? ImageLayout{size, *client} : ImageLayout{};
}

Result<> draw_pixels(Context& gl, int width, int height, GLenum format, GLenum type, Pixels pixels) {
  // Whatever their type.
  if (auto bytes = client_format(gl.profile, format, GL_BYTE); bytes && bytes->pixel.has_integer_colors())
    return invalid_operation("the integers of {} cannot be drawn", Enum{format});
  const ImageLayout layout = TRY(checked_layout(gl, {width, height}, format, type));
  TRY(require_buffer(*gl.draw_framebuffer, layout.format.pixel.base));
  TRY(require_valid_stages(gl));
  if (layout.format.pixel.is_color() && gl.draw_framebuffer->config.color_index)
    return invalid_operation("the colour buffer holds indices");
  if (layout.format.pixel.is_depth_stencil()) TRY(require_buffer(*gl.draw_framebuffer, BaseFormat::stencil));
  if (!reaches_renderer(gl, GL_DRAW_PIXEL_TOKEN) || pixels.empty()) return {};
  layout.format.pixel.is_depth_stencil() ? gl.renderer->draw_depth_stencil(gl, layout, pixels)
                                         : gl.renderer->draw_pixels(gl, layout, pixels);
  return {};
}

Result<> bitmap(Context& gl, int width, int height, float x_origin, float y_origin, float x_move,
                float y_move, Pixels pixels) {
  const Size size{width, height};
  if (width < 0 || height < 0) return invalid_value("size {} is negative", size);
  TRY(require_drawable(gl));
  if (reaches_renderer(gl, GL_BITMAP_TOKEN) && !pixels.empty())
    gl.renderer->draw_bitmap(gl, size, {x_origin, y_origin}, pixels);
  if (gl.raster.valid) {
    gl.raster.window[0] += x_move;
    gl.raster.window[1] += y_move;
  }
  return {};
}

Result<ImageLayout> read_pixels(Context& gl, int x, int y, int width, int height, GLenum format,
                                GLenum type) {
  const ImageLayout layout = TRY(checked_layout(gl, {width, height}, format, type));
  if (format == GL_COLOR_INDEX && !gl.read_framebuffer->config.color_index)
    return invalid_operation("the colour buffer holds no indices");
  TRY(require_source(gl, layout.format.pixel.base));
  if (layout.format.pixel.is_color()) TRY(require_colors_like(gl, layout.format.pixel));
  if (layout.format.pixel.is_depth_stencil()) {
    TRY(require_source(gl, BaseFormat::stencil));
    gl.renderer->read_depth_stencil(gl, {{x, y}, layout.size}, layout.format.pixel);
    return layout;
  }
  gl.renderer->read_pixels(gl, {{x, y}, layout.size}, layout.format.pixel);
  if (!layout.format.pixel.is_color() || layout.format.pixel.has_integer_colors()) return layout;
  return ImageLayout{imaging_of(gl, 2).result_size(layout.size), layout.format};
}

Result<> copy_pixels(Context& gl, int x, int y, int width, int height, GLenum type) {
  if (width < 0 || height < 0) return invalid_value("size {} is negative", Size{width, height});
  TRY(require_valid_stages(gl));
  if (type == GL_DEPTH_STENCIL) return copy_depth_stencil(gl, {{x, y}, {width, height}});
  if (type != GL_COLOR && type != GL_DEPTH && type != GL_STENCIL) return not_accepted("type", type);
  const BaseFormat kind = type == GL_COLOR   ? BaseFormat::rgba
                          : type == GL_DEPTH ? BaseFormat::depth
                                             : BaseFormat::stencil;
  TRY(require_source(gl, kind));
  if (type == GL_COLOR) TRY(require_colors_like(gl, formats::rgba_float));
  TRY(require_buffer(*gl.draw_framebuffer, kind));
  if (reaches_renderer(gl, GL_COPY_PIXEL_TOKEN))
    gl.renderer->copy_pixels(gl, {{x, y}, {width, height}}, kind);
  return {};
}

}  // namespace telegl::state
