#include "server/limits/limits.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

namespace telegl::server {
namespace {

// The machine's, or less if a control group that the process is in, or one above that, says so.
uint64_t usable_memory() {
  uint64_t least = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_unified = line.starts_with("0::");
    if (!is_unified && line.find(":memory:") == line.npos) continue;
    const std::filesystem::path root = is_unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
         group = group.parent_path()) {
      std::ifstream file(root / group.relative_path() /
                         (is_unified ? "memory.max" : "memory.limit_in_bytes"));
      if (uint64_t limit = 0; file >> limit) least = std::min(least, limit);
      if (!group.has_relative_path()) break;
    }
  }
  return least;
}

}  // namespace

void Limits::complete() {
  if (server.memory == 0) server.memory = usable_memory() / 4 * 3;
  if (tenant.memory == 0) tenant.memory = std::max(server.memory / 4 * 3, client.memory);
  if (client.memory == 0) client.memory = std::min(server.memory / 2, tenant.memory);
}

}  // namespace telegl::server
