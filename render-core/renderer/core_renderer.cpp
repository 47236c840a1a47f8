#include "render-core/renderer/core_renderer.h"

#include "render-core/pixels/fill.h"
#include "render-core/renderer/buffers.h"
#include "render-core/renderer/pixel_rectangle.h"
#include "render-core/state/numbers.h"

namespace telegl {
namespace {

ConstImageView client_view(const state::ImageLayout& layout, state::Pixels pixels) {
  return ConstImageView::tight(pixels.data(), layout.size, layout.format.pixel);
}

ImageView texels(const state::TextureImage& image, const Rect& region) {
  return view_of(image.storage).crop(image.bounds().relocate(region, {}));
}

}  // namespace

std::shared_ptr<state::Framebuffer> CoreRenderer::create_framebuffer(const state::FramebufferConfig& config,
                                                                     Size size) {
  return std::make_shared<state::Framebuffer>(state::Framebuffer::for_surface(config, size, *this));
}

void CoreRenderer::resize(state::Framebuffer& framebuffer, Size size) {
  state::Framebuffer resized = state::Framebuffer::for_surface(framebuffer.config, size, *this);
  const Rect kept = framebuffer.bounds().intersection(resized.bounds());
  for (const int buffer : {state::ColorBuffers::front, state::ColorBuffers::back})
    merge(view_of(framebuffer.colors[buffer].storage).crop(kept),
          view_of(resized.colors[buffer].storage).crop(kept), ~0u);
  framebuffer = std::move(resized);
}

void CoreRenderer::swap_buffers(state::Framebuffer& framebuffer) {
  std::swap(framebuffer.colors[state::ColorBuffers::front], framebuffer.colors[state::ColorBuffers::back]);
}

ConstImageView CoreRenderer::front_image(state::Framebuffer& framebuffer) {
  return view_of(framebuffer.colors[state::ColorBuffers::front].storage);
}

std::shared_ptr<state::Storage> CoreRenderer::allocate(Size size, const PixelFormat& format, int) {
  return std::make_shared<ImageStorage>(size, format);
}

void CoreRenderer::clear(state::Context& gl, state::ClearedBuffers buffers) {
  const Rect area = gl.drawable_area();
  if (buffers.color) {
    for (const ImageView& buffer : draw_buffers(gl))
      fill(buffer.crop(area), pack_color(gl.color_buffer.clear_value), color_write_mask(gl));
  }
  constexpr Field depth = formats::depth24.fields[0];
  constexpr uint32_t stencil_bits = formats::stencil8.fields[0].maximum();
  uint32_t mask = buffers.stencil ? gl.stencil_buffer.faces[0].write_mask & stencil_bits : 0;
  if (buffers.depth && gl.depth_buffer.write_mask) mask |= depth.maximum() << depth.offset;
  const uint32_t value = state::nearest<uint32_t>(gl.depth_buffer.clear_value * depth.maximum())
                             << depth.offset |
                         (gl.stencil_buffer.clear_value & stencil_bits);
  const state::Attachment& both = buffers.depth ? gl.draw_framebuffer->depth : gl.draw_framebuffer->stencil;
  if (mask != 0) fill(view_of(both.storage).crop(area), value, mask);
}

void CoreRenderer::draw_pixels(state::Context& gl, const state::ImageLayout& layout, state::Pixels pixels) {
  draw_pixel_rectangle(gl, client_view(layout, pixels), {}, threads_);
}

// §4.3.3: the pixels are all read before any is drawn.
void CoreRenderer::copy_pixels(state::Context& gl, const Rect& source, BaseFormat kind) {
  const ImageView buffer = source_buffer(gl, kind);
  const Rect inside = source.intersection(buffer.bounds());
  if (inside.empty()) return;
  Image snapshot(inside.size, buffer.format);
  transfer(buffer.crop(inside), snapshot.view(), {}, threads_);
  draw_pixel_rectangle(gl, snapshot.view(), source.relocate(inside, {}).origin, threads_);
}

void CoreRenderer::read_pixels(const state::Context& gl, const Rect& source, const PixelFormat& format) {
  const ImageView buffer = source_buffer(gl, format.base);
  const Rect inside = source.intersection(buffer.bounds());
  if (inside.empty()) return;
  read_back(buffer.crop(inside), source.relocate(inside, {}).origin, format,
            {.operations = &gl.pixel_operations, .sum_luminance = true});
}

void CoreRenderer::write_texture(const state::Context& gl, const state::ImageLayout& layout,
                                 state::Pixels pixels, const state::TextureImage& image, Point offset) {
  transfer(client_view(layout, pixels), texels(image, {offset, layout.size}),
           {.operations = &gl.pixel_operations, .spread_luminance = true}, threads_);
}

void CoreRenderer::copy_to_texture(const state::Context& gl, const Rect& source,
                                   const state::TextureImage& image, Point offset) {
  const ImageView buffer = source_buffer(gl, image.format.base);
  const Rect inside = source.intersection(buffer.bounds());
  if (inside.empty()) return;
  transfer(buffer.crop(inside), texels(image, source.relocate(inside, offset)),
           {.operations = &gl.pixel_operations}, threads_);
}

void CoreRenderer::read_texture(const state::TextureImage& image, const PixelFormat& format) {
  read_back(view_of(image.storage), {}, format, {});
}

void CoreRenderer::read_back(const ConstImageView& source, Point corner, const PixelFormat& format,
                             const TransferOptions& options) {
  const size_t row_bytes = format.row_bytes(source.size.width);
  auto rows = std::make_unique_for_overwrite<std::byte[]>(row_bytes * source.size.height);
  transfer(source, ImageView::tight(rows.get(), source.size, format), options, threads_);
  sink_({{corner, source.size}, row_bytes, std::move(rows)});
}

}  // namespace telegl
