// Runs another program so that its caller sees no difference from having started it directly.
#pragma once

#include <string>
#include <vector>

namespace telegl::command {

using Arguments = std::vector<std::string>;

// Replaces this process with the program, found as a shell would. If it cannot, says why and exits with
// 126 or 127.
[[noreturn]] void become(const Arguments& program);

struct Ending {
  int wait_status = 0;              // As waitpid gives it.
  bool leaves_descendants = false;  // Which still run.
};

// Runs the program, passes signals on to it, and returns when it has ended. Those signals stay blocked, so
// that a late one cannot cut the caller's clean-up short. A copy of the descriptor `held` stays open, in no
// process of the program's, until the last of its descendants has ended too.
Ending supervise(const Arguments& program, int held);

// For a process that may outlive the command: closes all descriptors from `first` on, but for `kept`.
void close_descriptors(int first, const std::vector<int>& kept);

// Ends this process in the way that `wait_status` describes: the same exit status, or the same signal.
[[noreturn]] void end_like(int wait_status);

}  // namespace telegl::command
