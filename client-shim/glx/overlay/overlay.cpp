// The libGL.so.1 and libGLX.so.0 that `telegl run` puts in front of libglvnd's. libglvnd asks the X server,
// not the vendor, whether there is GLX, and a thin client's says no. Every other symbol is found in the real
// library, on which this one depends. LD_PRELOAD would miss the toolkits that use dlopen and dlsym.
#include <dlfcn.h>

#include <cstring>

#include "client-shim/glx/extension_codes.h"

#pragma GCC visibility push(default)
extern "C" {

using Function = void (*)();

Bool glXQueryExtension(Display* display, int* first_error, int* first_event) {
  if (!display) return False;
  const auto codes = telegl::shim::glx::extension_codes(display);
  if (first_error) *first_error = codes.first_error;
  if (first_event) *first_event = codes.first_event;
  return True;
}

Bool glXQueryVersion(Display* display, int* major, int* minor) {
  if (!display) return False;  // What glXGetCurrentDisplay gives under EGL.
  if (major) *major = 1;
  if (minor) *minor = 4;
  return True;
}

Function glXGetProcAddressARB(const char* name);

Function glXGetProcAddress(const char* name) {
  const auto is = [name](const char* ours) { return std::strcmp(name, ours) == 0; };
  if (is("glXQueryExtension")) return reinterpret_cast<Function>(&glXQueryExtension);
  if (is("glXQueryVersion")) return reinterpret_cast<Function>(&glXQueryVersion);
  if (is("glXGetProcAddress")) return reinterpret_cast<Function>(&glXGetProcAddress);
  if (is("glXGetProcAddressARB")) return reinterpret_cast<Function>(&glXGetProcAddressARB);
  static void* const real_library = dlopen(TELEGL_REAL_LIBRARY, RTLD_LAZY);
  static const auto real =
      reinterpret_cast<decltype(&glXGetProcAddress)>(dlsym(real_library, "glXGetProcAddress"));
  return real(name);
}

Function glXGetProcAddressARB(const char* name) { return glXGetProcAddress(name); }

}  // extern "C"
#pragma GCC visibility pop
