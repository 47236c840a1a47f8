// Finds the rest of telegl relative to this executable, wherever the tree has been put.
#pragma once

#include <filesystem>
#include <string>

#include "client-shim/command/failure.h"

namespace telegl::command {

// The full path of a file such as "bin/telegl-server". Throws if it is missing.
inline std::filesystem::path installed(const std::string& relative_path) {
  auto path = std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / relative_path;
  if (!std::filesystem::exists(path))
    throw Failure(path.string() + " is missing: build or install telegl again");
  return path;
}

}  // namespace telegl::command
