// Images in buffer objects (ARB_pixel_buffer_object).
#pragma once

#include "render-core/state/buffers/buffer.h"
#include "render-core/state/client_image.h"

namespace telegl::state {

// The bytes from `offset` to the image's last, if a call may read or write them.
Result<ByteRange> image_range(const Buffer& buffer, uint64_t offset, const ImageLayout& layout,
                              const PixelStore& store);

}  // namespace telegl::state
