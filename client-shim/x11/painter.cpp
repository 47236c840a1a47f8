#include "client-shim/x11/painter.h"

#include <xcb/shm.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace telegl::shim::x11 {
namespace {

void copy_part(const FrameLayout& frame, const wire::Region& part, const std::byte* rows, std::byte* to,
               size_t stride) {
  const std::byte* from = rows + part.x * frame.pixel_bytes;
  for (int row = 0; row < part.height; ++row)
    std::memcpy(to + row * stride, from + row * frame.row_bytes, part.width * frame.pixel_bytes);
}

}  // namespace

Painter::Painter(std::shared_ptr<SideConnection> side, const DrawableInfo& drawable)
    : side_(std::move(side)), drawable_(drawable) {
  xcb_create_gc(side_->xcb(), context_, drawable.id, 0, nullptr);
}

Painter::~Painter() {
  if (staging_fence_) xcb_discard_reply(side_->xcb(), staging_fence_->sequence);
  xcb_free_gc(side_->xcb(), context_);
  xcb_flush(side_->xcb());
}

void Painter::add(const FrameLayout& frame, const wire::Region& part, const std::byte* rows,
                  const SharedBlock* block) {
  if (block && rows == block->bytes().data() + part.y * frame.row_bytes && reads_from(*block))
    return put_shared(frame, part, *arena_, block->offset());
  if (!has_staging_for(frame)) return put_rows(frame, part, rows);
  if (const auto fence = std::exchange(staging_fence_, std::nullopt))
    side_->await(xcb_get_input_focus_reply, *fence);
  copy_part(frame, part, rows, staging_->data() + part.y * frame.row_bytes + part.x * frame.pixel_bytes,
            frame.row_bytes);
  staged_.push_back(part);
}

Fence Painter::end_frame(const FrameLayout& frame) {
  for (const wire::Region& part : staged_) put_shared(frame, part, *staging_, 0);
  if (!staged_.empty()) staging_fence_ = xcb_get_input_focus(side_->xcb());
  staged_.clear();
  const Fence fence = xcb_get_input_focus(side_->xcb());
  xcb_flush(side_->xcb());
  return fence;
}

bool Painter::reads_from(const SharedBlock& block) {
  if (shares_memory_ && !arena_)
    shares_memory_ = (arena_ = SharedMemory::attach(*side_, block.descriptor())) != nullptr;
  return shares_memory_;
}

bool Painter::has_staging_for(const FrameLayout& frame) {
  const size_t bytes = frame.row_bytes * frame.size.height;
  if (shares_memory_ && (!staging_ || bytes > staging_->size() || bytes < staging_->size() / 4)) {
    staging_.reset();
    shares_memory_ = (staging_ = SharedMemory::create(*side_, bytes)) != nullptr;
  }
  return shares_memory_;
}

void Painter::put_shared(const FrameLayout& frame, const wire::Region& part, const SharedMemory& memory,
                         size_t offset) const {
  xcb_shm_put_image(side_->xcb(), drawable_.id, context_, frame.size.width, frame.size.height, part.x, part.y,
                    part.width, part.height, part.x, part.y, drawable_.depth, XCB_IMAGE_FORMAT_Z_PIXMAP,
                    false, memory.id(), offset);
}

void Painter::put_rows(const FrameLayout& frame, const wire::Region& part, const std::byte* rows) {
  xcb_connection_t* xcb = side_->xcb();
  if (xcb_connection_has_error(xcb)) return;
  const size_t stride = (part.width * frame.pixel_bytes + 3) / 4 * 4;
  if (part.width != frame.size.width) {
    packed_.resize(stride * part.height);
    copy_part(frame, part, rows, packed_.data(), stride);
    rows = packed_.data();
  }
  constexpr size_t header_bytes = sizeof(xcb_put_image_request_t) + 4;  // With the length of a big request.
  const size_t room = size_t{4} * xcb_get_maximum_request_length(xcb) - header_bytes;
  const int most_rows = static_cast<int>(std::clamp<size_t>(room / stride, 1, part.height));
  for (int row = 0; row < part.height; row += most_rows) {
    const int count = std::min(most_rows, part.height - row);
    xcb_put_image(xcb, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable_.id, context_, part.width, count, part.x,
                  part.y + row, 0, drawable_.depth, count * stride,
                  reinterpret_cast<const uint8_t*>(rows + row * stride));
  }
}

}  // namespace telegl::shim::x11
