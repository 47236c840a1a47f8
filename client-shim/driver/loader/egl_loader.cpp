// libEGL_telegl.so.0. libglvnd loads every installed vendor into every EGL program, so this one is tiny,
// and brings in the shim only when a server is named.
#include <glvnd/libeglabi.h>

#include <cstdlib>

#include "client-shim/driver/loader/load_shim.h"

extern "C" [[gnu::visibility("default")]] EGLBoolean __egl_Main(uint32_t version,
                                                                const __EGLapiExports* exports,
                                                                __EGLvendorInfo* vendor,
                                                                __EGLapiImports* imports) {
  const char* server = std::getenv("TELEGL_SERVER");
  if (!server || !*server) return EGL_FALSE;
  const auto shim_main = reinterpret_cast<__PFNEGLMAINPROC>(telegl::shim::load_from_shim("telegl_egl_main"));
  return shim_main ? shim_main(version, exports, vendor, imports) : EGL_FALSE;
}
