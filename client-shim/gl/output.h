// Where the frames of a surface are shown.
#pragma once

#include "client-shim/connection/connection.h"
#include "render-core/maths/rect.h"

namespace telegl::shim {

class Output {
 public:
  virtual ~Output() = default;

  // How its frames are laid out.
  virtual wire::FrameFormat format() const = 0;
  // Its size as last heard of, which costs no round trip.
  virtual Size known_size() = 0;
  // Its size once the program's own requests to the window system have been carried out.
  virtual Size measure() = 0;
  // Whether the window or pixmap has been destroyed.
  virtual bool gone() = 0;
  // The program is closing its connection to the window system, which must not be used again.
  virtual void leave_window_system() = 0;

  // Any thread may call the functions above, and one at a time those below.

  // Waits until few enough frames are on their way, for a link with that round trip.
  virtual void throttle(std::chrono::duration<double> round_trip) = 0;
  // Waits until `refreshes` of the screen have passed since the last call, if the screen has any.
  virtual void pace(int refreshes) = 0;
  // Sends the calling thread's pending calls, and asks for a frame of `size`, which is shown when it arrives.
  virtual void show(Connection& connection, wire::SurfaceId surface, wire::FrameSource source, Size size) = 0;
  // Waits until every frame has been shown.
  virtual void finish() = 0;
};

}  // namespace telegl::shim
