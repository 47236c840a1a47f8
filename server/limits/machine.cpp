#include "server/limits/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

namespace telegl::server {
namespace {

namespace fs = std::filesystem;

struct ControlGroup {
  fs::path folder;
  bool is_unified;  // Of version 2.
};

// Those that limit the process through `controller`. In a container some of the folders do not exist.
std::vector<ControlGroup> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<ControlGroup> groups;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(memberships, id, ':') &&
                                          std::getline(memberships, controllers, ':') &&
                                          std::getline(memberships, path);) {
    const bool is_unified = controllers.empty();
    if (!is_unified && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
    const fs::path top = root / "sys/fs/cgroup" / (is_unified ? "" : controller);
    for (fs::path group = path;; group = group.parent_path()) {
      groups.push_back({top / group.relative_path(), is_unified});
      if (!group.has_relative_path()) break;
    }
  }
  return groups;
}

}  // namespace

uint64_t usable_memory(const fs::path& root) {
  uint64_t least = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const auto& [folder, is_unified] : control_groups(root, "memory")) {
    std::ifstream file(folder / (is_unified ? "memory.max" : "memory.limit_in_bytes"));
    if (uint64_t limit = 0; file >> limit) least = std::min(least, limit);
  }
  return least;
}

int usable_processors(const fs::path& root) {
  cpu_set_t mask;
  int64_t least = sched_getaffinity(0, sizeof mask, &mask) == 0
                      ? CPU_COUNT(&mask)
                      : std::max(std::thread::hardware_concurrency(), 1U);
  for (const auto& [folder, is_unified] : control_groups(root, "cpu")) {
    int64_t quota = 0, period = 0;  // No quota is written as "max" or -1.
    if (is_unified) {
      std::ifstream(folder / "cpu.max") >> quota >> period;
    } else {
      std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) least = std::min(least, (quota + period - 1) / period);
  }
  return static_cast<int>(least);
}

}  // namespace telegl::server
