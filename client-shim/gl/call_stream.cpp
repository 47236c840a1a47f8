#include "client-shim/gl/call_stream.h"

#include <cstring>

#include "client-shim/connection/shared_arena.h"

namespace telegl::shim {
namespace {

void copy_bytes(wire::Bytes from, std::span<std::byte> to) {
  if (!from.empty()) std::memcpy(to.data(), from.data(), from.size());
}

}  // namespace

CallStream::~CallStream() {
  if (shared_end_.bytes == 0) return;
  const auto lock = group_->lock();
  group_->note_sent(*this);
}

void CallStream::payload(wire::Bytes bytes) {
  begin_pieces(bytes.size());
  add_piece(bytes);
  end_pieces();
}

std::span<std::byte> CallStream::inline_payload(size_t size) {
  const std::span<std::byte> destination = batch_.payload(size);
  if (size >= wire::Piece::min_bytes)
    cached_.push_back(
        {static_cast<uint32_t>(destination.data() - batch_.records().data()), static_cast<uint32_t>(size)});
  return destination;
}

void CallStream::image(const void* memory, const state::ImageLayout& layout, const state::PixelStore& store) {
  const size_t total = layout.bytes();
  if (!memory || total == 0) return payload({});
  const state::ClientImage image(layout, store);
  if (const std::byte* start = image.tight_start(memory)) return payload({start, total});
  const int height = layout.size.height;
  begin_pieces(total);
  if (layout.row_bytes() > wire::max_part_bytes) {
    std::vector<std::byte> row(layout.row_bytes());
    for (int y = 0; y < height; ++y) {
      image.gather(memory, y, 1, row.data());
      add_piece(row);
    }
    return end_pieces();
  }
  for (int y = 0, rows = 0; y < height; y += rows) {
    const std::span<std::byte> destination = reserve_rows(layout.row_bytes(), height - y);
    rows = static_cast<int>(destination.size() / layout.row_bytes());
    image.gather(memory, y, rows, destination.data());
  }
  end_pieces();
}

void CallStream::begin_pieces(size_t total) {
  chunked_total_ = 0;
  if (total <= wire::BatchWriter::max_inline_bytes) {
    unfilled_ = inline_payload(total);
  } else if (shared_ = connection_->shared_block(total); shared_) {
    unfilled_ = shared_->bytes();
    attach();
  } else {
    // Chunks belong to the context's next batch, so no other thread may send one between them.
    if (shared_end_.bytes != 0) (group_->lock(), send_shared_calls());
    chunked_total_ = total;
    strip_.resize(wire::max_part_bytes);
    unfilled_ = strip_;
  }
}

void CallStream::add_piece(wire::Bytes bytes) {
  if (chunked_total_ == 0) {
    copy_bytes(bytes, reserve_rows(1, bytes.size()));
  } else {
    send_strip();
    connection_->send_chunk(context_, chunked_total_, bytes);
  }
}

std::span<std::byte> CallStream::reserve_rows(size_t row_bytes, size_t rows) {
  size_t bytes = row_bytes * rows;
  if (bytes > unfilled_.size()) {
    if (row_bytes > unfilled_.size()) send_strip();
    bytes = std::min(bytes, unfilled_.size() / row_bytes * row_bytes);
  }
  return std::exchange(unfilled_, unfilled_.subspan(bytes)).first(bytes);
}

void CallStream::end_pieces() {
  if (chunked_total_ == 0) return;
  send_strip();
  attach();
}

void CallStream::send_strip() {
  connection_->send_chunk(context_, chunked_total_, {strip_.data(), unfilled_.data()});
  unfilled_ = strip_;
}

// A batch has one attachment at most, so this record ends it.
void CallStream::attach() {
  batch_.numbers(wire::attached_payload);
  has_attachment_ = true;
}

void CallStream::note_shared_call(Access access) {
  if (batch_.records().empty()) return;
  group_->note_queued(*this, access);
  drop_sent_records();
  shared_end_ = {batch_.mark(), calls_};
}

// Their payloads go uncached, since the context's thread may be adding to the list of those.
void CallStream::send_shared_calls() {
  if (shared_end_.bytes == sent_.bytes) return;
  connection_->send(
      {context_, sent_.calls, batch_.records_before(shared_end_.bytes), shared_end_.calls - sent_.calls});
  sent_ = shared_end_;
}

void CallStream::drop_sent_records() {
  if (sent_.bytes == 0) [[likely]]
    return;
  const size_t distance = batch_.drop_records_before(sent_.bytes);
  std::erase_if(cached_, [this](const wire::Piece& piece) { return piece.offset < sent_.bytes; });
  for (wire::Piece& piece : cached_) piece.offset -= distance;
  sent_.bytes = shared_end_.bytes = 0;
}

// Any call may draw with a shared object, and so comes after the changes that other contexts have queued.
Batch CallStream::take_batch() {
  group_->make_way(*this, Access::reads);
  group_->note_sent(*this);
  drop_sent_records();
  shared_end_.bytes = 0;
  const uint64_t first_call = std::exchange(sent_.calls, calls_);
  return {context_, first_call, batch_.records(), calls_ - first_call, cached_, shared_};
}

// Other contexts are not kept from the objects for a round trip, though that may take a second message.
void CallStream::end_record_and_wait(ReplyReceiver& receiver, const char* call) {
  ++calls_;
  auto lock = group_->lock();
  const bool has_company = group_.use_count() > 1;
  if (has_company) send_shared_calls();
  const Batch batch = take_batch();
  if (has_company) lock.unlock();
  start_batch(connection_->send_and_wait(batch, receiver, call));
}

void CallStream::flush(std::shared_ptr<LateReceiver> receiver) {
  if (batch_.records().empty() && !receiver) return;
  const auto lock = group_->lock();
  const Batch batch = take_batch();
  start_batch(receiver ? connection_->send_and_follow(batch, std::move(receiver))
                       : batch.records.empty() || connection_->send(batch));
}

bool CallStream::flush_with(Connection& connection, const FrameRequest& request) {
  if (&connection != connection_.get()) return false;
  const auto lock = group_->lock();
  const Batch calls = take_batch();
  start_batch(connection.present(request, calls.records.empty() ? nullptr : &calls));
  return true;
}

void CallStream::start_batch(bool delivered) {
  dropped_calls_ |= !delivered;
  has_attachment_ = false;
  batch_.clear();
  cached_.clear();
  shared_.reset();
}

}  // namespace telegl::shim
