// Images in buffer objects (ARB_pixel_buffer_object).
#pragma once

#include "render-core/state/images/client_image.h"
#include "render-core/state/objects/buffer.h"

namespace telegl::state {

// The bytes from `offset` to the image's last, if a call may read or write them.
Result<ByteRange> image_range(const Buffer& buffer, uint64_t offset, const ImageLayout& layout,
                              const PixelStore& store);

}  // namespace telegl::state
