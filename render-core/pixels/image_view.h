// A rectangle of pixels in someone else's memory, bottom row first.
#pragma once

#include <cstddef>
#include <type_traits>

#include "render-core/maths/rect.h"
#include "render-core/state/images/pixel_format.h"

namespace telegl {

template <class Byte>
struct BasicImageView {
  Byte* data = nullptr;
  ptrdiff_t stride = 0;  // Bytes from a row to the one above it. Negative for a view that flips its image.
  Size size;
  PixelFormat format;

  // Rows that follow each other without padding, as they do on the wire.
  static BasicImageView tight(Byte* data, Size size, const PixelFormat& format) {
    return {data, static_cast<ptrdiff_t>(format.row_bytes(size.width)), size, format};
  }

  Rect bounds() const { return {{}, size}; }
  Byte* row(int y) const { return data + y * stride; }
  Byte* pixel(Point at) const { return row(at.y) + at.x * format.bytes(); }

  // `part` lies within bounds(). A bitmap can be cut only between rows.
  BasicImageView crop(const Rect& part) const { return {pixel(part.origin), stride, part.size, format}; }
  BasicImageView flipped() const { return {row(size.height - 1), -stride, size, format}; }
  // The same memory under another format of the same pixel size.
  BasicImageView as(const PixelFormat& other) const { return {data, stride, size, other}; }

  operator BasicImageView<const std::byte>() const requires(!std::is_const_v<Byte>) {
    return {data, stride, size, format};
  }
};

using ImageView = BasicImageView<std::byte>;
using ConstImageView = BasicImageView<const std::byte>;

}  // namespace telegl
