// `telegl run`: a program with telegl as its only OpenGL driver.
#pragma once

#include <string>

#include "client-shim/command/program.h"

namespace telegl::command {

// Ends as the program does. An empty `server` means a private one.
[[noreturn]] void run(const std::string& server, const Arguments& program);

}  // namespace telegl::command
