// Pixel memory that the render core owns.
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/quota/work_owner.h"

namespace telegl {

// Zeroed when new. Rows start on 64-byte boundaries, and the memory extends to a multiple of 4 pixels
// each way, so whole 4x4 blocks can be loaded and stored at the edges.
class Image {
 public:
  // Throws std::bad_alloc.
  Image(Size size, const PixelFormat& format);
  ~Image();
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;

  ImageView view() { return view_; }
  ConstImageView view() const { return view_; }

 private:
  ImageView view_;
  Charge mapping_charge_;
};

}  // namespace telegl
