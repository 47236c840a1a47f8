// What takes Xlib's interface for extensions: raising errors, hearing of XCloseDisplay, and making ids.
#include "client-shim/glx/extension_codes.h"
#include "client-shim/glx/objects.h"

// Last, because it defines macros named min and max.
#include <X11/Xlibint.h>

namespace telegl::shim::glx {

void report(Display* display, int request, const Error& error) {
  if (!display) return;
  const ExtensionCodes codes = extension_codes(display);
  LockDisplay(display);
  xError packet{};
  packet.type = X_Error;
  packet.errorCode = error.is_core ? error.code : codes.first_error + error.code;
  packet.sequenceNumber = display->request;
  packet.resourceID = error.resource;
  packet.minorCode = request;
  packet.majorCode = codes.opcode;
  _XError(display, &packet);
  UnlockDisplay(display);
}

void watch_for_closing(Display* display) {
  const XExtCodes* ours = XAddExtension(display);
  require(ours != nullptr, BadAlloc);
  XESetCloseDisplay(display, ours->extension, [](Display* closing, XExtCodes*) {
    forget_display(closing);
    return 0;
  });
}

XID allocate_id(Display* display) {
  LockDisplay(display);
  const XID id = XAllocID(display);
  UnlockDisplay(display);
  return id;
}

}  // namespace telegl::shim::glx
