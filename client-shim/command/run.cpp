#include "client-shim/command/run.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "client-shim/command/installation.h"
#include "client-shim/command/private_server.h"

namespace telegl::command {
namespace {

void set_variable(const char* name, const std::string& value) { setenv(name, value.c_str(), 1); }

void select_driver() {
  installed("lib/libtelegl-shim.so.0");
  installed("lib/libGLX_telegl.so.0");
  const std::string libraries = installed("lib/libEGL_telegl.so.0").parent_path();
  if (libraries.find_first_of(":;") != std::string::npos)
    throw Failure("cannot run from " + libraries + ": a search path cannot hold ':' or ';'");

  // libglvnd opens a vendor by its bare name. An empty entry would mean the current folder.
  const char* inherited = std::getenv("LD_LIBRARY_PATH");
  // The system's folder is searched anyway, and must not hide a program's own libraries.
  const std::string overlays = installed("lib/telegl/libGLX.so.0").parent_path();
  const std::string ours = libraries == "/usr/lib" ? overlays : libraries + ":" + overlays;
  set_variable("LD_LIBRARY_PATH", inherited && *inherited ? ours + ":" + inherited : ours);
  set_variable("__EGL_VENDOR_LIBRARY_FILENAMES", installed("share/glvnd/egl_vendor.d/10_telegl.json"));
  // libGLX has no such exclusive list: when the named vendor does not load it goes on to Mesa in silence.
  // So Mesa is told to look for its drivers where there are none.
  set_variable("__GLX_VENDOR_LIBRARY_NAME", "telegl");
  set_variable("LIBGL_DRIVERS_PATH", libraries);
}

// The full path still holds after the program changes folder.
void record_frames_in(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw Failure::from_errno("cannot make the folder " + folder + " for frames", error.value());
  if (access(folder.c_str(), W_OK | X_OK) != 0)
    throw Failure::from_errno("cannot write frames in " + folder, errno);
  set_variable("TELEGL_FRAMES", std::filesystem::absolute(folder));
}

int run_on_private_server(const Arguments& program) {
  if (!std::filesystem::exists(installed("bin") / "telegl-server"))
    throw Failure("no server is named, and telegl-server is missing: give --server ADDRESS, or install it");
  const PrivateServer server;
  set_variable("TELEGL_SERVER", server.address());
  return supervise(program);
}

}  // namespace

void run(const std::string& server, const std::string& frames, const Arguments& program) {
  select_driver();
  if (!frames.empty()) record_frames_in(frames);
  if (server.empty()) end_like(run_on_private_server(program));
  // With nothing to clean up afterwards, there is no reason to stand between the program and its caller.
  set_variable("TELEGL_SERVER", server);
  become(program);
}

}  // namespace telegl::command
