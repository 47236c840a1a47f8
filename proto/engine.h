// What the server decodes into: anything that can carry out GL calls for one client.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "proto/frames.h"

namespace telegl::wire {

class Calls;  // One virtual function for each row of the call table; generated.

// Pixels that an engine has read, in tight rows. They stay as they are while the readback lives.
struct Readback {
  Region region;
  size_t row_bytes = 0;
  std::shared_ptr<const std::byte[]> rows;
  size_t pixel_bytes = 1;       // A hint for compression.
  uint64_t series = 0;          // Readbacks of one series and size are likely to resemble each other.
  std::vector<Region> changes;  // Of a frame in the reply buffer: where it differs from the last.
};

// Where an engine sends what comes of the call that it is carrying out.
class Replies {
 public:
  virtual ~Replies() = default;
  // `foreseeable` says that the client has raised it too.
  virtual void error(std::string_view call, uint32_t code, std::string_view reason, bool foreseeable) = 0;
  virtual void answer(std::span<const double> values) = 0;
  // Memory for a readback's rows that the client sees, and may change at any time. Null if it has offered
  // none.
  virtual std::shared_ptr<std::byte[]> reply_buffer(size_t bytes) = 0;
  virtual void readback(Readback pixels) = 0;
};

// Used by one thread at a time. What it is given is well formed: profiles and formats are known, surfaces
// have legal sizes, and each payload has the size that its call implies. It throws ProtocolError for what
// only it can tell is wrong, such as an id that is unknown or taken. Destroying the engine frees all that it
// holds.
class Engine {
 public:
  virtual ~Engine() = default;

  // These three throw std::bad_alloc, and then have changed nothing.
  virtual void create_context(ContextId id, const ContextDescription& description) = 0;
  virtual void create_surface(SurfaceId id, const SurfaceDescription& description) = 0;
  virtual void resize_surface(SurfaceId id, int32_t width, int32_t height) = 0;

  virtual void destroy_context(ContextId id) = 0;
  // A surface lives on while a context is bound to it.
  virtual void destroy_surface(SurfaceId id) = 0;
  virtual void bind_surfaces(ContextId context, SurfaceId draw, SurfaceId read) = 0;
  virtual void swap_buffers(SurfaceId id) = 0;
  // Replies with the frame as a readback.
  virtual void present(const Presentation& presentation) = 0;
  virtual void copy_context(ContextId source, ContextId destination, uint32_t mask) = 0;
  virtual void bind_texture(ContextId context, SurfaceId surface, TextureFormat format) = 0;
  virtual void create_image(ImageId id, ContextId context, const ImageSource& source) = 0;
  virtual void bind_image(ImageId id, ContextId context, uint32_t target) = 0;
  virtual void destroy_image(ImageId id) = 0;

  // For the operator: the surface that was last shown or drawn to, in RGB from the top row down, and at most
  // `longest_side` pixels each way. Empty if there is none. It changes nothing that the client can see.
  virtual Readback picture(int32_t longest_side) = 0;

  // Swaps and presentations. For a client that makes neither, the times that it has drawn and then flushed,
  // finished or read back.
  virtual uint64_t frames() const = 0;
  // From now on calls change state and raise their errors, but need not draw or read back.
  virtual void stop_drawing() = 0;

  // Directs the calls that follow to `context`.
  virtual Calls& calls_for(ContextId context) = 0;
};

// Makes the engine of one client. `replies` outlives it.
using EngineFactory = std::function<std::unique_ptr<Engine>(Replies& replies)>;

}  // namespace telegl::wire
