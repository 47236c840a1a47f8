#include "client-shim/command/run.h"

#include <cstdlib>

#include "client-shim/command/installation.h"
#include "client-shim/command/private_server.h"

namespace telegl::command {
namespace {

void set_variable(const char* name, const std::string& value) { setenv(name, value.c_str(), 1); }

void select_driver() {
  installed("lib/libtelegl-shim.so.0");
  const std::string libraries = installed("lib/libEGL_telegl.so.0").parent_path();
  if (libraries.find_first_of(":;") != std::string::npos)
    throw Failure("cannot run from " + libraries + ": a search path cannot hold ':' or ';'");

  // libglvnd opens a vendor by its bare name. An empty entry would mean the current folder.
  const char* inherited = std::getenv("LD_LIBRARY_PATH");
  set_variable("LD_LIBRARY_PATH", inherited && *inherited ? libraries + ":" + inherited : libraries);
  set_variable("__EGL_VENDOR_LIBRARY_FILENAMES", installed("share/glvnd/egl_vendor.d/10_telegl.json"));
  // libGLX has no such exclusive list: when the named vendor does not load it goes on to Mesa in silence.
  // So Mesa is told to look for its drivers where there are none.
  set_variable("__GLX_VENDOR_LIBRARY_NAME", "telegl");
  set_variable("LIBGL_DRIVERS_PATH", libraries);
}

int run_on_private_server(const Arguments& program) {
  const PrivateServer server;
  set_variable("TELEGL_SERVER", server.address());
  return supervise(program);
}

}  // namespace

void run(const std::string& server, const Arguments& program) {
  select_driver();
  if (server.empty()) end_like(run_on_private_server(program));
  // With nothing to clean up afterwards, there is no reason to stand between the program and its caller.
  set_variable("TELEGL_SERVER", server);
  become(program);
}

}  // namespace telegl::command
