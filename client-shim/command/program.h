// Runs another program so that its caller sees no difference from having started it directly.
#pragma once

#include <string>
#include <vector>

namespace telegl::command {

using Arguments = std::vector<std::string>;

// Replaces this process with the program, found as a shell would. If it cannot, says why and exits with
// 126 or 127.
[[noreturn]] void become(const Arguments& program);

// Runs the program as a child, passes signals on to it, and returns its status as waitpid gives it.
// Those signals stay blocked, so that a late one cannot cut the caller's clean-up short.
int supervise(const Arguments& program);

// Ends this process in the way that `wait_status` describes: the same exit status, or the same signal.
[[noreturn]] void end_like(int wait_status);

}  // namespace telegl::command
