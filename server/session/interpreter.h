// Checks a client's messages and carries them out on its engine. One thread uses it at a time.
#pragma once

#include <unordered_map>

#include "proto/batch_reader.h"
#include "server/session/attachment.h"
#include "server/session/outbox.h"
#include "server/session/time_slice.h"

namespace telegl {
class ThreadPool;
}

namespace telegl::server {

// What an operator is told of a client's work.
struct Activity {
  uint32_t contexts = 0;
  uint32_t surfaces = 0;
  uint64_t calls = 0;
};

// Its functions throw wire::ProtocolError and std::bad_alloc, after which it is fit only to be destroyed.
class Interpreter {
 public:
  explicit Interpreter(ThreadPool& threads) : threads_(threads) {}

  // Carries out the next message, all but the calls of a batch. It must not be busy.
  void begin(v1::ClientMessage message);
  // Whether a batch has calls left.
  bool busy() const { return batch_ != nullptr; }
  // Runs them until none is left, the slice is over or the outbox is backed up.
  void run_calls(const TimeSlice& slice);

  Outbox& outbox() { return outbox_; }
  const Activity& activity() const { return activity_; }

 private:
  struct RunningBatch {
    v1::ClientMessage message;
    std::string decompressed;
    std::optional<Attachment> attachment;
    std::optional<wire::BatchReader> reader;
    uint64_t next_call = 0;
  };

  void carry_out(const v1::ClientMessage& message);
  void greet(const v1::Hello& hello);
  void allocate(const v1::ClientMessage& message);
  void add_chunk(const v1::Chunk& chunk, const wire::Blob& data);
  void begin_batch(v1::ClientMessage message);
  std::optional<Attachment> take_attachment(wire::ContextId context);
  wire::Blob data_of(const v1::ClientMessage& message) const;

  ThreadPool& threads_;
  Outbox outbox_;
  std::unique_ptr<wire::Engine> engine_;  // Null until the hello.
  bool zstd_ = false;
  uint64_t messages_ = 0;
  std::unordered_map<wire::ContextId, Attachment> attachments_;
  size_t attached_bytes_ = 0;  // The sum of their totals.
  std::unique_ptr<RunningBatch> batch_;
  Activity activity_;
};

}  // namespace telegl::server
