// GLX_MESA_query_renderer. A screen has one renderer, and asking about it needs no connection.
#include <algorithm>
#include <sstream>

#include "client-shim/driver/offer.h"
#include "client-shim/glx/functions.h"
#include "client-shim/glx/objects.h"

namespace telegl::shim::glx {
namespace {

using Numbers = std::vector<unsigned>;

Numbers numbers_of(state::Version version) {
  return {static_cast<unsigned>(version.first), static_cast<unsigned>(version.second)};
}

Numbers release_numbers() {
  Numbers numbers(3);
  std::istringstream text(TELEGL_VERSION);
  for (unsigned& number : numbers) (text >> number).ignore();
  return numbers;
}

// None for an unknown attribute.
Numbers renderer_numbers(int attribute) {
  switch (attribute) {
    case GLX_RENDERER_VENDOR_ID_MESA:
    case GLX_RENDERER_DEVICE_ID_MESA: return {0xFFFFFFFF};  // It is no PCI device.
    case GLX_RENDERER_VERSION_MESA: return release_numbers();
    case GLX_RENDERER_ACCELERATED_MESA:
    case GLX_RENDERER_VIDEO_MEMORY_MESA:
    case GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA: return {0};
    case GLX_RENDERER_PREFERRED_PROFILE_MESA: return {GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB};
    case GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA:
      return numbers_of(highest_version(state::Api::gl, true));
    case GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA:
      return numbers_of(highest_version(state::Api::gl, false));
    case GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA:
      return numbers_of(highest_version(state::Api::gles1, false));
    case GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA:
      return numbers_of(highest_version(state::Api::gles2, false));
    default: return {};
  }
}

Bool give_renderer_numbers(int attribute, unsigned* values) {
  const Numbers numbers = renderer_numbers(attribute);
  if (values) std::ranges::copy(numbers, values);
  return !numbers.empty();
}

const char* renderer_string(int attribute) {
  return attribute == GLX_RENDERER_VENDOR_ID_MESA || attribute == GLX_RENDERER_DEVICE_ID_MESA ? "telegl"
                                                                                              : nullptr;
}

bool has_renderer(Display* display, int screen, int renderer) {
  return display && screen >= 0 && screen < x11::screen_count(display) && renderer == 0;
}

}  // namespace

Bool query_renderer_integer(Display* display, int screen, int renderer, int attribute, unsigned* values) {
  return has_renderer(display, screen, renderer) && give_renderer_numbers(attribute, values);
}

const char* query_renderer_string(Display* display, int screen, int renderer, int attribute) {
  return has_renderer(display, screen, renderer) ? renderer_string(attribute) : nullptr;
}

Bool query_current_renderer_integer(int attribute, unsigned* values) {
  return current_binding().context && give_renderer_numbers(attribute, values);
}

const char* query_current_renderer_string(int attribute) {
  return current_binding().context ? renderer_string(attribute) : nullptr;
}

}  // namespace telegl::shim::glx
