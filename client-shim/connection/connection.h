// The process's one connection to its server. Any thread may use it.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <string>

#include "client-shim/connection/error_mailbox.h"
#include "client-shim/connection/host_process.h"
#include "proto/frames.h"
#include "proto/piece_cache.h"

namespace telegl::shim {

class SharedBlock;

// Takes what the server sends back for a batch that waits, on the connection's own thread.
// Either function throws wire::ProtocolError if that is not what the call asked for.
class ReplyReceiver {
 public:
  virtual ~ReplyReceiver() = default;
  // How many bytes of pixels are due, at most.
  virtual size_t expected_bytes() const { return 0; }
  // Whether two threads may be in readback() at once, with different rows.
  virtual bool takes_rows_in_parallel() const { return false; }
  virtual void answer(std::span<const double> values) = 0;
  virtual void readback(const wire::Region& region, wire::Bytes rows) = 0;
};

// Takes the replies to a batch for which no thread has to wait.
class LateReceiver : public ReplyReceiver {
 public:
  // Comes last, exactly once, and on any thread. If the batch was not `carried_out`, the connection is lost.
  virtual void end(bool carried_out) = 0;
};

// Takes a frame as it arrives, on the connection's own thread, which reads nothing else meanwhile.
class FrameReceiver {
 public:
  virtual ~FrameReceiver() = default;
  // A part that may differ from the frame before, and the start of its first row. It has been checked to fit.
  virtual void changed(const wire::Region& part, const std::byte* rows) = 0;
  // Comes last, and exactly once. A frame is not `whole` if the connection was lost.
  virtual void end(bool whole) = 0;
};

// For a frame of a surface that measures `width` by `height`.
struct FrameRequest {
  wire::Presentation presentation;
  int32_t width = 0;
  int32_t height = 0;
  std::shared_ptr<FrameReceiver> receiver;
  bool wants_whole = true;  // Or else the receiver has had the surface's last frame in this format.
  std::shared_ptr<SharedBlock> reply_buffer;
};

struct Batch {
  wire::ContextId context = 0;
  uint64_t first_call = 0;  // How many calls the context has sent before.
  wire::Bytes records;
  uint64_t calls = 0;
  std::span<wire::Piece> pieces;            // Where its arrays and images lie.
  std::shared_ptr<SharedBlock> attachment;  // In place of chunks.
};

// What the welcome says of the server. docs/protocol.md explains each.
struct ServerTerms {
  uint32_t highest_opcode = 0;
  uint32_t object_allowance = 0;
  uint32_t highest_profile = UINT32_MAX;
  bool color_formats = true;
  bool images = true;
};

// Once the connection is lost it says why in one line, and every function returns at once: false or 0.
// In a forked child the parent's connection is lost, and open() makes another.
class Connection {
 public:
  // The connection to TELEGL_SERVER, made on first use. Null, after one line on why, if there is none.
  static std::shared_ptr<Connection> open();

  virtual ~Connection() = default;
  virtual bool lost() const = 0;
  bool is_inherited() const { return origin_.is_inherited(); }
  virtual ServerTerms terms() const = 0;
  // The least that has been seen.
  virtual std::chrono::duration<double> round_trip() const = 0;
  // Null unless the server is on this machine, and the shared memory has space.
  virtual std::shared_ptr<SharedBlock> shared_block(size_t bytes) = 0;

  // These three wait for the server, and return 0 or false if it has no memory.
  virtual wire::ContextId create_context(const wire::ContextDescription& description,
                                         std::shared_ptr<ErrorMailbox> mailbox) = 0;
  virtual wire::SurfaceId create_surface(const wire::SurfaceDescription& description) = 0;
  virtual bool resize_surface(wire::SurfaceId surface, int32_t width, int32_t height) = 0;

  // The rest wait only while too many bytes are in flight.
  virtual void destroy_context(wire::ContextId context) = 0;
  virtual void destroy_surface(wire::SurfaceId surface) = 0;
  virtual bool bind_surfaces(wire::ContextId context, wire::SurfaceId draw, wire::SurfaceId read) = 0;
  virtual bool swap_buffers(wire::SurfaceId surface) = 0;
  virtual bool copy_context(wire::ContextId source, wire::ContextId destination, uint32_t mask) = 0;
  virtual bool bind_texture(wire::ContextId context, wire::SurfaceId surface, wire::TextureFormat format) = 0;
  virtual bool create_image(wire::ImageId image, wire::ContextId context,
                            const wire::ImageSource& source) = 0;
  virtual bool bind_image(wire::ImageId image, wire::ContextId context, uint32_t target) = 0;
  virtual void destroy_image(wire::ImageId image) = 0;
  // Asks for a frame, once the server has run `calls`, which may be null.
  virtual bool present(const FrameRequest& request, const Batch* calls) = 0;

  // The next part of a payload of `total` bytes, which the context's next batch uses.
  virtual bool send_chunk(wire::ContextId context, uint64_t total, wire::Bytes part) = 0;
  virtual bool send(const Batch& batch) = 0;
  // Returns at once, and `receiver` gets the answers as they come.
  virtual bool send_and_follow(const Batch& batch, std::shared_ptr<LateReceiver> receiver) = 0;
  // Returns when the server has run the batch, and its replies and errors have been delivered.
  virtual bool send_and_wait(const Batch& batch, ReplyReceiver& receiver, const char* call = "a call") = 0;

 private:
  Origin origin_;
};

}  // namespace telegl::shim
