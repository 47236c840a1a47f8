// One context's calls on their way to the server: gathered into batches, large payloads ahead in chunks.
#pragma once

#include <utility>
#include <vector>

#include "client-shim/connection/connection.h"
#include "client-shim/gl/share_group.h"
#include "proto/batch_writer.h"
#include "render-core/state/images/client_image.h"

namespace telegl::shim {

// The context's own thread uses it, without a lock unless a call touches shared objects.
class CallStream {
 public:
  CallStream(std::shared_ptr<Connection> connection, wire::ContextId context,
             std::shared_ptr<ShareGroup> group)
      : connection_(std::move(connection)), context_(context), group_(std::move(group)) {}
  ~CallStream();
  CallStream(const CallStream&) = delete;
  CallStream& operator=(const CallStream&) = delete;

  const std::shared_ptr<ShareGroup>& group() const { return group_; }

  // A record is its opcode and arguments, appended in order, and then end_record().
  void numbers(auto... values) { batch_.numbers(values...); }
  void payload(wire::Bytes bytes);
  void image(const void* memory, const state::ImageLayout& layout, const state::PixelStore& store);

  // A payload that is put together from pieces, which add up to `total`.
  void begin_pieces(size_t total);
  void add_piece(wire::Bytes bytes);
  // Memory for one or more of `rows` rows, for the caller to fill. A row fits in a chunk.
  std::span<std::byte> reserve_rows(size_t row_bytes, size_t rows);
  void end_pieces();

  void end_record() {
    ++calls_;
    if (batch_.full() || has_attachment_) [[unlikely]]
      flush();
  }

  // The same for a call on shared objects, with the group's lock held since it was run.
  void end_record(Access access) {
    ++calls_;
    note_shared_call(access);
    if (batch_.full() || has_attachment_) [[unlikely]]
      flush();
  }
  // Says so of the record that has last been ended.
  void note_shared_call(Access access);
  // A whole record, which stays in this batch even if that is full. They may add up to 256 KiB.
  void add_short_record(auto... values) {
    batch_.numbers(values...);
    ++calls_;
  }
  // Ends the record and sends it, and returns once `receiver` has had the replies.
  void end_record_and_wait(ReplyReceiver& receiver, const char* call);
  // If there is a `receiver`, it hears when the calls so far have been carried out.
  void flush(std::shared_ptr<LateReceiver> receiver = nullptr);
  // Sends the calls up to the last on shared objects. For any thread that holds the group's lock.
  void send_shared_calls();
  // Sends the calls so far in one message with the request. False if they are for another connection.
  bool flush_with(Connection& connection, const FrameRequest& request);

  // Whether calls have been dropped, because the server is lost, since this was last asked.
  bool take_loss() { return std::exchange(dropped_calls_, false); }

 private:
  void send_strip();
  void attach();
  std::span<std::byte> inline_payload(size_t size);
  // With the group's lock held: what is yet to be sent, which the caller sends before it lets go.
  Batch take_batch();
  void drop_sent_records();
  void start_batch(bool delivered);

  wire::BatchWriter batch_;
  uint64_t calls_ = 0;
  bool has_attachment_ = false;
  bool dropped_calls_ = false;
  size_t chunked_total_ = 0;       // Of the pieces, if they travel in chunks.
  std::span<std::byte> unfilled_;  // For the next pieces: in the batch, the shared block or the strip.
  std::vector<std::byte> strip_;
  std::vector<wire::Piece> cached_;  // The payloads in the batch that the server may have had before.
  std::shared_ptr<SharedBlock> shared_;
  std::shared_ptr<Connection> connection_;
  wire::ContextId context_;

  // The group's lock covers these. Only the context's thread sets the end of the shared calls.
  std::shared_ptr<ShareGroup> group_;
  struct Position {
    size_t bytes = 0;  // Of the batch.
    uint64_t calls = 0;
  };
  Position shared_end_;
  Position sent_;
};

}  // namespace telegl::shim
