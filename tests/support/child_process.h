// A real process for a test to start, watch and end.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <csignal>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace telegl::test {

// Long enough for a sanitized build on a busy machine. Only a failing test waits this long.
inline constexpr std::chrono::seconds patience{60};

// Whether `condition` came true in time.
bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds timeout = patience);

// The path of something that the build made, such as "bin/telegl-server".
std::string built(const std::string& path);

// Changes to the test's own environment, from which TELEGL_* is left out. Nothing unsets a variable.
using Environment = std::map<std::string, std::optional<std::string>>;

// Killed, if it still runs, when this object or the thread that made it goes. Its input is empty.
class ChildProcess {
 public:
  // `inherited` is a descriptor that stays open in the child, under the same number.
  explicit ChildProcess(const std::vector<std::string>& command, const Environment& environment = {},
                        int inherited = -1);
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  pid_t id() const { return id_; }
  bool running();
  void kill(int signal = SIGKILL);
  // The exit status, or 128 plus the signal that ended it. Throws if it is still running after `timeout`.
  int wait(std::chrono::milliseconds timeout = patience);

  // What it has written so far to standard output, and to standard error.
  std::string output() const;
  std::string errors() const;
  // Whether `text` appeared in either before the process ended or patience ran out.
  bool wait_for_text(const std::string& text);

  // A number from /proc/PID/status, such as "Threads", or "VmRSS" in KiB.
  long status_field(const std::string& name) const;

 private:
  int output_;
  int errors_;
  pid_t id_ = -1;
  std::optional<int> status_;
};

struct Outcome {
  int status = 0;
  std::string output;
  std::string errors;
};

// Runs a command to its end.
Outcome run(const std::vector<std::string>& command, const Environment& environment = {});

}  // namespace telegl::test
