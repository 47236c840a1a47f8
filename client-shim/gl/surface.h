// A framebuffer on the server, and the way of its frames to the screen. Any thread may use one.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "client-shim/gl/output.h"

namespace telegl::state {
struct Framebuffer;
}

namespace telegl::shim {

// Destroyed with its last owner. A current context is one of them.
// What shows a frame first sends the calling thread's pending calls.
class Surface {
 public:
  // Each gives null if the server has no memory or is lost. With `or_largest` the longer side is halved until
  // it fits.
  static std::shared_ptr<Surface> create(const std::shared_ptr<Connection>& connection,
                                         const wire::Config& config, Size size, bool or_largest);
  // One that has the size of `output`, and follows it.
  static std::shared_ptr<Surface> create(const std::shared_ptr<Connection>& connection,
                                         const wire::Config& config, std::shared_ptr<Output> output);

  Surface(std::shared_ptr<Connection> connection, wire::SurfaceId id, const wire::Config& config, Size size);
  ~Surface();
  Surface(const Surface&) = delete;
  Surface& operator=(const Surface&) = delete;

  wire::SurfaceId id() const { return id_; }
  const wire::Config& config() const { return config_; }
  const std::shared_ptr<Connection>& connection() const { return connection_; }
  // One for all the contexts that are bound to the surface, so that each sees it change size.
  const std::shared_ptr<state::Framebuffer>& framebuffer() const { return framebuffer_; }

  // Takes the size that its output has now, and returns it.
  Size measure();
  // Measures, if a viewport that reaches beyond the surface hints that its window has grown.
  void notice_viewport(const Rect& viewport);

  struct Swap {
    int interval = 0;       // The fewest refreshes of the screen from one frame to the next.
    bool preserve = false;  // Leaves both buffers as they are.
  };
  // Ends a frame, and shows it.
  void swap_buffers(Swap swap);

  // Says that the front buffer may have been drawn to, and so is to be shown by the next show_front.
  void touch_front() { front_touched_ = true; }
  void show_front();
  void wait_until_shown();

  // Shows the buffer that GL draws to by default somewhere else, and waits until it is there. False if
  // the server cannot make frames for `target`.
  bool copy_to(Output& target);

 private:
  // These need the mutex held.
  void follow(Size wanted);
  void show(wire::FrameSource source);

  const std::shared_ptr<Connection> connection_;
  const wire::SurfaceId id_;
  const wire::Config config_;
  const std::shared_ptr<state::Framebuffer> framebuffer_;
  std::shared_ptr<Output> output_;  // Null for a pbuffer.
  std::atomic<bool> front_touched_ = false;

  std::mutex mutex_;  // Keeps the size in step with the stream, and guards the output.
  Size refused_size_;
};

}  // namespace telegl::shim
