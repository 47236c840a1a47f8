#include "client-shim/connection/reply_decoder.h"

#include "client-shim/connection/messages/messages.h"
#include "proto/compression.h"

namespace telegl::shim {
namespace {

// No image has more tiles.
constexpr size_t max_changes = wire::max_canvas_bytes / 32;

}  // namespace

std::optional<Reply> ReplyDecoder::decode(const v1::ServerMessage& message, const ReplyBuffer& reply_buffer) {
  const v1::ReadbackPart& part = message.readback();
  const wire::Bytes data = wire::Blob(message.data(), message.decompressed_size()).bytes(decompressed_);
  if (!std::exchange(is_amid_image_, false)) {
    changes_.clear();
    is_fresh_ = false;
  }
  if (part.has_tiles()) return decode_tiles(message, data);
  if (!part.has_shared()) return Reply{message, data};

  const size_t start = part.shared().offset() - reply_buffer.offset;
  if (start > reply_buffer.bytes.size() || part.shared().size() > reply_buffer.bytes.size() - start)
    throw wire::ProtocolError("it names shared memory that it was not offered");
  return Reply{message, reply_buffer.bytes.subspan(start, part.shared().size()), add_changes(part)};
}

std::optional<Reply> ReplyDecoder::decode_tiles(const v1::ServerMessage& message, wire::Bytes data) {
  const v1::ReadbackPart& part = message.readback();
  const v1::Tiles& tiles = part.tiles();
  if (tiles.canvas() >= canvases_.size()) throw wire::ProtocolError("it names a canvas that there is not");
  Canvas& canvas = canvases_[tiles.canvas()];
  if (tiles.fresh()) {
    const wire::ImageShape shape{tiles.row_bytes(), part.height(), static_cast<int32_t>(tiles.unit())};
    if (shape.unit < 1 || shape.unit > 4 || shape.rows <= 0 || shape.bytes() > wire::max_canvas_bytes)
      throw wire::ProtocolError("a canvas has an impossible shape, or is too large");
    canvas = {shape, std::vector<std::byte>(shape.bytes())};
    is_fresh_ = true;
  }
  wire::apply_tiles(canvas.shape, add_changes(part), data, canvas.pixels.data());
  is_amid_image_ = !tiles.last();
  if (is_amid_image_) return std::nullopt;
  Reply reply{message, canvas.pixels};
  if (!is_fresh_) reply.changes = changes_;
  return reply;
}

std::span<const wire::Region> ReplyDecoder::add_changes(const v1::ReadbackPart& part) {
  const size_t first = changes_.size();
  if (part.changes().size() % 4 != 0 || first > max_changes)
    throw wire::ProtocolError("its changes are not rectangles, or are too many");
  const auto number = [&](size_t index) { return static_cast<int32_t>(part.changes()[index]); };
  for (size_t i = 0; i < part.changes().size(); i += 4)
    changes_.push_back({number(i), number(i + 1), number(i + 2), number(i + 3)});
  return std::span(changes_).subspan(first);
}

}  // namespace telegl::shim
