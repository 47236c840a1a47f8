// Preloaded in front of apitrace, ends a program after FRAME_LIMIT swaps, so that the length of a recording
// does not depend on the machine's speed.

#include <dlfcn.h>

#include <cstdlib>

namespace {

template <typename Function>
Function* next_definition(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

void count_frame() {
  static long frames = 0;
  const char* limit = std::getenv("FRAME_LIMIT");
  if (limit && ++frames >= std::strtol(limit, nullptr, 10)) std::exit(0);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): GLX and EGL name them.
extern "C" [[gnu::visibility("default")]] void glXSwapBuffers(void* display, unsigned long drawable) {
  next_definition<decltype(glXSwapBuffers)>("glXSwapBuffers")(display, drawable);
  count_frame();
}

extern "C" [[gnu::visibility("default")]] unsigned eglSwapBuffers(void* display, void* surface) {
  const unsigned swapped = next_definition<decltype(eglSwapBuffers)>("eglSwapBuffers")(display, surface);
  count_frame();
  return swapped;
}
// NOLINTEND(readability-identifier-naming)
