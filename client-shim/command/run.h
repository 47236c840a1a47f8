// `telegl run`: a program with telegl as its only OpenGL driver.
#pragma once

#include <string>

#include "client-shim/command/program.h"

namespace telegl::command {

// Ends as the program does. An empty `server` means a private one. `frames` is a folder, or empty.
[[noreturn]] void run(const std::string& server, const std::string& frames, const Arguments& program);

}  // namespace telegl::command
