#include "client-shim/gl/call_stream.h"

#include <vector>

namespace telegl::shim {

void CallStream::payload(wire::Bytes bytes) {
  if (bytes.size() <= wire::BatchWriter::max_inline_bytes) {
    std::ranges::copy(bytes, batch_.payload(bytes.size()).begin());
    return;
  }
  send_chunks(bytes, bytes.size());
  attach();
}

void CallStream::image(const void* memory, const state::ImageLayout& layout, const state::PixelStore& store) {
  const size_t total = layout.bytes();
  if (!memory || total == 0) return payload({});
  const state::ClientImage image(layout, store);
  if (const std::byte* start = image.tight_start(memory)) return payload({start, total});
  const int height = layout.size.height;
  if (total <= wire::BatchWriter::max_inline_bytes)
    return image.gather(memory, 0, height, batch_.payload(total).data());

  const int strip_rows = static_cast<int>(std::max<size_t>(wire::max_part_bytes / layout.row_bytes(), 1));
  std::vector<std::byte> strip(strip_rows * layout.row_bytes());
  for (int row = 0, rows = 0; row < height; row += rows) {
    rows = std::min(strip_rows, height - row);
    image.gather(memory, row, rows, strip.data());
    send_chunks({strip.data(), rows * layout.row_bytes()}, total);
  }
  attach();
}

void CallStream::send_chunks(wire::Bytes bytes, size_t total) {
  while (!bytes.empty()) {
    const wire::Bytes part = bytes.first(std::min(bytes.size(), wire::max_part_bytes));
    if (!connection_->send_chunk(context_, total, part)) return;
    bytes = bytes.subspan(part.size());
  }
}

// A batch has one attachment at most, so this record ends it.
void CallStream::attach() {
  batch_.numbers(wire::attached_payload);
  has_attachment_ = true;
}

void CallStream::end_record_and_wait(ReplyReceiver& receiver) {
  ++calls_;
  start_batch(connection_->send_and_wait(batch(), receiver));
}

void CallStream::flush() {
  if (!batch_.records().empty()) start_batch(connection_->send(batch()));
}

void CallStream::start_batch(bool delivered) {
  dropped_calls_ |= !delivered;
  calls_sent_ = calls_;
  has_attachment_ = false;
  batch_.clear();
}

}  // namespace telegl::shim
