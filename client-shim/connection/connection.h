// The process's one stream to its server. Any thread may use it.
#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "proto/frames.h"

namespace telegl::shim {

// Takes what the server sends back for a batch that waits, on the thread that waits.
// Either function throws wire::ProtocolError if that is not what the call asked for.
class ReplyReceiver {
 public:
  virtual ~ReplyReceiver() = default;
  virtual void answer(std::span<const double> values) = 0;
  virtual void readback(const wire::Region& region, wire::Bytes rows) = 0;
};

// Takes a frame as it arrives, on the connection's own thread, which reads nothing else meanwhile.
class FrameReceiver {
 public:
  virtual ~FrameReceiver() = default;
  // Whole rows of the frame, from row `top` down. They have been checked to fit.
  virtual void rows(int32_t top, int32_t count, wire::Bytes pixels) = 0;
  // Comes last, and exactly once. A frame is not `whole` if the connection was lost.
  virtual void end(bool whole) = 0;
};

// Where the connection leaves GL_OUT_OF_MEMORY from the server, which the shim cannot foresee.
using ErrorMailbox = std::atomic<uint32_t>;

struct Batch {
  wire::ContextId context = 0;
  uint64_t first_call = 0;  // How many calls the context has sent before.
  wire::Bytes records;
};

// Once the connection is lost it says why in one line, and every function returns at once: false or 0.
class Connection {
 public:
  // The connection to TELEGL_SERVER, made on first use. Null, after one line on why, if there is none.
  static std::shared_ptr<Connection> open();

  virtual ~Connection() = default;
  virtual bool lost() const = 0;

  // These three wait for the server, and return 0 or false if it has no room.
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
  // Says that this thread's next call but for batches is `present`, so that they can all leave in one write.
  virtual void expect_present() = 0;
  // Asks for a frame of a surface that measures `width` by `height`.
  virtual void present(const wire::Presentation& presentation, int32_t width, int32_t height,
                       std::shared_ptr<FrameReceiver> receiver) = 0;

  // The next part of a payload of `total` bytes, which the context's next batch uses.
  virtual bool send_chunk(wire::ContextId context, uint64_t total, wire::Bytes part) = 0;
  virtual bool send(const Batch& batch) = 0;
  // Returns when the server has run the batch, and its replies and errors have been delivered.
  virtual bool send_and_wait(const Batch& batch, ReplyReceiver& receiver) = 0;
};

}  // namespace telegl::shim
