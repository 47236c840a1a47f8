#include "client-shim/x11/painter.h"

#include <xcb/shm.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace telegl::shim::x11 {
namespace {

// Each is the size of a frame. More spare an allocation when a long link delivers frames in a burst.
constexpr size_t most_spare_images = 3;

void copy_part(const Frame& frame, const wire::Region& part, const std::byte* rows, std::byte* to,
               size_t stride) {
  const std::byte* from = rows + part.x * frame.pixel_bytes;
  for (int row = 0; row < part.height; ++row)
    std::memcpy(to + row * stride, from + row * frame.row_bytes, part.width * frame.pixel_bytes);
}

}  // namespace

Painter::Painter(std::shared_ptr<SideConnection> side, const DrawableInfo& drawable)
    : side_(std::move(side)), drawable_(drawable) {}

Painter::~Painter() {
  if (const xcb_gcontext_t context = context_)
    side_->post([context](xcb_connection_t* xcb) { xcb_free_gc(xcb, context); });
}

void Painter::add(Frame& frame, const wire::Region& part, const std::byte* rows) {
  const bool is_staged = !frame.block || rows != frame.block->bytes().data() + part.y * frame.row_bytes;
  if (is_staged && !frame.staging) {
    const size_t bytes = frame.row_bytes * frame.size.height;
    const std::lock_guard lock(mutex_);
    std::erase_if(spare_images_, [&](const auto& image) {
      return image->bytes().size() < bytes || image->bytes().size() / 4 > bytes;
    });
    if (spare_images_.empty()) spare_images_.push_back(std::make_shared<StagingImage>(side_, bytes));
    frame.staging = std::move(spare_images_.back());
    spare_images_.pop_back();
  }
  if (is_staged)
    copy_part(frame, part, rows,
              &frame.staging->bytes()[part.y * frame.row_bytes + part.x * frame.pixel_bytes],
              frame.row_bytes);
  frame.parts.push_back({part, is_staged});
}

void Painter::recycle(const Frame& frame) {
  const std::lock_guard lock(mutex_);
  // The side connection may still be reading one that was taken over.
  if (frame.staging && !frame.is_taken_over && spare_images_.size() < most_spare_images)
    spare_images_.push_back(frame.staging);
}

SideConnection::Ticket Painter::post(std::shared_ptr<Frame> frame) {
  return side_->post([self = shared_from_this(), frame = std::move(frame)](xcb_connection_t* xcb) {
    self->paint(xcb, *frame);
  });
}

void Painter::paint(xcb_connection_t* xcb, const Frame& frame) {
  if (context_ == XCB_NONE) {
    const xcb_gcontext_t made = xcb_generate_id(xcb);
    if (!demand(xcb, xcb_create_gc_checked, made, drawable_.id, 0, nullptr)) return;
    context_ = made;
  }
  // In this order, a frame is either seen to be taken over, or drawn with the context that will be revoked.
  const xcb_gcontext_t context = context_;
  if (frame.is_taken_over) return;
  for (const Frame::Part& part : frame.parts) {
    const auto [x, y, width, height] = part.region;
    if (const uint32_t segment =
            part.is_staged ? frame.staging->segment(xcb) : arena_.id(xcb, frame.block->descriptor()))
      xcb_shm_put_image(xcb, drawable_.id, context, frame.size.width, frame.size.height, x, y, width, height,
                        x, y, drawable_.depth, XCB_IMAGE_FORMAT_Z_PIXMAP, false, segment,
                        part.is_staged ? 0 : frame.block->offset());
    else
      put_rows(xcb, context, frame, part);
  }
}

// Any client may free another's graphics context, and requests that name it then fail.
void Painter::revoke(xcb_connection_t* program) {
  if (const xcb_gcontext_t context = context_.exchange(XCB_NONE); context && !side_->has_ended())
    tell(program, xcb_free_gc_checked, context);
}

void Painter::paint_now(xcb_connection_t* program, const Frame& frame) const {
  const xcb_gcontext_t context = xcb_generate_id(program);
  tell(program, xcb_create_gc_checked, context, drawable_.id, 0, nullptr);
  for (const Frame::Part& part : frame.parts) put_rows(program, context, frame, part);
  demand(program, xcb_free_gc_checked, context);
}

void Painter::put_rows(xcb_connection_t* xcb, xcb_gcontext_t context, const Frame& frame,
                       const Frame::Part& part) const {
  if (xcb_connection_has_error(xcb)) return;
  const auto [x, y, width, height] = part.region;
  const std::byte* rows =
      &(part.is_staged ? frame.staging->bytes() : frame.block->bytes())[y * frame.row_bytes];
  const size_t stride = (width * frame.pixel_bytes + 3) / 4 * 4;
  std::vector<std::byte> packed;
  if (width != frame.size.width) {
    packed.resize(stride * height);
    copy_part(frame, part.region, rows, packed.data(), stride);
    rows = packed.data();
  }
  constexpr size_t header_bytes = sizeof(xcb_put_image_request_t) + 4;  // With the length of a big request.
  const size_t most_bytes = size_t{4} * xcb_get_maximum_request_length(xcb) - header_bytes;
  const int most_rows = static_cast<int>(std::clamp<size_t>(most_bytes / stride, 1, height));
  for (int row = 0; row < height; row += most_rows) {
    const int count = std::min(most_rows, height - row);
    tell(xcb, xcb_put_image_checked, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable_.id, context, width, count, x,
         y + row, 0, drawable_.depth, count * stride, reinterpret_cast<const uint8_t*>(rows + row * stride));
  }
}

}  // namespace telegl::shim::x11
