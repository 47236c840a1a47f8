#include "render-core/renderer/buffers.h"

#include "render-core/primitives/depth_formats.h"

namespace telegl {
namespace {

// Drawing touches whole blocks of 4 rows, which inside a texture's border start from its second row.
// No block may reach into the next layer, where another thread could be at work.
int padded_rows(int height) { return std::max((height + 3) / 4 * 4, (height + 1) / 4 * 4 + 1); }

}  // namespace

void ImageStorage::allocate() {
  SolidTiles tiles(format_.bits == 32 ? size_ : Size{});
  layer_rows_ = padded_rows(size_.height);
  image_.emplace(Size{size_.width, layer_rows_ * layers_}, format_);
  solid_tiles = std::move(tiles);
}

ImageView ImageStorage::resolved() {
  if (!resolved_) resolved_ = std::make_unique<Image>(size_, format_);
  return resolved_->view();
}

RenderTarget render_target(const state::Attachment& attachment, Size size) {
  ImageStorage& storage = ImageStorage::of(attachment.storage);
  const bool is_tiled_alike =
      attachment.format.bits == 32 && attachment.layer == 0 && attachment.origin == Point{};
  return {storage.layer(attachment.layer).crop({attachment.origin, size}).as(attachment.format),
          storage.layer_stride(), is_tiled_alike ? &storage.solid_tiles : nullptr};
}

float depth_scale(const state::Framebuffer& framebuffer) {
  return depth_scale(framebuffer.depth.exists() ? framebuffer.depth.format : formats::depth24);
}

const state::Attachment& source_attachment(const state::Context& gl, BaseFormat kind) {
  const state::Framebuffer& framebuffer = *gl.read_framebuffer;
  if (kind == BaseFormat::depth) return framebuffer.depth;
  if (kind == BaseFormat::stencil) return framebuffer.stencil;
  return framebuffer.first_of(gl.pixel_modes.read_buffer);
}

DrawBuffers::DrawBuffers(const state::Context& gl) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  for (uint8_t color = 0; color < limits::draw_buffers; ++color) {
    for (uint32_t rest = gl.color_buffer.draw_buffers.chosen_for(color); rest != 0; rest &= rest - 1) {
      const state::Attachment& attachment = framebuffer.colors.at(std::countr_zero(rest));
      // A single-buffered surface's back is its front.
      const bool is_repeat =
          count_ > 0 && !framebuffer.is_object && attachments_[0]->storage == attachment.storage;
      if (!attachment.exists() || is_repeat) continue;
      colors_.at(count_) = color;
      attachments_[count_++] = &attachment;
    }
  }
}

ImageView texels_of(const state::TextureImage& image, const Rect& region, int layer) {
  return ImageStorage::of(image.storage)
      .layer(image.first_layer + layer + image.depth_border)
      .crop(image.bounds().relocate(region, {}));
}

}  // namespace telegl
