#include "client-shim/command/run.h"

#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <sstream>

#include "client-shim/command/installation.h"
#include "client-shim/command/private_server.h"

namespace telegl::command {
namespace {

void set_variable(const char* name, const std::string& value) { setenv(name, value.c_str(), 1); }

void prepend_to_variable(const char* name, const std::string& value) {
  // An empty entry in a search path would mean the current folder.
  const char* inherited = std::getenv(name);
  set_variable(name, inherited && *inherited ? value + ":" + inherited : value);
}

// libglvnd opens a GLX vendor by its bare name, and a launcher may replace the search path. A library that is
// loaded already needs none. This one is tiny, and does nothing until libglvnd calls it.
void preload_glx_vendor(const std::string& file) {
  if (file.find(' ') != file.npos) return;  // The list cannot hold it.
  prepend_to_variable("LD_PRELOAD", file);
  // AddressSanitizer would otherwise stop a program in which another library comes before its own.
  prepend_to_variable("ASAN_OPTIONS", "verify_asan_link_order=0");
}

void select_driver() {
  installed("lib/libtelegl-shim.so.0");
  const std::string glx_vendor = installed("lib/libGLX_telegl.so.0");
  const std::string libraries = installed("lib/libEGL_telegl.so.0").parent_path();
  if (libraries.find_first_of(":;") != std::string::npos)
    throw Failure("cannot run from " + libraries + ": a search path cannot hold ':' or ';'");

  // The system's folder is searched anyway, and must not hide a program's own libraries.
  const std::string overlays = installed("lib/telegl/libGLX.so.0").parent_path();
  prepend_to_variable("LD_LIBRARY_PATH", libraries == "/usr/lib" ? overlays : libraries + ":" + overlays);
  if (libraries != "/usr/lib") preload_glx_vendor(glx_vendor);
  set_variable("__EGL_VENDOR_LIBRARY_FILENAMES", installed("share/glvnd/egl_vendor.d/10_telegl.json"));
  // libGLX has no such exclusive list: when the named vendor does not load it goes on to Mesa in silence.
  // So Mesa is told to look for its drivers where there are none.
  set_variable("__GLX_VENDOR_LIBRARY_NAME", "telegl");
  set_variable("LIBGL_DRIVERS_PATH", libraries);
}

// A launcher may change folder before the program reads these.
void make_paths_full() {
  for (const char* name : {"TELEGL_CA_FILE", "TELEGL_CERT_FILE", "TELEGL_KEY_FILE", "TELEGL_FRAMES"}) {
    const char* path = std::getenv(name);
    // One that leads nowhere from here may be meant for where the launcher goes.
    if (std::error_code ignored; path && std::filesystem::exists(path, ignored))
      set_variable(name, std::filesystem::absolute(path));
  }
}

std::string with_full_socket_paths(const std::string& servers) {
  constexpr std::string_view scheme = "unix:";
  std::string result;
  std::istringstream list(servers);
  for (std::string address; std::getline(list, address, ','); result += address + (list.eof() ? "" : ",")) {
    const size_t start = address.find_first_not_of(' ');
    if (start == address.npos || address.compare(start, scheme.size(), scheme) != 0) continue;
    std::error_code error;
    const std::string path = std::filesystem::absolute(address.substr(start + scheme.size()), error);
    if (!error && path.size() < sizeof(sockaddr_un::sun_path) && path.find(',') == path.npos)
      address = std::string(scheme) + path;
  }
  return result;
}

void record_frames_in(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw Failure::from_errno("cannot make the folder " + folder + " for frames", error.value());
  if (access(folder.c_str(), W_OK | X_OK) != 0)
    throw Failure::from_errno("cannot write frames in " + folder, errno);
  set_variable("TELEGL_FRAMES", folder);
}

int run_on_private_server(const Arguments& program) {
  if (!std::filesystem::exists(installed("bin") / "telegl-server"))
    throw Failure("no server is named, and telegl-server is missing: give --server ADDRESS, or install it");
  PrivateServer server;
  set_variable("TELEGL_SERVER", server.address());
  const Ending ending = supervise(program, server.lifeline());
  if (ending.leaves_descendants) server.release();
  return ending.wait_status;
}

}  // namespace

void run(const std::string& server, const std::string& frames, const Arguments& program) {
  select_driver();
  if (!frames.empty()) record_frames_in(frames);
  make_paths_full();
  if (server.empty()) end_like(run_on_private_server(program));
  // With nothing to clean up afterwards, there is no reason to stand between the program and its caller.
  set_variable("TELEGL_SERVER", with_full_socket_paths(server));
  become(program);
}

}  // namespace telegl::command
