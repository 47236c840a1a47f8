#include "server/limits/connection_count.h"

#include <sys/resource.h>

#include <algorithm>

namespace telegl::server {
namespace {

ino_t socket_behind(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISSOCK(status.st_mode) ? status.st_ino : 0;
}

}  // namespace

ConnectionCount::ConnectionCount(size_t limit) : limit_(limit) {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  limit_ = std::min<size_t>(limit, files.rlim_max / 2);  // The rest is for Unix sockets, files and the admin.
}

bool ConnectionCount::add(int connection) {
  sockets_.erase(connection);
  if (const auto now = std::chrono::steady_clock::now(); sockets_.size() >= limit_ && now >= next_recount_) {
    std::erase_if(sockets_, [](const auto& entry) { return socket_behind(entry.first) != entry.second; });
    // A flood of connections gets a tenth of the thread's time for recounting.
    next_recount_ = now + 10 * (std::chrono::steady_clock::now() - now);
  }
  return sockets_.size() < limit_ && sockets_.emplace(connection, socket_behind(connection)).second;
}

}  // namespace telegl::server
