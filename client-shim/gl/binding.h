// What EGL and GLX need of GL: contexts, surfaces, making them current, and the entry points.
#pragma once

#include <memory>
#include <string_view>

#include "client-shim/connection/connection.h"

namespace telegl::state {
struct Framebuffer;
}

namespace telegl::shim {

// A framebuffer on the server, destroyed with its last owner. A current context is one of them.
class Surface {
 public:
  // Null if the server has no room or is lost.
  static std::shared_ptr<Surface> create(std::shared_ptr<Connection> connection,
                                         const wire::SurfaceDescription& description);
  Surface(std::shared_ptr<Connection> connection, wire::SurfaceId id,
          const wire::SurfaceDescription& description);
  ~Surface();
  Surface(const Surface&) = delete;
  Surface& operator=(const Surface&) = delete;

  wire::SurfaceId id() const { return id_; }
  const wire::SurfaceDescription& description() const { return description_; }
  // One for all the contexts that are bound to the surface, so that each sees it change size.
  const std::shared_ptr<state::Framebuffer>& framebuffer() const { return framebuffer_; }

  // Sends the calling thread's pending calls, then swaps. False if the server is lost.
  bool swap_buffers();

 private:
  std::shared_ptr<Connection> connection_;
  wire::SurfaceId id_;
  wire::SurfaceDescription description_;
  std::shared_ptr<state::Framebuffer> framebuffer_;
};

// A GL context, destroyed with its last owner. The thread that it is current in is one of them.
class Context;

// Null if the server has no room or is lost. `share_with` may be null.
std::shared_ptr<Context> create_context(std::shared_ptr<Connection> connection, const wire::Config& config,
                                        const Context* share_with);

// Flushes the calling thread's context and makes `context` current, or none if that is null. The surfaces
// are both set or both null. The caller sees to it that a context is current in one thread at most.
// False if the server is lost; the context is current all the same.
bool make_current(std::shared_ptr<Context> context, std::shared_ptr<Surface> draw,
                  std::shared_ptr<Surface> read);

// glFinish on the calling thread's context, if it has one. False if the server is lost.
bool finish_current();

// The GL function of that name, or null.
void* find_entry_point(std::string_view name);

}  // namespace telegl::shim
