// libGLX_telegl.so.0. libglvnd loads it only when it is named, so it never declines for want of a server:
// the program would go on to Mesa in silence.
#include <glvnd/libglxabi.h>

#include "client-shim/driver/loader/load_shim.h"

extern "C" [[gnu::visibility("default")]] Bool __glx_Main(uint32_t version, const __GLXapiExports* exports,
                                                          __GLXvendorInfo* vendor, __GLXapiImports* imports) {
  const auto shim_main = reinterpret_cast<__PFNGLXMAINPROC>(telegl::shim::load_from_shim("telegl_glx_main"));
  return shim_main ? shim_main(version, exports, vendor, imports) : False;
}
