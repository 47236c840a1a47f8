#include "render-core/renderer/buffers.h"

#include "render-core/state/numbers.h"

namespace telegl {

ImageView source_buffer(const state::Context& gl, BaseFormat kind) {
  const state::Framebuffer& framebuffer = *gl.read_framebuffer;
  if (kind == BaseFormat::depth) return view_of(framebuffer.depth.storage).as(formats::depth24);
  if (kind == BaseFormat::stencil) return view_of(framebuffer.stencil.storage).as(formats::stencil8);
  return view_of(framebuffer.colors[std::countr_zero(gl.pixel_modes.read_buffer.chosen)].storage);
}

DrawBuffers draw_buffers(const state::Context& gl) {
  DrawBuffers buffers;
  for (uint32_t rest = gl.color_buffer.draw_buffers.chosen; rest != 0; rest &= rest - 1)
    buffers.views[buffers.count++] = view_of(gl.draw_framebuffer->colors[std::countr_zero(rest)].storage);
  return buffers;
}

uint32_t pack_color(const Color& color) {
  uint32_t pixel = 0;
  for (size_t channel = 0; channel < 4; ++channel)
    pixel |= uint32_t{state::nearest<uint8_t>(color[channel] * 255.0)} << (8 * channel);
  return pixel;
}

uint32_t color_write_mask(const state::Context& gl) {
  uint32_t mask = 0;
  for (size_t channel = 0; channel < 4; ++channel)
    if (gl.color_buffer.write_mask[channel]) mask |= 0xFFu << (8 * channel);
  return mask;
}

}  // namespace telegl
