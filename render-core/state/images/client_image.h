// Where glPixelStore puts an image in a program's memory (OpenGL 1.5 §3.6.4 and §4.3.2).
//
// On the wire and in display lists an image is tight: rows without padding, in native byte order, bitmaps
// with their first pixel in the top bit. These functions copy between the two, touching only addressed bytes.
#pragma once

#include <span>

#include "render-core/state/images/formats.h"

namespace telegl::state {

struct PixelStore {
  bool swap_bytes = false;
  bool lsb_first = false;
  int row_length = 0;
  int skip_rows = 0;
  int skip_pixels = 0;
  int alignment = 4;
  int image_height = 0;
  int skip_images = 0;
};

// The size and format of a tight image. It has no bytes if the call that names it reads none.
struct ImageLayout {
  Size size;
  ClientFormat format;
  int layer_rows = 0;   // A three-dimensional image is a stack of layers this high. Others have 0.
  bool is_raw = false;  // No glPixelStore mode applies, as for compressed blocks.

  static ImageLayout raw(Size bytes) {
    return {.size = bytes, .format = {formats::raw_bytes, 1}, .is_raw = true};
  }

  size_t row_bytes() const { return size.empty() ? 0 : format.pixel.row_bytes(size.width); }
  // Saturates, so an absurd size stays absurd.
  size_t bytes() const;
};

// The bytes of a tight image. Empty for a null pointer, and in the shim, which looks at no pixels.
using Pixels = std::span<const std::byte>;

class ClientImage {
 public:
  ClientImage(const ImageLayout& layout, const PixelStore& store);

  // From the program's pointer to just past the last byte of the image. It saturates.
  size_t extent() const;
  // Whether a byte may belong to more than one row.
  bool rows_overlap() const;
  // Where the image starts if it is tight already, and otherwise null.
  const std::byte* tight_start(const void* memory) const;
  void gather(const void* memory, int first_row, int rows, std::byte* tight) const;
  // `tight` holds just `part` of the image.
  void scatter(const std::byte* tight, const Rect& part, void* memory) const;

 private:
  bool swaps() const { return store_.swap_bytes && layout_.format.element_bytes > 1; }
  size_t row_offset(int row) const { return stored_row(row) * stride_; }
  size_t stored_row(int row) const;
  size_t column(int x) const { return static_cast<size_t>(store_.skip_pixels) + x; }
  void copy_elements(const std::byte* from, size_t bytes, std::byte* to) const;

  ImageLayout layout_;
  PixelStore store_;
  size_t stride_;
};

}  // namespace telegl::state
