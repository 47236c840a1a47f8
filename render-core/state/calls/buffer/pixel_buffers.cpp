#include "render-core/state/calls/buffer/pixel_buffers.h"

#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

Result<ByteRange> image_range(const Buffer& buffer, uint64_t offset, const ImageLayout& layout,
                              const PixelStore& store) {
  if (const int unit = layout.format.element_bytes; unit > 1 && offset % unit != 0)
    return invalid_operation("offset {} is not a multiple of the type's {} bytes", offset, unit);
  const ByteRange range{offset, ClientImage(layout, store).extent()};
  TRY(buffer.check_access(range));
  return range;
}

Result<> pixel_buffer_offset(Context& gl, GLuint offset) {
  gl.pixel_buffer_offset = offset;
  return {};
}

}  // namespace telegl::state
