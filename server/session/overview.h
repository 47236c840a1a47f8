// How the whole server is doing, for `telegl status`, the admin page and Prometheus. Any thread may use it.
#pragma once

#include <optional>

#include "server/session/client_session.h"
#include "server/watch/load_meter.h"

namespace telegl::server {

class Overview {
 public:
  explicit Overview(const SessionServices& services);

  // One thread calls this every second.
  void sample() { load_.sample(); }

  // With the client sessions and errors of `tenant`, or of all if that is null.
  v1::StatusReply status(const std::string* tenant) const;
  std::string metrics() const;
  // Why a new client would be turned away, if it would.
  std::optional<std::string> why_not_ready() const;

 private:
  const SessionServices& services_;
  LoadMeter load_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace telegl::server
