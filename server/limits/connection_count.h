// Counts the connections that gRPC has been given. It never says when it closes one, so the kernel is asked.
#pragma once

#include <sys/stat.h>

#include <chrono>
#include <unordered_map>

namespace telegl::server {

class ConnectionCount {
 public:
  // Raises the process's limit of descriptors, and lowers `limit` to fit in that.
  explicit ConnectionCount(size_t limit);

  size_t limit() const { return limit_; }
  // False if there is no room for it.
  bool add(int connection);

 private:
  size_t limit_;
  std::unordered_map<int, ino_t> sockets_;  // By descriptor. Some may have been closed.
  std::chrono::steady_clock::time_point next_recount_;
};

}  // namespace telegl::server
