// Drawing, reading and copying pixels (OpenGL 1.5 §3.6.4, §4.3).
#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<ImageLayout> checked_layout(Size size, GLenum format, GLenum type) {
  if (size.width < 0 || size.height < 0) return invalid_value("size {} is negative", size);
  return ImageLayout{size, TRY(client_format(format, type))};
}

}  // namespace

ImageLayout sizes::image_layout(Size size, GLenum format, GLenum type) {
  Result<ImageLayout> layout = checked_layout(size, format, type);
  return layout ? *layout : ImageLayout{};
}

Result<> draw_pixels(Context& gl, int width, int height, GLenum format, GLenum type, Pixels pixels) {
  const ImageLayout layout = TRY(checked_layout({width, height}, format, type));
  TRY(require_buffer(*gl.draw_framebuffer, layout.format.pixel.base));
  if (gl.raster.valid && !pixels.empty()) gl.renderer.draw_pixels(gl, layout, pixels);
  return {};
}

Result<ImageLayout> read_pixels(Context& gl, int x, int y, int width, int height, GLenum format,
                                GLenum type) {
  const ImageLayout layout = TRY(checked_layout({width, height}, format, type));
  if (format == GL_COLOR_INDEX) return invalid_operation("the colour buffer holds no indices");
  TRY(require_buffer(*gl.read_framebuffer, layout.format.pixel.base));
  gl.renderer.read_pixels(gl, {{x, y}, layout.size}, layout.format.pixel);
  return layout;
}

Result<> copy_pixels(Context& gl, int x, int y, int width, int height, GLenum type) {
  if (width < 0 || height < 0) return invalid_value("size {} is negative", Size{width, height});
  if (type != GL_COLOR && type != GL_DEPTH && type != GL_STENCIL) return not_accepted("type", type);
  const BaseFormat kind = type == GL_COLOR   ? BaseFormat::rgba
                          : type == GL_DEPTH ? BaseFormat::depth
                                             : BaseFormat::stencil;
  TRY(require_buffer(*gl.read_framebuffer, kind));
  TRY(require_buffer(*gl.draw_framebuffer, kind));
  if (gl.raster.valid) gl.renderer.copy_pixels(gl, {{x, y}, {width, height}}, kind);
  return {};
}

}  // namespace telegl::state
