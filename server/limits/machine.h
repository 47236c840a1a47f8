// How much of the machine this process may use: all of it, or less if a control group that it is in, or one
// above that, says so. `root` is where /proc and /sys lie.
#pragma once

#include <cstdint>
#include <filesystem>

namespace telegl::server {

uint64_t usable_memory(const std::filesystem::path& root = "/");
// Those of its affinity mask, or its quota of processor time, rounded up.
int usable_processors(const std::filesystem::path& root = "/");

}  // namespace telegl::server
