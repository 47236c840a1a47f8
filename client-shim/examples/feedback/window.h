// An X11 window with an OpenGL context, through GLX.
#pragma once

#include <memory>

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

// Current on the calling thread for as long as it lives. It has a depth buffer, and keeps its size.
class GlWindow {
 public:
  // Null if there is no display. Throws std::runtime_error if it has no such window to offer.
  static std::unique_ptr<GlWindow> open(Size size, const char* title);
  virtual ~GlWindow() = default;

  // Shows the back buffer. False once the user has pressed a key or closed the window.
  virtual bool swap() = 0;
};

}  // namespace telegl::examples
