// A stream socket to a server, which blocks only when it is asked to wait. Its functions throw Failure.
#pragma once

#include <atomic>
#include <chrono>
#include <optional>
#include <span>
#include <string_view>

#include "client-shim/connection/host_process.h"
#include "proto/address.h"

struct sockaddr;

namespace telegl::shim {

using Deadline = std::chrono::steady_clock::time_point;
inline constexpr Deadline never = Deadline::max();

class Socket {
 public:
  struct Readiness {
    bool can_receive = false;
    bool can_send = false;
    bool timed_out = false;
  };

  Socket();

  // It asks no resolver: a name that is not of this machine must have its number.
  void connect(const wire::Address& address, Deadline deadline);

  // How many bytes it took, which is 0 if it is full. If the peer has gone they are dropped, and receive()
  // fails once it has given what the peer said last.
  size_t send(std::string_view bytes);
  // The part of `buffer` that it filled, which may be empty.
  std::string_view receive(std::span<char> buffer);
  Readiness wait(bool wants_to_send, Deadline deadline);

  // For any thread. The first makes wait() return once, and the second makes it fail from now on.
  void wake();
  void cancel();

 private:
  class Descriptor {
   public:
    // Takes the result of a call that opens one.
    explicit Descriptor(int opened);
    ~Descriptor();
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    int number() const { return number_; }

   private:
    int number_;
    std::optional<CloseOnFork> private_;
  };

  // These return errno, or 0.
  int connect_to_path(const std::string& path, Deadline deadline);
  int connect_to_number(const std::string& number, uint16_t port, Deadline deadline);
  int connect_to(const sockaddr& target, size_t size, Deadline deadline);

  std::optional<Descriptor> socket_;
  std::optional<Descriptor> wakeups_;
  std::atomic<bool> is_cancelled_ = false;
  std::atomic<int> send_error_ = 0;
};

}  // namespace telegl::shim
