// The numbers by which GLX's requests, events and errors are known on a display.
#pragma once

#include <X11/Xlib.h>

namespace telegl::shim::glx {

// An X server without GLX has given it none, so it gets the last of each range, which no server reaches.
struct ExtensionCodes {
  int opcode = 255;
  int first_event = 126;
  int first_error = 242;
};

inline ExtensionCodes extension_codes(Display* display) {
  ExtensionCodes codes;
  const bool known = XQueryExtension(display, "GLX", &codes.opcode, &codes.first_event, &codes.first_error);
  return known ? codes : ExtensionCodes{};
}

}  // namespace telegl::shim::glx
