// Holds the TCP connections that gRPC has been given to two limits that it lacks: how many there are, and how
// much it buffers for them. It takes in a whole message, of up to 4 GiB and from anyone, before it looks at
// the size. gRPC tells nothing of its connections, so the kernel is asked.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

namespace telegl::server {

// The bytes that have come out of one connection as messages.
class Deliveries {
 public:
  // With the most that TLS and HTTP/2 wrap it in.
  void add_message(size_t bytes) { bytes_.fetch_add(bytes + bytes / 128 + 128, std::memory_order_relaxed); }
  uint64_t take() { return bytes_.exchange(0); }

 private:
  std::atomic<uint64_t> bytes_ = 0;
};

// Tells a new connection that the server is at its limit, without waiting for it, and closes it.
void turn_away(int descriptor, bool has_tls);

class Connections {
 public:
  // For cut_worst_hoarder. Shorter lets a hoarder get less far past the limit, and asks the kernel more
  // often.
  static constexpr std::chrono::milliseconds check_interval{100};

  // Raises the process's limit of descriptors, and lowers `limit` to fit in that.
  Connections(size_t limit, uint64_t max_buffered_bytes);

  size_t limit() const { return limit_; }
  // For any thread. `peer` is written as host:port.
  std::shared_ptr<Deliveries> deliveries_from(const std::string& peer);

  // The rest are for the thread that accepts connections. False if there is no room for it.
  bool add(int descriptor);
  // If they have too much between them that is not yet a message, breaks the worst and returns true.
  bool cut_worst_hoarder();

 private:
  struct Connection {
    ino_t socket = 0;
    std::string peer;
    std::shared_ptr<Deliveries> deliveries = std::make_shared<Deliveries>();
    uint64_t received = 0;
    uint64_t buffered = 0;
  };
  using Entry = std::unordered_map<int, Connection>::iterator;

  Entry forget(Entry entry);
  void forget_closed();

  size_t limit_;
  const uint64_t max_buffered_bytes_;
  std::unordered_map<int, Connection> by_descriptor_;  // Some may have been closed.
  std::chrono::steady_clock::time_point next_recount_;

  std::mutex mutex_;
  std::unordered_map<std::string, std::shared_ptr<Deliveries>> by_peer_;
};

}  // namespace telegl::server
