// One context's calls on their way to the server: gathered into batches, large payloads ahead in chunks.
#pragma once

#include <utility>
#include <vector>

#include "client-shim/connection/connection.h"
#include "proto/batch_writer.h"
#include "render-core/state/client_image.h"

namespace telegl::shim {

class CallStream {
 public:
  CallStream(std::shared_ptr<Connection> connection, wire::ContextId context)
      : connection_(std::move(connection)), context_(context) {}

  // A record is its opcode and arguments, appended in order, and then end_record().
  void numbers(auto... values) { batch_.numbers(values...); }
  void payload(wire::Bytes bytes);
  void image(const void* memory, const state::ImageLayout& layout, const state::PixelStore& store);

  // A payload that is put together from pieces, which add up to `total`.
  void begin_pieces(size_t total);
  void add_piece(wire::Bytes bytes);
  // Room for one or more of `rows` rows, for the caller to fill. A row fits in a chunk.
  std::span<std::byte> room_for_rows(size_t row_bytes, size_t rows);
  void end_pieces();

  void end_record() {
    ++calls_;
    if (batch_.full() || has_attachment_) [[unlikely]]
      flush();
  }

  // Ends the record and sends it, and returns once `receiver` has had the replies.
  void end_record_and_wait(ReplyReceiver& receiver, const char* call);
  void flush();
  // Sends the calls so far in one message with the request. False if they are for another connection.
  bool flush_with(Connection& connection, const FrameRequest& request);

  // Whether calls have been dropped, because the server is lost, since this was last asked.
  bool take_loss() { return std::exchange(dropped_calls_, false); }

 private:
  void send_strip();
  void attach();
  std::span<std::byte> inline_payload(size_t size);
  Batch batch() { return {context_, calls_sent_, batch_.records(), calls_ - calls_sent_, cached_, shared_}; }
  void start_batch(bool delivered);

  wire::BatchWriter batch_;
  uint64_t calls_ = 0;
  bool has_attachment_ = false;
  bool dropped_calls_ = false;
  uint64_t calls_sent_ = 0;
  size_t chunked_total_ = 0;   // Of the pieces, if they travel in chunks.
  std::span<std::byte> room_;  // For the next pieces: in the batch, the shared block or the strip.
  std::vector<std::byte> strip_;
  std::vector<wire::Piece> cached_;  // The payloads in the batch that the server may have had before.
  std::shared_ptr<SharedBlock> shared_;
  std::shared_ptr<Connection> connection_;
  wire::ContextId context_;
};

}  // namespace telegl::shim
