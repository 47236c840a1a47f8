// Frames: the colours of a surface as a display takes them, top row first.
#pragma once

#include "proto/objects.h"

namespace telegl::wire {

// Both are numbered as in renderer.proto, which says what each means.
enum class FrameSource : uint8_t { front, back, swap };
enum class FrameFormat : uint8_t { bgra8, rgba8, rgb8, rgb565, index8, bgr10, rgb10 };

struct Presentation {
  SurfaceId surface = 0;
  FrameSource source = FrameSource::front;
  FrameFormat format = FrameFormat::bgra8;
  uint32_t age = 0;
};

constexpr int frame_pixel_bytes(FrameFormat format) {
  constexpr int pixel_bytes[] = {4, 4, 3, 2, 1, 4, 4};
  return pixel_bytes[static_cast<size_t>(format)];
}

// Rows are padded as X11 pads them, so that a frame goes to the display as it is.
constexpr size_t frame_row_bytes(FrameFormat format, int32_t width) {
  return (static_cast<size_t>(width) * frame_pixel_bytes(format) + 3) / 4 * 4;
}

}  // namespace telegl::wire
