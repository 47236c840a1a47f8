// Turns the state machine's handles to storage into views of pixels.
#pragma once

#include "render-core/pixels/image.h"
#include "render-core/primitives/render_target.h"
#include "render-core/state/context/context.h"

namespace telegl {

class SeamlessCube;

class ImageStorage final : public state::Storage {
 public:
  // It has no pixels until of() is first given it.
  ImageStorage(Size size, const PixelFormat& format, int layers)
      : size_(size), format_(format), layers_(layers) {}

  // Every Storage that the render core is handed is one that it made. Throws std::bad_alloc.
  static ImageStorage& of(const std::shared_ptr<state::Storage>& storage) {
    auto& image = static_cast<ImageStorage&>(*storage);
    if (!image.image_) [[unlikely]]
      image.allocate();
    return image;
  }

  ImageView layer(int index) { return image_->view().crop({{0, index * layer_rows_}, size_}); }
  ptrdiff_t layer_stride() const { return image_->view().stride * layer_rows_; }
  size_t bytes() const { return image_->view().stride * image_->view().size.height; }
  // An image for the mean of its samples, which is allocated on first use.
  ImageView resolved();

  // The numbers of the last passes to draw to it and to sample it.
  uint64_t drawn_in = 0;
  uint64_t sampled_in = 0;
  uint64_t writes = 0;                     // Counts those outside a pass.
  std::shared_ptr<SeamlessCube> seamless;  // Of the cube whose first face this is.
  // Whatever writes pixels outside a pass first tells the scheduler, which invalidates these.
  SolidTiles solid_tiles{Size{}};

 private:
  void allocate();

  Size size_;
  PixelFormat format_;
  int layers_;
  int layer_rows_ = 0;
  std::optional<Image> image_;
  std::unique_ptr<Image> resolved_;
};

RenderTarget render_target(const state::Attachment& attachment, Size size);

// What a depth of 1 is in the planes of primitives that are drawn to it.
float depth_scale(const state::Framebuffer& framebuffer);

// The buffer that a transfer of this `kind` of pixels reads.
const state::Attachment& source_attachment(const state::Context& gl, BaseFormat kind);

// The colour buffers that drawing goes to, in the order of glDrawBuffers.
class DrawBuffers {
 public:
  explicit DrawBuffers(const state::Context& gl);

  auto begin() const { return attachments_.begin(); }
  auto end() const { return attachments_.begin() + count_; }
  // Which of a fragment's colours the buffer at `index` takes.
  uint8_t color_for(size_t index) const { return colors_[index]; }

 private:
  std::array<const state::Attachment*, limits::draw_buffers> attachments_{};
  std::array<uint8_t, limits::draw_buffers> colors_{};
  size_t count_ = 0;
};

// The texels of `region`, in the coordinates of TextureImage::bounds().
ImageView texels_of(const state::TextureImage& image, const Rect& region, int layer = 0);

}  // namespace telegl
