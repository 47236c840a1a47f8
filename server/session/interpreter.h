// Checks a client's messages and carries them out on its engine. One thread uses it at a time.
#pragma once

#include <unordered_map>

#include "proto/piece_cache.h"
#include "server/decoder/batch_reader.h"
#include "server/limits/budget.h"
#include "server/session/attachment.h"
#include "server/session/outbox.h"
#include "server/session/time_slice.h"

namespace telegl::server {

// What an operator is told of a client's work.
struct Activity {
  uint32_t contexts = 0;
  uint32_t surfaces = 0;
  uint64_t calls = 0;
  uint64_t frames = 0;
};

// Its functions throw wire::ProtocolError, std::bad_alloc and Abandoned, after which it is fit only to be
// destroyed. What GL calls and new objects allocate may be refused at the owner's limit. The rest may
// overdraw.
class Interpreter {
 public:
  Interpreter(const wire::EngineFactory& make_engine, std::shared_ptr<Outbox> outbox,
              const v1::Welcome& terms, const WorkOwner& owner, std::shared_ptr<Budget> contexts);
  ~Interpreter() { contexts_->give_back(activity_.contexts); }

  // Messages may name ranges of it from now on.
  void share(std::shared_ptr<wire::SharedMemory> memory) { memory_ = std::move(memory); }

  // Carries out the next message, all but the calls of a batch. It must not be busy.
  void begin(v1::ClientMessage message);
  // Whether a batch has calls left.
  bool busy() const { return batch_ != nullptr; }
  // Runs them until none is left, the slice is over or the outbox is backed up.
  void run_calls(const TimeSlice& slice);

  // As the engine makes it. Empty if there is no memory for it.
  wire::Readback picture(int32_t longest_side);

  // For a client that has left, whose calls matter only for their errors.
  void stop_drawing() { engine_->stop_drawing(); }

  Activity activity() const;

 private:
  struct RunningBatch {
    v1::ClientMessage message;
    std::string decompressed;
    std::optional<Attachment> attachment;
    std::optional<wire::BatchReader> reader;
    uint64_t next_call = 0;
  };

  void carry_out(const v1::ClientMessage& message);

  void allocate(const v1::ClientMessage& message);
  void create_context(const v1::CreateContext& request);
  bool run_until(const TimeSlice& slice, wire::Calls& calls);
  void report_lost_attachment();
  void add_chunk(const v1::Chunk& chunk, const wire::Blob& data);
  void begin_batch(v1::ClientMessage message);
  std::optional<Attachment> take_attachment(wire::ContextId context);
  void restore_pieces(v1::ClientMessage& message);
  wire::Blob data_of(const v1::ClientMessage& message) const;
  // Nothing if the client cannot pay for the pages.
  std::optional<std::span<std::byte>> shared_bytes(const v1::SharedRange& range, bool may_overdraw);

  const WorkOwner owner_;
  std::shared_ptr<Budget> contexts_;

  std::shared_ptr<Outbox> outbox_;
  std::unique_ptr<wire::Engine> engine_;
  bool zstd_;
  std::optional<wire::PieceCache> cache_;
  std::shared_ptr<wire::SharedMemory> memory_;
  Charge memory_charge_;  // For as far into it as messages have reached.
  std::unordered_map<wire::ContextId, Attachment> attachments_;
  size_t attached_bytes_ = 0;  // The sum of their totals.
  std::unique_ptr<RunningBatch> batch_;
  Activity activity_;  // But for the frames, which the engine counts.
};

}  // namespace telegl::server
