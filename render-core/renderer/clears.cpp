#include "render-core/renderer/clears.h"

#include <algorithm>

#include "render-core/fragment/fragment_program.h"
#include "render-core/maths/numbers.h"
#include "render-core/pixels/field_values.h"
#include "render-core/pixels/srgb.h"
#include "render-core/renderer/accumulation.h"
#include "render-core/renderer/buffers.h"
#include "render-core/state/context/outputs.h"

namespace telegl {
namespace {

state::ClearedBuffers::Values clear_values(const state::Context& gl) {
  const Color& color = gl.color_buffer.clear_value;
  return {.color = gl.color_buffer.integer_clear_value.value_or(
              FieldValues{color[red], color[green], color[blue], color[alpha]}),
          .depth = gl.depth_buffer.clear_value,
          .stencil = gl.stencil_buffer.clear_value};
}

PixelBits clear_pixel(const state::Context& gl, const state::Attachment& buffer, FieldValues color) {
  const PixelFormat format = drawn_format(gl, buffer);
  if (format.base == BaseFormat::color_index)
    return format.fields[0].place(state::nearest<int32_t>(gl.color_buffer.clear_index));
  if (format.color_space == ColorSpace::srgb) {
    Vector4 encoded;
    std::ranges::copy(color, encoded.begin());
    encode_srgb({&encoded, 1});
    std::ranges::copy(encoded, color.begin());
  }
  return encode_pixel(color, buffer.format);
}

}  // namespace

int cleared_layers(const state::Framebuffer& framebuffer) {
  if (framebuffer.layers == 0) return 1;
  int most = std::max(framebuffer.depth.layers, framebuffer.stencil.layers);
  for (const state::Attachment& buffer : framebuffer.colors) most = std::max(most, buffer.layers);
  return most;
}

Clear take_clear(const state::Context& gl, const state::ClearedBuffers& buffers, int layer) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  const state::ClearedBuffers::Values values = buffers.given ? *buffers.given : clear_values(gl);
  Clear clear{Box::of(gl.drawable_area())};
  const auto add = [&](const state::Attachment& buffer, PixelBits value, PixelBits mask) {
    const int samples = &buffer == &framebuffer.accumulation ? 1 : framebuffer.samples();
    if (layer == 0)
      clear.add(render_target(buffer, framebuffer.size), samples, value, mask);
    else if (layer < buffer.layers)
      clear.add(render_target(buffer.at_layer(layer, samples), framebuffer.size), samples, value, mask);
  };
  const DrawBuffers colors(gl);
  for (size_t index = 0; const state::Attachment* buffer : colors) {
    const uint8_t draw_buffer = colors.color_for(index++);
    if (buffers.color && (!buffers.given || draw_buffer == values.draw_buffer))
      add(*buffer, clear_pixel(gl, *buffer, values.color),
          written_bits(buffer->format, gl.color_buffer, draw_buffer));
  }
  if (const PixelFormat& depth = framebuffer.depth.format; buffers.depth && gl.depth_buffer.write_mask)
    add(framebuffer.depth, encode_pixel({values.depth}, depth), depth.fields[0].mask());
  if (const Field stencil = framebuffer.stencil.format.fields[0]; buffers.stencil)
    add(framebuffer.stencil, stencil.place(values.stencil),
        stencil.place(gl.stencil_buffer.faces[state::front_face].write_mask));
  if (buffers.accumulation)
    add(framebuffer.accumulation, accumulation_pixel(gl.accumulation_buffer.clear_value), ~uint64_t{0});
  return clear;
}

}  // namespace telegl
