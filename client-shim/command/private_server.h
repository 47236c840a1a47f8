// A telegl-server for one program, on a Unix socket in a folder that only this user can enter.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>

namespace telegl::command {

// The server holds one end of a socket pair, the lifeline, and exits when the last copy of the other closes.
// Its parent is a small keeper process that then removes the folder. So nothing is left even if this process
// is killed outright. Both are in a session of their own, beyond the reach of the terminal's Ctrl-C.
class PrivateServer {
 public:
  // Returns once the server listens. Throws Failure if it does not.
  PrivateServer();
  // Returns once the server and its folder are gone.
  ~PrivateServer() { stop(); }
  PrivateServer(const PrivateServer&) = delete;
  PrivateServer& operator=(const PrivateServer&) = delete;

  std::string address() const;
  int lifeline() const { return lifeline_; }
  // Leaves the server to whoever has a copy of the lifeline.
  void release();

 private:
  void start(const std::filesystem::path& executable);
  [[noreturn]] void keep(const std::filesystem::path& executable, int server_end, pid_t command) const;
  void stop();

  std::filesystem::path folder_;
  int lifeline_ = -1;
  pid_t keeper_ = -1;
};

}  // namespace telegl::command
